package org.fovea.video;

import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.fovea.FoveaException;
import org.fovea.Metric;
import org.fovea.Result;
import org.fovea.Source;
import org.fovea.Status;
import org.fovea.image.InputException;
import org.fovea.image.SizeGate;
import org.fovea.metric.fsi.Fsi;
import org.fovea.pipeline.LocalEngine;
import org.fovea.text.Numbers;
import org.fovea.text.Row;
import org.fovea.text.Rows;

/** Checks a transcode against the signatures of its original alone, pairing frames by time. */
public final class Monitoring {
  /** A transcode at another frame rate may end this many seconds earlier or later. */
  private static final double LENGTH_SLACK = 0.5;

  /** One frame of the copy; it has no distance if the original had ended. */
  public record Frame(Moment moment, OptionalDouble distance) {}

  private final VideoSignature original;
  private final Consumer<Frame> frames;
  private final DoubleSummaryStatistics distances = new DoubleSummaryStatistics();
  private double worstTime;

  private Monitoring(VideoSignature original, Consumer<Frame> frames) {
    this.original = original;
    this.frames = frames;
  }

  /** The copy's row: that of an image, whose score is the mean distance, and a few more fields. */
  public static Row compare(
      LocalEngine engine, Source copy, VideoSignature original, Consumer<Frame> frames) {
    try {
      SizeGate.upTo(engine.options().maxMegapixels()).admit(original.width(), original.height());
    } catch (InputException e) {
      throw new FoveaException(e.about("the signatures' frames"), e);
    }
    return new Monitoring(original, frames).run(engine, copy);
  }

  private Row run(LocalEngine engine, Source copy) {
    Signing signing =
        new Signing(
            engine,
            original.options(),
            original.width(),
            original.height(),
            this::pair,
            (width, height) -> {});
    VideoPass.Outcome outcome = signing.run(copy);
    boolean any = distances.getCount() > 0;
    String error = signing.error(copy, outcome);
    if (error.isEmpty() && Math.abs(outcome.end() - original.end()) > LENGTH_SLACK) {
      error =
          copy.name()
              + ": it lasts "
              + Numbers.rounded(outcome.end(), 2)
              + " s, and its original "
              + Numbers.rounded(original.end(), 2)
              + " s";
    }
    Result<Double> mean =
        new Result<>(
            copy.name(),
            Metric.FSI,
            any ? Optional.of(distances.getAverage()) : Optional.empty(),
            any ? Status.OK : outcome.failure(Status.TOO_SMALL),
            error,
            outcome.width(),
            outcome.height(),
            signing.backend(),
            Fsi.describe(original.options()));
    return Rows.score(mean)
        .with("frames", distances.getCount())
        .with("max", any ? distances.getMax() : Double.NaN, Rows.decimals(Metric.FSI))
        .with("max_time", any ? worstTime : Double.NaN, Rows.TIME_DECIMALS);
  }

  private void pair(Moment moment, double signature) {
    OptionalDouble distance =
        original.nearest(moment.time()).stream()
            .mapToDouble(i -> Math.abs(signature - original.values()[i]))
            .findFirst();
    if (distance.isPresent()) {
      worstTime = distance.getAsDouble() > distances.getMax() ? moment.time() : worstTime;
      distances.accept(distance.getAsDouble());
    }
    frames.accept(new Frame(moment, distance));
  }
}
