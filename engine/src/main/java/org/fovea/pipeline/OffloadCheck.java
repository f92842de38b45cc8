package org.fovea.pipeline;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import org.fovea.Picture;
import org.fovea.image.jpeg.JpegDecoder;
import org.fovea.input.InputException;
import org.fovea.input.SizeGate;
import org.fovea.kernels.Backend;
import org.fovea.kernels.BackendException;
import org.fovea.kernels.Coded;
import org.fovea.kernels.Kernels;
import org.fovea.kernels.Offload;
import org.fovea.kernels.PictureKernels;
import org.fovea.kernels.Raster;
import org.fovea.kernels.Taps;
import org.fovea.kernels.TestPicture;
import org.fovea.kernels.Yuv;
import org.fovea.kernels.YuvMatrix;
import org.fovea.metric.fsi.Fsi;
import org.fovea.pixels.Borders;
import org.fovea.pixels.Decoded;
import org.fovea.pixels.Draft;
import org.fovea.pixels.NetworkView;
import org.fovea.pixels.OpenCv;
import org.fovea.pixels.Orientation;
import org.fovea.pixels.Pictures;

/** Holds each step that a GPU may take over against the host's own code for it. */
public final class OffloadCheck {
  /** Luma samples across and down for each of chroma, in every layout that goes to a GPU. */
  private static final int[][] LAYOUTS = {{1, 1}, {2, 1}, {2, 2}, {1, 2}, {4, 1}, {0, 0}};

  /** The levels by which a sound IDCT may differ from libjpeg's, after the colour matrix. */
  private static final int IDCT_TOLERANCE = 6;

  /** Near-ties move a few pixels across the edge of the salient part. */
  private static final double SALIENCY_TOLERANCE = 0.01;

  private OffloadCheck() {}

  public static String nameOf(Offload step) {
    return switch (step) {
      case PLANES -> "colour conversion and scaling";
      case JPEG -> "JPEG decoding";
      case VIEW -> "the networks' views";
      case SALIENCY -> "saliency";
    };
  }

  /** Trusts a GPU with a step, or says why not. */
  public static Optional<String> admit(Backend unit, Offload step) {
    try (Kernels kernels = unit.open()) {
      PictureKernels gpu = kernels.pictures().orElseThrow();
      switch (step) {
        case PLANES -> planes(gpu);
        case JPEG -> jpegs(gpu);
        case VIEW -> views(kernels, gpu);
        case SALIENCY ->
            require(
                Fsi.offloadError(kernels, leaves(512, 128)) <= SALIENCY_TOLERANCE,
                "other pixels are salient");
      }
      gpu.trust(step);
      return Optional.empty();
    } catch (Offload.Unavailable | BackendException | InputException | LinkageError e) {
      return Optional.of(String.valueOf(e.getMessage()));
    }
  }

  private static void require(boolean right, String fault) {
    if (!right) {
      throw new Offload.Unavailable("it failed its self-check: " + fault);
    }
  }

  private static Picture leaves(int width, int height) {
    return Picture.ofRgb(TestPicture.leaves(width, height, 1).pixels(), width, height);
  }

  private static void planes(PictureKernels gpu) {
    Random random = new Random(1);
    byte[] samples = new byte[41 * 19];
    random.nextBytes(samples);
    Orientation turned = Orientation.ofExif(6);
    List<ByteBuffer> planes =
        Stream.of(0, 7, 90).map(from -> ByteBuffer.wrap(samples).position(from).slice()).toList();
    Yuv yuv =
        new Yuv(
            planes,
            41,
            20,
            new Coded.Sampling(37, 19, 2, 2),
            YuvMatrix.of(0.2126, 0.0722, false, 8),
            turned.turn());
    Picture expected = turned.apply(Picture.ofRgb(yuv.toPixels(), 37, 19));
    Raster raster = gpu.finish(yuv).orElseThrow();
    require(distance(expected, gpu.download(raster).get()) == 0, "YUV gives other pixels");
    Raster scaled = gpu.resample(raster, Taps.picking(3, 3, 18), Taps.picking(36, 0));
    require(
        distance(
                Pictures.sampled(expected, new int[] {3, 3, 18}, new int[] {36, 0}),
                gpu.download(scaled).get())
            == 0,
        "sampling gives other pixels");
    require(
        !gpu.isFlat(raster).get()
            && gpu.isFlat(gpu.resample(raster, Taps.picking(3, 3), Taps.picking(1))).get(),
        "flat pictures are not told");
  }

  private static void jpegs(PictureKernels gpu) throws InputException {
    require(gpu.trusts(Offload.PLANES), "it needs " + nameOf(Offload.PLANES));
    Picture picture = leaves(75, 51);
    int taken = 0;
    for (int i = 0; i <= LAYOUTS.length; i++) {
      // The last is progressive.
      int[] layout = LAYOUTS[i < LAYOUTS.length ? i : 2];
      byte[] file = OpenCv.jpeg(picture, layout[0], layout[1], i == LAYOUTS.length);
      Draft draft = JpegDecoder.decode(file, SizeGate.upTo(1), Decoded.Need.CODED).draft();
      Optional<Raster> decoded = gpu.finish(draft.coded().orElseThrow());
      if (decoded.isPresent()) {
        taken++;
        int distance = distance(draft.onHost().get(), gpu.download(decoded.get()).get());
        require(distance <= IDCT_TOLERANCE, "a JPEG is off by " + distance + " levels");
      }
    }
    require(taken > 0, "nvJPEG takes no file");
  }

  private static void views(Kernels kernels, PictureKernels gpu) {
    Picture picture = leaves(300, 110);
    Arrays.fill(picture.pixels(), 0, 300 * 9, 0);
    Arrays.fill(picture.pixels(), 300 * 101, 300 * 110, 0);
    PictureKernels.Sight sight = gpu.sight(kernels.upload(picture.pixels(), 300, 110)).get();
    Borders.Inside inside = Borders.inside(picture);
    require(
        sight.inside().equals(inside.region())
            && distance(NetworkView.of(inside.picture()), sight.view()) == 0,
        "a view has other pixels");
  }

  /** The largest difference in any channel. */
  private static int distance(Picture expected, int[] found) {
    int most = 0;
    for (int i = 0; i < found.length; i++) {
      for (int shift = 0; shift < 24; shift += 8) {
        most =
            Math.max(
                most, Math.abs((expected.pixels()[i] >> shift & 255) - (found[i] >> shift & 255)));
      }
    }
    return most;
  }
}
