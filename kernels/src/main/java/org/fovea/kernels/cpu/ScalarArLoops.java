package org.fovea.kernels.cpu;

import static org.fovea.kernels.cpu.ArStrip.ORDER;
import static org.fovea.kernels.cpu.ArStrip.PITCH;
import static org.fovea.kernels.cpu.ArStrip.START;

import org.fovea.kernels.ArBounds;

/**
 * {@link ArLoops} one pixel at a time. The vector form is this solver with its loops unrolled.
 *
 * <p>G is ill-conditioned mostly because all neighbours share the local brightness. So the fit uses
 * neighbour 0 and the other neighbours' differences from it, which changes no prediction, is exact
 * on these whole numbers, and leaves a system that single precision can solve. That system is
 * factored as G⁻¹ = MᵀD⁻¹M, with M unit lower triangular. The factors hold M below the diagonal and
 * −1/|D| on it, so that every update is a plain fused multiply-add. A singular G gives huge or NaN
 * factors, which fail the conditioning test by themselves.
 */
final class ScalarArLoops implements ArLoops {
  // Places in the strip's factor buffer: a square matrix, then three vectors.
  private static final int FIRST = ORDER * ORDER;
  private static final int SECOND = FIRST + ORDER;
  private static final int SUMS = SECOND + ORDER;

  @Override
  public void slide(ArStrip strip, int entering, int leaving) {
    float[] pixels = strip.pixels;
    int in = ArStrip.partner(entering, 0);
    int out = ArStrip.partner(leaving, 0);
    for (int product = 0; product < ArStrip.PRODUCTS; product++) {
      int inPartner = ArStrip.partner(entering, product);
      int outPartner = ArStrip.partner(leaving, product);
      for (int x = START; x < START + PITCH; x++) {
        strip.columns[product * PITCH + x] +=
            pixels[in + x] * pixels[inPartner + x] - pixels[out + x] * pixels[outPartner + x];
      }
    }
  }

  @Override
  public void box(ArStrip strip, int centre) {
    float[] columns = strip.columns;
    int middle = ArStrip.partner(centre, 0) + 3;
    for (int product = 0; product < ArStrip.PRODUCTS; product++) {
      int partner = ArStrip.partner(centre, product) + 3;
      int at = product * PITCH;
      float sum = 0;
      for (int x = START; x < START + 6; x++) {
        sum += columns[at + x];
      }
      for (int x = START; x < START + ArStrip.WIDTH + 2; x++) {
        sum += columns[at + x + 6];
        strip.below[at + x] = sum - strip.pixels[middle + x] * strip.pixels[partner + x];
        sum -= columns[at + x];
      }
    }
  }

  @Override
  public boolean solve(ArStrip strip, int row, int count) {
    float[] f = strip.factors;
    for (int x = 0; x < count; x++) {
      float spread = factor(strip, x, f);
      float fitted = predict(strip, row, x, f);
      float trace = toNeighbourBasis(f);
      float condition = condition(strip, x, f, trace);
      float prediction = condition <= ArBounds.MAX_CONDITION ? fitted : mean(strip, row, x);
      boolean doubtful = trace * spread > ArBounds.MAX_SPREAD && condition <= ArBounds.HOPELESS;
      strip.predictions[START + x] = doubtful ? Float.NaN : prediction;
    }
    return true;
  }

  /** Factors by bordering, a row at a time. Returns the trace of the differences' matrix. */
  private static float factor(ArStrip strip, int x, float[] f) {
    float g00 = strip.normal(x, 0, 0);
    f[0] = -1 / g00;
    float spread = 0;
    for (int i = 1; i < ORDER; i++) {
      float first = strip.normal(x, i, 0);
      f[SECOND + i] = first - g00;
      f[FIRST] = f[SECOND + i];
      for (int j = 1; j <= i; j++) {
        f[FIRST + j] = strip.normal(x, i, j) - first - f[SECOND + j];
      }
      spread += f[FIRST + i];
      for (int j = i - 1; j >= 0; j--) {
        f[FIRST + j] = times(f, j, FIRST);
        f[i * ORDER + j] = f[FIRST + j] * f[j * ORDER + j];
      }
      f[i * ORDER + i] = -1 / Math.abs(times(f, i, FIRST));
      for (int j = 0; j < i; j++) {
        for (int k = j + 1; k < i; k++) {
          f[i * ORDER + j] = Math.fma(f[i * ORDER + k], f[k * ORDER + j], f[i * ORDER + j]);
        }
      }
    }
    return spread;
  }

