package org.fovea.video;

import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.fovea.Fault;
import org.fovea.ScreenOptions;
import org.fovea.Threshold;

/**
 * Names each frame's one cause, frame after frame. A fault shows in two ways: it passes its
 * threshold, or it comes near and is far worse than the sound frames of the same shot were.
 */
final class Diagnosis {
  /** A fault that has begun goes on until it falls under this share of its threshold. */
  private static final double HYSTERESIS = 0.8;

  /** Another cause takes over from one that goes on only if it is this many times as strong. */
  private static final double TAKEOVER = 2;

  /** The share of a threshold that a sudden change must still reach. */
  private static final double NEAR = 0.65;

  /** Frames whose layouts correlate less are in different shots. */
  private static final double SAME_SHOT = 0.8;

  /** The weight of a sound frame in the shot's usual values, and that of a faulty one. */
  private static final double FOLLOW = 0.2;

  private static final double DRIFT = 0.002;

  private final ScreenOptions options;
  private Optional<Fault> current = Optional.empty();
  private float[] layout = {};
  private double usualEdge;
  private double usualGrid;
  private double usualNoise;
  private double usualDetail;

  Diagnosis(ScreenOptions options) {
    this.options = options;
  }

  boolean isBlack(Symptoms frame) {
    return frame.light() * (isCurrent(Fault.BLACK) ? HYSTERESIS : 1)
        < options.threshold(Threshold.BLACK);
  }

  /** Moves on to a frame, and says whether it starts a new shot. */
  boolean cutsTo(Symptoms frame) {
    boolean cut = !(likeness(layout, frame.layout()) >= SAME_SHOT);
    layout = frame.layout();
    if (cut) {
      learn(frame, 1);
    }
    return cut;
  }

  /** That frame's cause, given its score on a scale from 0 to 100 if it has one. */
  Optional<Fault> causeOf(Symptoms frame, Optional<Double> goodness) {
    current =
        isBlack(frame)
            ? Optional.of(Fault.BLACK)
            : visible(frame).or(() -> lowQuality(frame, goodness));
    learn(frame, current.isEmpty() || isCurrent(Fault.LOW_QUALITY) ? FOLLOW : DRIFT);
    return current;
  }

  private Optional<Fault> visible(Symptoms frame) {
    Map<Fault, Double> strengths = new EnumMap<>(Fault.class);
    strengths.put(Fault.BLURRED, blur(frame));
    strengths.put(
        Fault.BLOCKY,
        strength(
            Threshold.BLOCKY, frame.grid(), frame.grid(), frame.grid() / (3.5 * usualGrid + 0.3)));
    strengths.put(Fault.NOISY, noise(frame));
    Map.Entry<Fault, Double> strongest =
        Collections.max(strengths.entrySet(), Map.Entry.comparingByValue());
    double held = current.map(strengths::get).orElse(0.0);
    if (held >= HYSTERESIS && strongest.getValue() < TAKEOVER * held) {
      return current;
    }
    return strongest.getValue() >= 1 ? Optional.of(strongest.getKey()) : Optional.empty();
  }

  private double blur(Symptoms frame) {
    double width = frame.edgeWidth();
    return Double.isNaN(width)
        ? 0
        : strength(
            Threshold.BLURRED,
            frame.plain() ? 0 : width,
            width,
            Double.isNaN(usualEdge) ? 0 : width / (1.6 * usualEdge));
  }

  private double noise(Symptoms frame) {
    // Fine texture also appears when a picture comes into focus, but brings coarser detail with it.
    boolean focusing = frame.coarseDetail() > 1.3 * usualDetail + 3 * frame.noise() * frame.noise();
    return strength(
        Threshold.NOISY,
        frame.noise() * frame.whiteness(),
        frame.noise(),
        focusing ? 0 : frame.noise() / (1.6 * usualNoise + 1));
  }

  /**
   * A fault's strength, which is 1 at its threshold.
   *
   * @param alone its measure on the evidence of this frame alone
   * @param rise how far {@code inShot} is over the shot's usual value; 1 is a fault
   */
  private double strength(Threshold threshold, double alone, double inShot, double rise) {
    double limit = options.threshold(threshold) + Double.MIN_NORMAL;
    return Math.max(alone / limit, Math.min(inShot / (NEAR * limit), rise));
  }

  /** People rate an empty picture low, but it is no fault of the video. */
  private Optional<Fault> lowQuality(Symptoms frame, Optional<Double> goodness) {
    double limit =
        options.threshold(Threshold.LOW_QUALITY) / (isCurrent(Fault.LOW_QUALITY) ? HYSTERESIS : 1);
    return goodness
        .filter(value -> value < limit && !frame.plain())
        .map(value -> Fault.LOW_QUALITY);
  }

  private boolean isCurrent(Fault fault) {
    return current.equals(Optional.of(fault));
  }

  private void learn(Symptoms frame, double weight) {
    usualEdge =
        weight == 1 || Double.isNaN(usualEdge)
            ? frame.edgeWidth()
            : usualEdge + weight * (frame.edgeWidth() - usualEdge);
    usualGrid += weight * (frame.grid() - usualGrid);
    usualNoise += weight * (frame.noise() - usualNoise);
    usualDetail += weight * (frame.coarseDetail() - usualDetail);
  }

  /** Pearson's correlation; NaN if either is even, or their shapes differ. */
  private static double likeness(float[] a, float[] b) {
    if (a.length != b.length) {
      return Double.NaN;
    }
    SimpleRegression line = new SimpleRegression();
    for (int i = 0; i < a.length; i++) {
      line.addData(a[i], b[i]);
    }
    return line.getR();
  }
}
