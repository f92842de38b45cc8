package org.fovea;

import java.util.HashMap;
import java.util.Map;
import org.fovea.video.Sampling;

/** How to screen a video. Each {@code with} method returns a changed copy. */
public final class ScreenOptions {
  private final Sampling sampling;
  private final Map<Threshold, Double> thresholds;

  private ScreenOptions(Sampling sampling, Map<Threshold, Double> thresholds) {
    this.sampling = sampling;
    this.thresholds = thresholds;
  }

  /** Every frame of the whole video, at the usual thresholds. */
  public static ScreenOptions defaults() {
    return new ScreenOptions(Sampling.ALL, Map.of());
  }

  /** Takes one frame in this many. */
  public ScreenOptions withEvery(int frames) {
    return new ScreenOptions(new Sampling(frames, fps(), start(), end()), thresholds);
  }

  /** Takes at most this many frames from each second. */
  public ScreenOptions withFps(double rate) {
    return new ScreenOptions(new Sampling(every(), rate, start(), end()), thresholds);
  }

  /** Takes the frames from {@code start} to before {@code end}, in seconds from the first. */
  public ScreenOptions withSpan(double start, double end) {
    return new ScreenOptions(new Sampling(every(), fps(), start, end), thresholds);
  }

  /** Moves one threshold. */
  public ScreenOptions withThreshold(Threshold threshold, double value) {
    if (!(value >= 0 && Double.isFinite(value))) {
      throw new FoveaException("the threshold " + threshold + " must be a number from 0 up");
    }
    Map<Threshold, Double> changed = new HashMap<>(thresholds);
    changed.put(threshold, value);
    return new ScreenOptions(sampling, changed);
  }

  /** See {@link #withEvery}. */
  public int every() {
    return sampling.every();
  }

  /** See {@link #withFps}; infinite if there is no limit. */
  public double fps() {
    return sampling.fps();
  }

  /** See {@link #withSpan}. */
  public double start() {
    return sampling.start();
  }

  /** See {@link #withSpan}; infinite if there is no limit. */
  public double end() {
    return sampling.end();
  }

  /** See {@link #withThreshold}. */
  public double threshold(Threshold threshold) {
    return thresholds.getOrDefault(threshold, threshold.usual);
  }
}
