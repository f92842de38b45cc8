package org.fovea.inference;

import java.util.List;
import org.fovea.models.onnx.Patch;

/** Runs a batch on the CPU, on the calling thread and any cores that are idle. */
@FunctionalInterface
public interface CpuRuns {
  List<float[][]> run(LoadedNetwork network, List<Patch> patches);
}
