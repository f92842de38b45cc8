package org.fovea.pipeline;

/** Where one picture's time went. For one thread. */
public final class StageClock {
  /** The parts of scoring. */
  public enum Stage {
    DECODE,
    UPLOAD,
    /** Pixel arithmetic, and the features made from its statistics. */
    KERNELS,
    /** Inside ONNX Runtime. */
    NETWORK,
    REGRESSION
  }

  private final long[] nanos = new long[Stage.values().length];
  private long mark = System.nanoTime();

  /** Charges the time since the last call to a stage. */
  public void charge(Stage stage) {
    long now = System.nanoTime();
    nanos[stage.ordinal()] += now - mark;
    mark = now;
  }

  /** Charges a stretch that lies inside another stage's time. */
  void chargeInner(Stage stage, long elapsed) {
    nanos[stage.ordinal()] += elapsed;
    mark += elapsed;
  }

  public long nanos(Stage stage) {
    return nanos[stage.ordinal()];
  }
}
