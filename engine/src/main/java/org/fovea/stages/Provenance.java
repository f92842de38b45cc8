package org.fovea.stages;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What did the arithmetic for one picture's latest result. For one thread. */
public final class Provenance {
  /** Ends the name of a back end whose network ran in half precision. */
  public static final String HALF = "-fp16";

  private @Nullable String provider;
  private boolean half;
  private boolean nvJpeg;

  Provenance() {}

  /** Says that a backbone or the CPU, and not the chosen kernels, did most of the work. */
  void ranOn(String name) {
    provider = name;
  }

  void decodedByNvJpeg() {
    nvJpeg = true;
  }

  void usedHalfPrecision() {
    half = true;
  }

  /** Forgets what did the arithmetic so far. */
  public void clear() {
    provider = null;
    half = false;
  }

  /** The name for a result's row, given that of the kernels' back end. */
  public String name(String kernels) {
    return Objects.requireNonNullElse(provider, kernels)
        + (nvJpeg ? "-nvjpeg" : "")
        + (half ? HALF : "");
  }
}
