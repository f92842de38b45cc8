package org.fovea.kernels;

import java.nio.ByteBuffer;
import java.util.List;

/** A picture that is not yet pixels. */
public sealed interface Coded permits Coded.Jpeg, Yuv {
  /**
   * The planes of a picture as it is stored.
   *
   * @param across how many pixels share a sample of chroma along a row; 0 if it is gray
   * @param down the same along a column
   */
  record Sampling(int width, int height, int across, int down) {
    public boolean isGray() {
      return across == 0;
    }

    public int chromaWidth() {
      return (width + across - 1) / across;
    }

    public int chromaHeight() {
      return (height + down - 1) / down;
    }
  }

  Sampling sampling();

  Turn turn();

  /** A whole JPEG file of gray or YCbCr, in pieces. */
  record Jpeg(List<ByteBuffer> pieces, Sampling sampling, Turn turn) implements Coded {}
}
