package org.fovea.stages;

import java.util.Optional;
import org.fovea.Picture;
import org.fovea.Stage;
import org.fovea.kernels.Coded;
import org.fovea.kernels.Offload;
import org.fovea.kernels.Pending;
import org.fovea.kernels.PictureKernels;
import org.fovea.kernels.Raster;
import org.fovea.kernels.Region;
import org.fovea.kernels.Taps;
import org.fovea.pixels.Borders;
import org.fovea.pixels.Draft;
import org.fovea.pixels.NetworkView;
import org.fovea.pixels.Pictures;
import org.jspecify.annotations.Nullable;

/**
 * One picture's pixels, which lie on the host, on a GPU, or on both. They are made where they are
 * first wanted, and each step runs on the GPU if that is trusted with it. For one thread.
 */
final class Pixels {
  private final Stages owner;
  private final Draft draft;
  private @Nullable Picture picture;
  private @Nullable Raster raster;
  private @Nullable Pending<PictureKernels.Sight> sight;
  private Borders.@Nullable Inside inside;
  private @Nullable Picture networkView;

  Pixels(Stages owner, Draft draft) {
    this.owner = owner;
    this.draft = draft;
  }

  /** Pixels that a GPU has made from others. */
  static Draft draftOf(Raster made, PictureKernels gpu) {
    return new Draft(
        made.width(),
        made.height(),
        Optional.empty(),
        () -> Picture.ofRgb(gpu.download(made).get(), made.width(), made.height()));
  }

  void adopt(Raster made) {
    raster = made;
  }

  Picture picture() {
    if (picture == null) {
      // The host's decoder would not give just the pixels that were measured so far.
      boolean decoded =
          raster != null && draft.coded().filter(Coded.Jpeg.class::isInstance).isPresent();
      picture =
          (decoded ? draftOf(raster(), owner.kernels().pictures().orElseThrow()) : draft)
              .onHost()
              .get();
      draft.coded().ifPresent(any -> owner.clock().charge(Stage.DECODE));
    }
    return picture;
  }

  Raster raster() {
    finish();
    if (raster == null) {
      owner.clock().charge(Stage.KERNELS);
      raster = owner.kernels().upload(picture().pixels(), draft.width(), draft.height());
      owner.clock().charge(Stage.UPLOAD);
    }
    return raster;
  }

  /** Makes them, if that is still to be done. */
  private void finish() {
    if (picture != null || raster != null) {
      return;
    }
    boolean jpeg = draft.coded().filter(Coded.Jpeg.class::isInstance).isPresent();
    raster =
        draft
            .coded()
            .flatMap(
                coded ->
                    owner
                        .offload(jpeg ? Offload.JPEG : Offload.PLANES)
                        .flatMap(gpu -> gpu.finish(coded)))
            .orElse(null);
    if (raster == null) {
      picture();
      return;
    }
    if (jpeg) {
      owner.provenance().decodedByNvJpeg();
    }
    owner.clock().charge(jpeg ? Stage.DECODE : Stage.UPLOAD);
  }

  /** The GPU, if they lie there alone. */
  Optional<PictureKernels> resident() {
    finish();
    return picture == null ? owner.kernels().pictures() : Optional.empty();
  }

  Pending<Boolean> isFlat() {
    return resident()
        .map(gpu -> gpu.isFlat(raster()))
        .orElseGet(() -> Pending.of(Pictures.isFlat(picture())));
  }

  Pending<Picture> sampled(int[] columns, int[] rows) {
    return resident()
        .map(
            gpu ->
                gpu.download(gpu.resample(raster(), Taps.picking(columns), Taps.picking(rows)))
                    .map(own -> Picture.ofRgb(own, columns.length, rows.length)))
        .orElseGet(() -> Pending.of(Pictures.sampled(picture(), columns, rows)));
  }

  Region borders() {
    return sight().map(PictureKernels.Sight::inside).orElseGet(() -> inside().region());
  }

  Picture networkView() {
    if (networkView == null) {
      networkView =
          sight()
              .map(own -> Picture.ofRgb(own.view(), NetworkView.WIDTH, NetworkView.HEIGHT))
              .orElseGet(() -> NetworkView.of(inside().picture()));
    }
    return networkView;
  }

  Borders.Inside inside() {
    if (inside == null) {
      inside = Borders.inside(picture());
    }
    return inside;
  }

  /** Sending a picture up costs the host less than making its view. */
  private Optional<PictureKernels.Sight> sight() {
    if (sight == null) {
      sight = owner.offload(Offload.VIEW).map(gpu -> gpu.sight(raster())).orElse(null);
    }
    return Optional.ofNullable(sight).map(Pending::get);
  }
}
