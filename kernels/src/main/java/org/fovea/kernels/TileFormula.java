package org.fovea.kernels;

import java.util.ArrayList;
import java.util.List;

/**
 * Arithmetic on the statistics of one tile, in single precision. It is data, not code, so that a
 * metric can write it and any back end can run it.
 *
 * @param steps in postfix order: each takes its operands from a stack, and puts its result there
 * @param depth the most values that the stack holds
 */
public record TileFormula(List<Step> steps, int depth) {
  public static final int MAX_DEPTH = 6;

  /** What a step does. pooling.cu has the same order. */
  public enum Operation {
    STATISTIC(0),
    CONSTANT(0),
    ABS(1),
    SQRT(1),
    LOG2(1),
    ADD(2),
    SUBTRACT(2),
    MULTIPLY(2),
    DIVIDE(2),
    MIN(2),
    MAX(2);

    public final int operands;

    Operation(int operands) {
      this.operands = operands;
    }
  }

  /**
   * One operation.
   *
   * @param value the constant; for a statistic, its number, counted on from one grid to the next
   */
  public record Step(Operation operation, float value) {
    public int grid() {
      return (int) value / TileStatistic.COUNT;
    }

    public int statistic() {
      return (int) value % TileStatistic.COUNT;
    }
  }

  public TileFormula {
    Shapes.require(depth <= MAX_DEPTH, "a tile formula is nested too deeply");
  }

  /** A statistic of the first grid. */
  public static TileFormula of(TileStatistic statistic) {
    return of(0, statistic);
  }

  /** A statistic of one of the grids that {@link HostKernels#pool} is given, counted from 0. */
  public static TileFormula of(int grid, TileStatistic statistic) {
    Shapes.require(grid >= 0 && grid < TilePooling.MAX_GRIDS, "there are at most three grids");
    return leaf(Operation.STATISTIC, grid * TileStatistic.COUNT + statistic.ordinal());
  }

  public static TileFormula constant(float value) {
    return leaf(Operation.CONSTANT, value);
  }

  /** log₂ of a positive number, exact at powers of two and straight between: a float's own bits. */
  public static float log2(float value) {
    return (Float.floatToRawIntBits(value) - Float.floatToRawIntBits(1)) * 0x1p-23f;
  }

  /** See {@link #log2(float)}. */
  public TileFormula log2() {
    return then(Operation.LOG2);
  }

  public TileFormula abs() {
    return then(Operation.ABS);
  }

  public TileFormula sqrt() {
    return then(Operation.SQRT);
  }

  public TileFormula plus(TileFormula other) {
    return then(other, Operation.ADD);
  }

  public TileFormula plus(float value) {
    return plus(constant(value));
  }

  public TileFormula minus(TileFormula other) {
    return then(other, Operation.SUBTRACT);
  }

  public TileFormula times(TileFormula other) {
    return then(other, Operation.MULTIPLY);
  }

  public TileFormula times(float value) {
    return times(constant(value));
  }

  public TileFormula over(TileFormula other) {
    return then(other, Operation.DIVIDE);
  }

  public TileFormula over(float value) {
    return over(constant(value));
  }

  public TileFormula min(TileFormula other) {
    return then(other, Operation.MIN);
  }

  public TileFormula atLeast(float floor) {
    return then(constant(floor), Operation.MAX);
  }

  /** How many grids it reads from. */
  int grids() {
    int grids = 1;
    for (Step step : steps) {
      grids = step.operation == Operation.STATISTIC ? Math.max(grids, step.grid() + 1) : grids;
    }
    return grids;
  }

  private static TileFormula leaf(Operation operation, float value) {
    return new TileFormula(List.of(new Step(operation, value)), 1);
  }

  private TileFormula then(Operation operation) {
    return new TileFormula(joined(List.of(), operation), depth);
  }

  private TileFormula then(TileFormula other, Operation operation) {
    return new TileFormula(joined(other.steps, operation), Math.max(depth, other.depth + 1));
  }

  private List<Step> joined(List<Step> more, Operation operation) {
    List<Step> all = new ArrayList<>(steps);
    all.addAll(more);
    all.add(new Step(operation, 0));
    return List.copyOf(all);
  }
}
