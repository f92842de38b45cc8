package org.fovea.checkup;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.fovea.kernels.Backend;
import org.fovea.kernels.BackendException;
import org.fovea.kernels.KernelProbe;
import org.fovea.kernels.TestPicture;
import org.fovea.kernels.selection.Backends;
import org.fovea.text.Names;

/** Compares every kernel of a device with the reference, and times it. */
final class KernelLines {
  /** It has odd sides, and several blocks and strips each way. */
  private final TestPicture picture = TestPicture.leaves(333, 211, 1);

  private final Map<KernelProbe, double[]> expected = new EnumMap<>(KernelProbe.class);

  List<Line> of(Backend unit) {
    return KernelProbe.of(unit).stream().map(probe -> line(unit, probe)).toList();
  }

  private Line line(Backend unit, KernelProbe probe) {
    try {
      double[] found = probe.run(unit, picture);
      double error = probe.error(expected.computeIfAbsent(probe, this::reference), found);
      return Line.compared(unit.name(), Names.of(probe), error, probe.tolerance, unit.device())
          .timed(Stopwatch.bestMillis(() -> probe.run(unit, picture)), Double.NaN);
    } catch (BackendException e) {
      return Line.failed(unit.name(), Names.of(probe), e);
    }
  }

  private double[] reference(KernelProbe probe) {
    try (Backend reference = Backends.reference()) {
      return probe.run(reference, picture);
    }
  }
}
