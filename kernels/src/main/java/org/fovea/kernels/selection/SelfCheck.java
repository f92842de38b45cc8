package org.fovea.kernels.selection;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.fovea.kernels.Backend;
import org.fovea.kernels.BackendException;
import org.fovea.kernels.KernelProbe;
import org.fovea.kernels.TestPicture;
import org.fovea.kernels.reference.ReferenceBackend;

/** Compares every kernel of a device with the reference, before any of its results is trusted. */
final class SelfCheck {
  /** What the reference gives, which is worked out once for the whole process. */
  private static final Map<KernelProbe, double[]> EXPECTED = new ConcurrentHashMap<>();

  private SelfCheck() {}

  /** Throws {@link BackendException} if a kernel is wrong. */
  static void require(Backend unit) {
    for (KernelProbe probe : KernelProbe.of(unit)) {
      TestPicture picture = picture(probe);
      double[] expected =
          EXPECTED.computeIfAbsent(probe, key -> key.run(new ReferenceBackend(), picture));
      double error = probe.error(expected, run(probe, unit, picture));
      if (error > probe.tolerance) {
        throw new BackendException(
            unit.device() + " failed its self-check: " + probe + " is off by " + error);
      }
    }
  }

  private static double[] run(KernelProbe probe, Backend unit, TestPicture picture) {
    try {
      return probe.run(unit, picture);
    } catch (IndexOutOfBoundsException e) {
      throw new BackendException(unit.device() + " failed its self-check: " + probe + ": " + e, e);
    }
  }

  /** Every start pays for these, in code that is not yet compiled, so they are small. */
  private static TestPicture picture(KernelProbe probe) {
    return switch (probe) {
      case AR -> withHardEdges(TestPicture.leaves(35, 9, 1));
      case SPARSE, SPARSE_DEEP -> TestPicture.leaves(19, 9, 1);
      case PROJECTION -> TestPicture.leaves(35, 17, 1);
      case SHARPNESS -> TestPicture.leaves(163, 131, 1);
      case DEGRADATION -> TestPicture.leaves(43, 41, 1);
      default -> TestPicture.leaves(61, 35, 1);
    };
  }

  /** Sharp edges on nearly even ground send AR to its second kernel, in double precision. */
  private static TestPicture withHardEdges(TestPicture picture) {
    int[] pixels = picture.pixels();
    for (int i = 0; i < pixels.length; i++) {
      int x = i % picture.width();
      if (x > picture.width() / 2) {
        pixels[i] = 0x010101 * ((x / 6 % 2) * 250 + (pixels[i] & 1));
      }
    }
    return picture;
  }
}