  /** Row {@code i} of M times the vector at {@code at}. */
  private static float times(float[] f, int i, int at) {
    float sum = f[at + i];
    for (int k = 0; k < i; k++) {
      sum = Math.fma(f[i * ORDER + k], f[at + k], sum);
    }
    return sum;
  }

  /** nᵀG⁻¹b = (Mn)ᵀD⁻¹(Mb): no weights are ever formed. */
  private static float predict(ArStrip strip, int row, int x, float[] f) {
    float g00 = strip.normal(x, 0, 0);
    float first = strip.target(x, 0);
    f[FIRST] = strip.neighbour(row, x, 0);
    f[SECOND] = first - g00;
    float sum = f[FIRST] * f[SECOND] * f[0];
    for (int i = 1; i < ORDER; i++) {
      f[FIRST + i] = strip.neighbour(row, x, i) - f[FIRST];
      f[SECOND + i] = strip.target(x, i) - first - (strip.normal(x, i, 0) - g00);
      sum = Math.fma(times(f, i, FIRST) * times(f, i, SECOND), f[i * ORDER + i], sum);
    }
    return f[FIRST] - sum;
  }

  private static float mean(ArStrip strip, int row, int x) {
    float sum = 0;
    for (int i = 0; i < ORDER; i++) {
      sum += strip.neighbour(row, x, i);
    }
    return sum / ORDER;
  }

  /** Undoes the change of basis, which touches only column 0. Returns the trace of G⁻¹. */
  private static float toNeighbourBasis(float[] f) {
    float trace = f[0];
    for (int i = 1; i < ORDER; i++) {
      float first = f[i * ORDER] - 1;
      float squares = 1;
      for (int j = 1; j < i; j++) {
        first -= f[i * ORDER + j];
        squares = Math.fma(f[i * ORDER + j], f[i * ORDER + j], squares);
      }
      f[i * ORDER] = first;
      trace = Math.fma(Math.fma(first, first, squares), f[i * ORDER + i], trace);
    }
    return -trace;
  }

  /** The condition number, or a bound that lies on the same side of the limit. */
  private static float condition(ArStrip strip, int x, float[] f, float trace) {
    for (int i = 0; i < ORDER; i++) {
      f[SUMS + i] = strip.normal(x, i, i);
    }
    float bound = trace * (largestSum(f) * ORDER);
    if (!(bound > ArBounds.SURELY_GOOD && bound <= ArBounds.SURELY_BAD)) {
      return bound;
    }
    for (int i = 0; i < ORDER; i++) {
      for (int j = 0; j <= i; j++) {
        addToSums(f, i, j, strip.normal(x, i, j));
      }
    }
    float norm = largestSum(f);
    for (int i = 0; i < ORDER; i++) {
      for (int j = 0; j <= i; j++) {
        float entry = f[i * ORDER + i] * (i == j ? 1 : f[i * ORDER + j]);
        for (int k = i + 1; k < ORDER; k++) {
          entry = Math.fma(f[k * ORDER + i] * f[k * ORDER + k], f[k * ORDER + j], entry);
        }
        addToSums(f, i, j, Math.abs(entry));
      }
    }
    return largestSum(f) * norm;
  }

  /** Adds an entry of a symmetric matrix, met row by row in its lower half, to the row sums. */
  private static void addToSums(float[] f, int i, int j, float entry) {
    f[SUMS + i] = j == 0 ? entry : f[SUMS + i] + entry;
    f[SUMS + j] += i == j ? 0 : entry;
  }

  private static float largestSum(float[] f) {
    float largest = f[SUMS];
    for (int i = 1; i < ORDER; i++) {
      largest = Math.max(largest, f[SUMS + i]);
    }
    return largest;
  }
}
