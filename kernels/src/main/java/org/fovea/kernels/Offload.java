package org.fovea.kernels;

/** A step that a GPU may take over from the host. Each is checked, and given up, on its own. */
public enum Offload {
  /** Making a picture from YUV, and scaling it. */
  PLANES,
  /** Decoding JPEG, whose pixels then differ a little from libjpeg's. */
  JPEG,
  /** Finding borders, and making the networks' view. */
  VIEW,
  /** GBVS, and choosing the most salient pixels. */
  SALIENCY;

  /** A step cannot start. The GPU itself is sound. */
  public static final class Unavailable extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public Unavailable(String cause) {
      super(cause);
    }
  }
}
