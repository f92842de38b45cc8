package org.fovea.models.network;

import java.util.ArrayList;
import java.util.List;
import org.fovea.models.algebra.Vectors;

/** Limited-memory BFGS with a backtracking line search. */
final class Lbfgs {
  private static final int MEMORY = 8;
  private static final int MAX_BACKTRACKS = 25;
  private static final double SUFFICIENT_DECREASE = 1e-4;

  /** It stops once {@link #PATIENCE} iterations together gain less than this share of the cost. */
  private static final double MIN_GAIN = 5e-3;

  private static final int PATIENCE = 10;

  /** A smooth function to minimise. */
  interface Function {
    /** Returns the value at {@code x}, and writes the gradient. */
    double evaluate(float[] x, float[] gradient);
  }

  private record Correction(float[] step, float[] change, double curvature) {}

  private Lbfgs() {}

  static float[] minimise(Function function, float[] start, int iterations) {
    float[] x = start;
    float[] gradient = new float[x.length];
    double cost = function.evaluate(x, gradient);
    double checkpoint = cost;
    List<Correction> history = new ArrayList<>();
    for (int iteration = 1; iteration <= iterations; iteration++) {
      float[] step = direction(gradient, history);
      double slope = Vectors.dot(step, gradient);
      float[] next = new float[x.length];
      float[] nextGradient = new float[x.length];
      for (int tries = 0; ; tries++) {
        if (tries == MAX_BACKTRACKS || !(slope < 0)) {
          return x;
        }
        System.arraycopy(x, 0, next, 0, x.length);
        Vectors.addScaled(next, 1, step);
        double nextCost = function.evaluate(next, nextGradient);
        if (nextCost <= cost + SUFFICIENT_DECREASE * slope) {
          cost = nextCost;
          break;
        }
        Vectors.scale(step, 0.4);
        slope *= 0.4;
      }
      remember(history, step, gradient, nextGradient);
      x = next;
      gradient = nextGradient;
      if (iteration % PATIENCE == 0) {
        if (checkpoint - cost < MIN_GAIN * Math.abs(cost)) {
          break;
        }
        checkpoint = cost;
      }
    }
    return x;
  }

  private static void remember(
      List<Correction> history, float[] step, float[] before, float[] after) {
    float[] change = after.clone();
    Vectors.addScaled(change, -1, before);
    double curvature = Vectors.dot(step, change);
    if (curvature <= 0) {
      // The old model of the curvature no longer holds here.
      history.clear();
      return;
    }
    history.add(new Correction(step, change, curvature));
    if (history.size() > MEMORY) {
      history.remove(0);
    }
  }

  /** The two-loop recursion. */
  private static float[] direction(float[] gradient, List<Correction> history) {
    float[] direction = gradient.clone();
    if (history.isEmpty()) {
      Vectors.scale(direction, -1 / Math.sqrt(Vectors.dot(gradient, gradient)));
      return direction;
    }
    double[] alphas = new double[history.size()];
    for (int i = history.size() - 1; i >= 0; i--) {
      alphas[i] = Vectors.dot(history.get(i).step, direction) / history.get(i).curvature;
      Vectors.addScaled(direction, -alphas[i], history.get(i).change);
    }
    Correction last = history.get(history.size() - 1);
    Vectors.scale(direction, last.curvature / Vectors.dot(last.change, last.change));
    for (int i = 0; i < history.size(); i++) {
      double beta = Vectors.dot(history.get(i).change, direction) / history.get(i).curvature;
      Vectors.addScaled(direction, alphas[i] - beta, history.get(i).step);
    }
    Vectors.scale(direction, -1);
    return direction;
  }
}
