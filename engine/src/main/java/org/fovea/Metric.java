package org.fovea;

import org.fovea.text.Names;

/** A way to measure quality. docs/metrics.md compares them. Later releases may add more. */
public enum Metric {
  /** The default: fast, needs no download, and covers both camera faults and compression. */
  FUSED,
  /** The most accurate: one pass of ResNet-50 over the whole picture. */
  DENSE,
  /** Semantic feature aggregation: ResNet-50 on overlapping patches. */
  SFA,
  /** Free energy, scene statistics and sharpness. */
  BQIC,
  /** Low- and high-level statistics. */
  LLHS,
  /** The visual neuron matrix. */
  VNM,
  /** Reduced reference: it has no model, and is used through {@link Engine#signature}. */
  FSI;

  /** Whether it runs a neural backbone, which must be installed first. */
  public boolean needsBackbone() {
    return this == DENSE || this == SFA;
  }

  @Override
  public String toString() {
    return Names.of(this);
  }
}
