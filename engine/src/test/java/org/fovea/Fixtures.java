package org.fovea;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.fovea.faults.Degrader;
import org.fovea.image.ImageDecoder;
import org.fovea.input.InputException;
import org.fovea.input.SizeGate;
import org.fovea.kernels.TestPicture;

/** Pictures and an engine for the tests. */
public final class Fixtures {
  /** Shared, and so never closed. */
  public static final Engine ENGINE =
      Engine.open(EngineOptions.defaults().withBackend(BackendChoice.VECTOR));

  private Fixtures() {}

  public static Picture leaves(int width, int height, long seed) {
    return Picture.ofRgb(TestPicture.leaves(width, height, seed).pixels(), width, height);
  }

  public static Picture read(Path file) throws InputException {
    return ImageDecoder.decode(Source.of(file), SizeGate.upTo(250));
  }

  /** The mean difference of a sample between two pictures, which must be of one size. */
  public static double difference(Picture a, Picture b) {
    assertThat(new int[] {a.width(), a.height()}).containsExactly(b.width(), b.height());
    return IntStream.range(0, 3 * a.pixels().length)
        .map(
            i ->
                Math.abs(
                    (a.pixels()[i / 3] >> i % 3 * 8 & 255)
                        - (b.pixels()[i / 3] >> i % 3 * 8 & 255)))
        .average()
        .orElseThrow();
  }

  /** The share of steps of rising blur, noise and JPEG loss that lower a model's score. */
  public static double fallingShare(Engine engine, Model model, Iterable<Source> photographs)
      throws InputException {
    int falling = 0;
    int steps = 0;
    for (Source source : photographs) {
      Picture clean = ImageDecoder.decode(source, SizeGate.upTo(250));
      double top = engine.score(Source.of("", clean), model).orThrow();
      for (Degrader fault : List.of(Degrader.BLUR, Degrader.NOISE, Degrader.JPEG)) {
        double last = top;
        for (double strength : new double[] {0.25, 0.5, 0.75, 1}) {
          double score =
              engine.score(Source.of("", fault.apply(clean, strength, steps / 4)), model).orThrow();
          falling += score < last ? 1 : 0;
          steps++;
          last = score;
        }
      }
    }
    return (double) falling / steps;
  }
}
