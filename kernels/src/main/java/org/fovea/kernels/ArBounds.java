package org.fovea.kernels;

/** The limits by which the fast AR kernels choose how much work a pixel needs. */
public final class ArBounds {
  public static final float MAX_CONDITION = (float) Filters.AR_MAX_CONDITION;

  /**
   * The bound B = 8·max(Gᵢᵢ)·trace(G⁻¹) settles the conditioning test without the inverse when it
   * is under this, or over {@link #SURELY_BAD}. For a positive definite matrix of order 8 the
   * condition number lies between B/64 and B·(1 + √8)/2.
   */
  public static final float SURELY_GOOD = MAX_CONDITION / 1.92f;

  public static final float SURELY_BAD = MAX_CONDITION * 64;

  /**
   * Single precision is trusted while the trace of the differences' matrix times trace(G⁻¹) stays
   * under this. Past it, at sharp edges on even ground, the pixel is solved again in double.
   */
  public static final float MAX_SPREAD = 1e5f;

  /** A condition number this far over the limit needs no second opinion. */
  public static final float HOPELESS = MAX_CONDITION * 10;

  private ArBounds() {}
}
