package org.fovea.duplicates;

import java.util.Arrays;

/**
 * A picture's edges at 16×16, in 16 levels. Those that run from side to side are left out: a
 * horizon or a menu bar fits any other, and would drown what tells two pictures apart.
 */
final class Sketch {
  private static final int SIDE = 16;
  static final int BYTES = SIDE * SIDE / 2;

  private static final double[][] FINE = gaussians(0.45);
  private static final double[][] COARSE = gaussians(1.3);

  /**
   * How the left, right, top and bottom edges may move: a zoom, two shifts, and each edge alone.
   */
  private static final int[][] MOVES = {
    {1, -1, 1, -1},
    {1, 1, 0, 0},
    {0, 0, 1, 1},
    {1, 0, 0, 0},
    {0, 1, 0, 0},
    {0, 0, 1, 0},
    {0, 0, 0, 1}
  };

  /** In cells. */
  private static final float[] STEPS = {0.7f, 0.35f, 0.2f, 0.1f};

  /**
   * The correlation that each of those steps may still gain. Giving up early saves most of the
   * time.
   */
  private static final double[] HOPE = {0.55, 0.2, 0.08, 0.03};

  /** In gray levels. Fainter edges are a codec's, and are not magnified. */
  private static final double FAINT = 0.2;

  interface Cell {
    double at(int row, int column);
  }

  private final float[] cells = new float[SIDE * SIDE];

  private Sketch() {}

  static double[][] table(int rows, int columns, Cell cell) {
    double[][] table = new double[rows][columns];
    for (int i = 0; i < rows * columns; i++) {
      table[i / columns][i % columns] = cell.at(i / columns, i % columns);
    }
    return table;
  }

  private static double[][] gaussians(double deviation) {
    double[][] rows =
        table(
            SIDE,
            PerceptualHash.SIDE,
            (cell, x) ->
                Math.exp(
                    -0.5
                        * Math.pow(
                            ((x + 0.5) * SIDE / PerceptualHash.SIDE - cell - 0.5) / deviation, 2)));
    for (double[] row : rows) {
      double sum = Arrays.stream(row).sum();
      Arrays.setAll(row, x -> row[x] / sum);
    }
    return rows;
  }

  /** A square under each pair of these filters, one down and one across. */
  static double[] filtered(double[][] square, double[][] filters) {
    double[][] across =
        table(filters.length, square.length, (filter, y) -> dot(filters[filter], square[y]));
    double[] both = new double[filters.length * filters.length];
    Arrays.setAll(both, i -> dot(filters[i / filters.length], across[i % filters.length]));
    return both;
  }

  private static double dot(double[] one, double[] other) {
    double sum = 0;
    for (int i = 0; i < one.length; i++) {
      sum += one[i] * other[i];
    }
    return sum;
  }

  static Sketch of(double[][] gray) {
    double[] edges = filtered(gray, FINE);
    double[] ground = filtered(gray, COARSE);
    Arrays.setAll(edges, i -> edges[i] - ground[i]);
    centre(edges, SIDE, 1);
    centre(edges, 1, SIDE);
    double usual = Math.max(FAINT, Arrays.stream(edges).map(Math::abs).sum() / edges.length);
    Sketch sketch = new Sketch();
    for (int i = 0; i < edges.length; i++) {
      // The inverse hyperbolic sine keeps a few strong edges from deciding.
      double edge = 1.5 * edges[i] / usual;
      sketch.cells[i] =
          Math.max(-8, Math.min(7, Math.round(3 * Math.log(edge + Math.hypot(edge, 1)))));
    }
    return sketch;
  }

  /** Takes the mean out of each row, or each column. */
  private static void centre(double[] cells, int lineStride, int cellStride) {
    for (int line = 0; line < SIDE; line++) {
      double sum = 0;
      for (int i = 0; i < SIDE; i++) {
        sum += cells[line * lineStride + i * cellStride];
      }
      for (int i = 0; i < SIDE; i++) {
        cells[line * lineStride + i * cellStride] -= sum / SIDE;
      }
    }
  }

  void write(byte[] bytes, int at) {
    for (int i = 0; i < BYTES; i++) {
      bytes[at + i] = (byte) ((int) cells[2 * i] << 4 | ((int) cells[2 * i + 1] & 15));
    }
  }

  static Sketch read(byte[] bytes, int at) {
    Sketch sketch = new Sketch();
    for (int i = 0; i < BYTES; i++) {
      sketch.cells[2 * i] = bytes[at + i] >> 4;
      sketch.cells[2 * i + 1] = bytes[at + i] << 28 >> 28;
    }
    return sketch;
  }

  /** Their correlation as they lie; 1 if neither has any edge. */
  double likeness(Sketch other) {
    double product = 1;
    double own = 1;
    double others = 1;
    for (int i = 0; i < cells.length; i++) {
      product += cells[i] * other.cells[i];
      own += cells[i] * cells[i];
      others += other.cells[i] * other.cells[i];
    }
    return product / Math.sqrt(own * others);
  }

  /** Whether some slight crop makes the two correlate at least this well. */
  boolean matchesCropped(Sketch other, double least) {
    float[] edges = new float[4];
    double best = correlation(other, edges);
    for (int round = 0;
        round < STEPS.length && best < least && best + HOPE[round] > least;
        round++) {
      for (int move = 0; move < 2 * MOVES.length && best < least; move++) {
        float[] tried = edges.clone();
        for (int edge = 0; edge < tried.length; edge++) {
          tried[edge] += (move % 2 == 0 ? 1 : -1) * STEPS[round] * MOVES[move / 2][edge];
        }
        double correlation = correlation(other, tried);
        if (correlation > best) {
          best = correlation;
          edges = tried;
        }
      }
    }
    return best >= least;
  }

  /**
   * Each goes half of the way, so that interpolation blurs both alike. The outer cells are left
   * out.
   */
  private double correlation(Sketch other, float[] edges) {
    float product = 0;
    float own = 0;
    float others = 0;
    for (int y = 1; y < SIDE - 1; y++) {
      float down = (edges[2] + (edges[3] - edges[2]) * y / (SIDE - 1)) / 2;
      for (int x = 1; x < SIDE - 1; x++) {
        float right = (edges[0] + (edges[1] - edges[0]) * x / (SIDE - 1)) / 2;
        float one = at(x - right, y - down);
        float twin = other.at(x + right, y + down);
        product += one * twin;
        own += one * one;
        others += twin * twin;
      }
    }
    return product / Math.max(1, Math.sqrt((double) own * others));
  }

  private float at(float x, float y) {
    int left = Math.max(0, Math.min(SIDE - 2, (int) x));
    int top = Math.max(0, Math.min(SIDE - 2, (int) y));
    int i = top * SIDE + left;
    float upper = cells[i] + (x - left) * (cells[i + 1] - cells[i]);
    float lower = cells[i + SIDE] + (x - left) * (cells[i + SIDE + 1] - cells[i + SIDE]);
    return upper + (y - top) * (lower - upper);
  }
}
