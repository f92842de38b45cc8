package org.fovea.ffmpeg;

import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_DATA_DISPLAYMATRIX;
import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_DATA_FRAME_CROPPING;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_side_data_get;

import java.util.Optional;
import org.bytedeco.ffmpeg.avcodec.AVPacketSideData;
import org.bytedeco.javacpp.IntPointer;
import org.fovea.image.Orientation;
import org.jspecify.annotations.Nullable;

/** What a container says about showing a picture. */
public record SideData(@Nullable AVPacketSideData entries, int count) {
  /** Pixels to cut from each edge. */
  public record Crop(int top, int bottom, int left, int right) {}

  public Orientation orientation() {
    return ints(AV_PKT_DATA_DISPLAYMATRIX, 9)
        .map(m -> Orientation.ofMatrix(m[0], m[1], m[3], m[4]))
        .orElse(Orientation.UPRIGHT);
  }

  public Crop crop() {
    return ints(AV_PKT_DATA_FRAME_CROPPING, 4)
        .map(c -> new Crop(c[0], c[1], c[2], c[3]))
        .orElse(new Crop(0, 0, 0, 0));
  }

  private Optional<int[]> ints(int type, int length) {
    AVPacketSideData entry = count == 0 ? null : av_packet_side_data_get(entries, count, type);
    if (entry == null || entry.size() < (long) length * Integer.BYTES) {
      return Optional.empty();
    }
    int[] values = new int[length];
    new IntPointer(entry.data()).get(values);
    return Optional.of(values);
  }
}
