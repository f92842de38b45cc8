package org.fovea.cli;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.fovea.FoveaException;
import org.fovea.Names;
import org.fovea.ScreenOptions;
import org.fovea.Threshold;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Which frames to screen, and at what thresholds. */
final class ScreenFlags {
  private static final Pattern TIME = Pattern.compile("(\\d+:){0,2}\\d*\\.?\\d+");

  @Option(names = "--every", paramLabel = "N", description = "Take one frame in N.")
  private int every = 1;

  @Option(
      names = "--fps",
      paramLabel = "N",
      description = "Take at most N frames from each second.")
  private double fps = Double.POSITIVE_INFINITY;

  @Option(names = "--start", paramLabel = "TIME", description = "Begin here: seconds, or [H:]M:S.")
  private String start = "0";

  @Option(names = "--end", paramLabel = "TIME", description = "Stop before this time.")
  private @Nullable String end;

  @Option(
      names = "--threshold",
      split = ",",
      paramLabel = "NAME=N",
      description =
          "Move a threshold: black, frozen, blurred, blocky, noisy, low-quality, flat, combed,"
              + " overexposed, flashing, glitch, quantiser, seconds or frozen-seconds.")
  private Map<String, Double> thresholds = new LinkedHashMap<>();

  ScreenOptions options() {
    ScreenOptions options =
        ScreenOptions.defaults()
            .withEvery(every)
            .withFps(fps)
            .withSpan(seconds(start), end == null ? Double.POSITIVE_INFINITY : seconds(end));
    for (Map.Entry<String, Double> entry : thresholds.entrySet()) {
      options =
          options.withThreshold(Names.parse(Threshold.class, entry.getKey()), entry.getValue());
    }
    return options;
  }

  private static double seconds(String time) {
    if (!TIME.matcher(time).matches()) {
      throw new FoveaException("\"" + time + "\" is not a time such as 90, 1.5 or 1:30");
    }
    return Arrays.stream(time.split(":", -1))
        .mapToDouble(Double::parseDouble)
        .reduce(0, (sum, part) -> 60 * sum + part);
  }
}
