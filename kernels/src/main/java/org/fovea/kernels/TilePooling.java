package org.fovea.kernels;

import java.util.List;

/** Summaries that are taken together. Make it once: a GPU keeps a copy of each that it meets. */
public final class TilePooling {
  public static final int MAX_GRIDS = 3;

  private final List<TileSummary> summaries;
  private final int[] starts;
  private final int grids;

  public TilePooling(List<TileSummary> summaries) {
    this.summaries = List.copyOf(summaries);
    starts = new int[summaries.size() + 1];
    int most = 1;
    for (int i = 0; i < summaries.size(); i++) {
      starts[i + 1] = starts[i] + summaries.get(i).size();
      most = Math.max(most, summaries.get(i).formula().grids());
    }
    grids = most;
  }

  public List<TileSummary> summaries() {
    return summaries;
  }

  /** Where a summary's numbers start among them all. */
  public int start(int summary) {
    return starts[summary];
  }

  /** How many numbers the summaries give together. */
  public int size() {
    return starts[summaries.size()];
  }

  /** How many grids the formulas read from. */
  int grids() {
    return grids;
  }
}
