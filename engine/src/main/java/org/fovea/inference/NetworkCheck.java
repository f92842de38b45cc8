package org.fovea.inference;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.fovea.kernels.TestPicture;
import org.fovea.models.algebra.Vectors;
import org.fovea.models.onnx.Patch;
import org.fovea.models.onnx.PixelGraph;
import org.fovea.models.onnx.Session;

/** Compares a session with the reference, which is the CPU provider in single precision. */
public final class NetworkCheck {
  /** Neighbours in a batch differ, so that outputs in the wrong place are noticed. */
  private static final int PICTURES = 3;

  private final PixelGraph graph;
  private final Function<Patch, float[][]> reference;
  private final List<Patch> patches = new ArrayList<>();
  private final List<float[][]> expected = new ArrayList<>();

  NetworkCheck(PixelGraph graph, Function<Patch, float[][]> reference) {
    this.graph = graph;
    this.reference = reference;
  }

  /** A session gives wrong values, so trying it again will not help. */
  public static final class Failed extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Failed(String message) {
      super(message);
    }
  }

  /** The largest {@link #error} that is right. */
  public double tolerance() {
    return graph.half() ? 0.05 : 0.001;
  }

  /** A batch of test pictures. */
  public synchronized List<Patch> batch(int count) {
    prepare(count);
    return IntStream.range(0, count).mapToObj(i -> patches.get(i % PICTURES)).toList();
  }

  /**
   * How far outputs for a {@link #batch} are off, as a share of each value plus its output's RMS.
   */
  public double error(List<float[][]> outputs) {
    double worst = 0;
    for (int i = 0; i < outputs.size(); i++) {
      float[][] right = expected(i % PICTURES);
      for (int output = 0; output < right.length; output++) {
        worst = Math.max(worst, error(right[output], outputs.get(i)[output]));
      }
    }
    return Double.isNaN(worst) ? Double.POSITIVE_INFINITY : worst;
  }

  /** Throws {@link Failed} unless a session is right on a batch of this size. */
  void require(Session session, int count, String device) {
    double error = error(session.run(batch(count)));
    if (error > tolerance()) {
      throw new Failed(
          graph.name()
              + " failed its self-check on "
              + device
              + (graph.half() ? " in half precision" : "")
              + ": it is off by "
              + error);
    }
  }

  /** The reference's outputs for one of the test pictures. */
  synchronized float[][] expected(int picture) {
    prepare(picture + 1);
    return expected.get(picture);
  }

  private synchronized void prepare(int count) {
    while (patches.size() < Math.min(count, PICTURES)) {
      int[] pixels = TestPicture.leaves(graph.width(), graph.height(), patches.size()).pixels();
      Patch patch = Patch.of(pixels, graph.width(), graph.height());
      expected.add(reference.apply(patch));
      patches.add(patch);
    }
  }

  private static double error(float[] expected, float[] actual) {
    if (expected.length != actual.length) {
      return Double.POSITIVE_INFINITY;
    }
    double rms = Math.sqrt(Vectors.dot(expected, expected) / expected.length);
    double worst = 0;
    for (int i = 0; i < expected.length; i++) {
      worst =
          Math.max(worst, Math.abs(actual[i] - expected[i]) / (Math.abs(expected[i]) + rms + 1e-6));
    }
    return worst;
  }
}
