package org.fovea.kernels.cuda;

import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.List;
import org.fovea.kernels.TileFormula;
import org.fovea.kernels.TilePooling;
import org.fovea.kernels.TileSummary;

/** Lays out a {@link TilePooling} as pooling.cu reads it: the summaries, and then their steps. */
final class PoolingProgram {
  private static final int SUMMARY_WORDS = 5 + TileSummary.MAX_BANDS + 1;

  private PoolingProgram() {}

  static int[] of(TilePooling pooling) {
    List<TileSummary> summaries = pooling.summaries();
    List<TileFormula.Step> steps =
        summaries.stream().flatMap(summary -> summary.formula().steps().stream()).toList();
    IntBuffer words = IntBuffer.allocate(SUMMARY_WORDS * summaries.size() + 2 * steps.size());
    int firstStep = 0;
    for (int i = 0; i < summaries.size(); i++) {
      TileSummary summary = summaries.get(i);
      int endStep = firstStep + summary.formula().steps().size();
      words.put(summary.kind().ordinal()).put(firstStep).put(endStep);
      words.put(pooling.start(i)).put(summary.size());
      words.put(Arrays.copyOf(summary.percents(), TileSummary.MAX_BANDS + 1));
      firstStep = endStep;
    }
    for (TileFormula.Step step : steps) {
      words.put(step.operation().ordinal()).put(Float.floatToRawIntBits(step.value()));
    }
    return words.array();
  }
}
