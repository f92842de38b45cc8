package org.fovea.spark;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.spark.network.util.JavaUtils;
import org.fovea.BackendChoice;
import org.fovea.EngineOptions;
import org.fovea.FoveaException;
import org.fovea.Names;
import org.fovea.ScoreOptions;
import org.fovea.ScreenOptions;
import org.fovea.Threshold;
import org.fovea.View;

/** The options of a function. As text they are Spark's settings, and what executors are sent. */
record Options(EngineOptions engine, ScoreOptions scoring, ScreenOptions screening) {
  static final String PREFIX = "spark.fovea.";

  /** Reads settings by their names after the prefix. A wrong name or value throws. */
  static Options parse(Map<String, String> settings) {
    Options options =
        new Options(EngineOptions.defaults(), ScoreOptions.defaults(), ScreenOptions.defaults());
    for (Map.Entry<String, String> setting : settings.entrySet()) {
      try {
        options = options.with(setting.getKey(), setting.getValue());
      } catch (FoveaException | IllegalArgumentException e) {
        String cause = e instanceof FoveaException ? e.getMessage() : "it cannot take that value";
        throw new FoveaException(PREFIX + setting + ": " + cause, e);
      }
    }
    return options;
  }

  private Options with(String name, String value) {
    return switch (name) {
      case "view" ->
          with(scoring.withView(View.parse(value))).with(screening.withView(View.parse(value)));
      case "explain" -> with(scoring.withExplain(flag(value)));
      case "backend" -> with(engine.withBackend(Names.parse(BackendChoice.class, value)));
      case "maxMegapixels" -> with(engine.withMaxMegapixels(Double.parseDouble(value)));
      case "deviceMemory" -> with(engine.withDeviceMemory(JavaUtils.byteStringAsBytes(value)));
      case "networkMemory" -> with(engine.withNetworkMemory(JavaUtils.byteStringAsBytes(value)));
      case "halfPrecision" -> with(engine.withHalfPrecision(flag(value)));
      case "cache" -> with(engine.withCache(Path.of(value)));
      case "backbone" -> with(engine.withBackbone(Path.of(value)));
      case "every" -> with(screening.withEvery(Integer.parseInt(value)));
      case "fps" -> with(screening.withFps(Double.parseDouble(value)));
      case "start" -> with(screening.withSpan(Double.parseDouble(value), screening.end()));
      case "end" -> with(screening.withSpan(screening.start(), Double.parseDouble(value)));
      case "threshold" -> with(thresholds(value));
      default ->
          throw new FoveaException(
              "there is no such setting; there are model, view, explain, backend, maxMegapixels,"
                  + " deviceMemory, networkMemory, halfPrecision, cache, backbone, every, fps, start,"
                  + " end and threshold");
    };
  }

  Options with(EngineOptions other) {
    return new Options(other, scoring, screening);
  }

  Options with(ScoreOptions other) {
    return new Options(engine, other, screening);
  }

  Options with(ScreenOptions other) {
    return new Options(engine, scoring, other);
  }

  private static boolean flag(String value) {
    if (!value.matches("(?i)true|false")) {
      throw new FoveaException("it is not true or false");
    }
    return Boolean.parseBoolean(value);
  }

  private ScreenOptions thresholds(String pairs) {
    ScreenOptions options = screening;
    for (String pair : pairs.split(",", -1)) {
      String[] sides = pair.split("=", 2);
      if (sides.length != 2) {
        throw new FoveaException("\"" + pair + "\" is not a pair such as noisy=4");
      }
      options =
          options.withThreshold(
              Names.parse(Threshold.class, sides[0]), Double.parseDouble(sides[1]));
    }
    return options;
  }

  /** What an executor needs for one kind of file. The folders are the driver's, and stay behind. */
  Map<String, String> toSend(Kind kind) {
    Map<String, String> settings = new TreeMap<>();
    settings.put("backend", engine.backend().toString());
    settings.put("maxMegapixels", Double.toString(engine.maxMegapixels()));
    settings.put("deviceMemory", Long.toString(engine.deviceMemory()));
    settings.put("networkMemory", Long.toString(engine.networkMemory()));
    settings.put("halfPrecision", Boolean.toString(engine.halfPrecision()));
    if (kind == Kind.IMAGE) {
      scoring.view().ifPresent(view -> settings.put("view", view.toString()));
      settings.put("explain", Boolean.toString(scoring.explain()));
      return settings;
    }
    screening.view().ifPresent(view -> settings.put("view", view.toString()));
    settings.put("every", Integer.toString(screening.every()));
    settings.put("fps", Double.toString(screening.fps()));
    settings.put("start", Double.toString(screening.start()));
    settings.put("end", Double.toString(screening.end()));
    settings.put(
        "threshold",
        Arrays.stream(Threshold.values())
            .map(each -> each + "=" + screening.threshold(each))
            .collect(Collectors.joining(",")));
    return settings;
  }
}
