package org.fovea.kernels;

import java.util.List;
import org.fovea.kernels.reference.ReferenceBackend;

/** The quick comparison with the reference that a back end must pass to be chosen unasked. */
final class SelfCheck {
  private static final List<KernelProbe> PROBES =
      List.of(KernelProbe.GRAY, KernelProbe.HALVE, KernelProbe.MOMENTS, KernelProbe.AR);

  private SelfCheck() {}

  /** Returns the back end, or closes it and throws. */
  static Backend passed(Backend backend) {
    TestPicture picture = TestPicture.leaves(19, 6, 1);
    try (Backend reference = new ReferenceBackend()) {
      for (Backend unit : backend.units()) {
        for (KernelProbe probe : PROBES) {
          double error = probe.error(probe.run(reference, picture), probe.run(unit, picture));
          if (error > probe.tolerance) {
            throw new BackendException(
                unit.device() + " failed its self-check: " + probe + " is off by " + error);
          }
        }
      }
      return backend;
    } catch (BackendException e) {
      backend.close();
      throw e;
    }
  }
}
