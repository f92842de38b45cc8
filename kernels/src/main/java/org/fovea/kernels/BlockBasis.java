package org.fovea.kernels;

/**
 * {@link #ROWS} linear filters over a 16×16 colour block. A block is scanned row by row, red, then
 * green, then blue, and its mean is taken off first.
 */
public final class BlockBasis {
  public static final int SIDE = 16;
  public static final int AREA = SIDE * SIDE;
  public static final int LENGTH = 3 * AREA;
  public static final int ROWS = 128;
  public static final int PANEL = 16;

  private final float[] weights;
  private final float[] columns = new float[LENGTH * ROWS];
  private final float[] panels = new float[LENGTH * ROWS];

  /** Takes the filters one after another. */
  public BlockBasis(float[] weights) {
    Shapes.require(weights.length == ROWS * LENGTH, "a block basis has 128 rows of 768");
    this.weights = weights.clone();
    for (int row = 0; row < ROWS; row++) {
      double sum = 0;
      for (int i = 0; i < LENGTH; i++) {
        sum += weights[row * LENGTH + i];
      }
      for (int i = 0; i < LENGTH; i++) {
        columns[i * ROWS + row] = (float) (weights[row * LENGTH + i] - sum / LENGTH);
        panels[panelStart(row) + i * PANEL] = columns[i * ROWS + row];
      }
    }
  }

  public float weight(int row, int sample) {
    return weights[row * LENGTH + sample];
  }

  /**
   * The transpose, each filter less its own mean, which has the effect of taking off the block's.
   * The array is shared: do not change it.
   */
  public float[] centredColumns() {
    return columns;
  }

  /**
   * The same in panels of {@link #PANEL} filters, so that a pass over one reads memory in order.
   */
  public float[] centredPanels() {
    return panels;
  }

  /**
   * Where a filter's first weight lies among the panels; its others follow a panel's width apart.
   */
  public static int panelStart(int row) {
    return row / PANEL * PANEL * LENGTH + row % PANEL;
  }

  /** Turns per-part sums, each {@link #ROWS} responses and then their squares, into deviations. */
  public static double[] deviations(double[] sums, int parts, int blocks) {
    double[] deviations = new double[ROWS];
    for (int row = 0; row < ROWS; row++) {
      double sum = 0;
      double squares = 0;
      for (int part = 0; part < parts; part++) {
        sum += sums[2 * part * ROWS + row];
        squares += sums[(2 * part + 1) * ROWS + row];
      }
      double mean = sum / blocks;
      deviations[row] = Math.sqrt(Math.max(0, squares / blocks - mean * mean));
    }
    return deviations;
  }
}
