package org.fovea.image.jpeg;

import java.awt.image.Raster;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;
import org.fovea.Picture;
import org.fovea.image.bits.OpenCvDecoder;
import org.fovea.image.bits.Packed;
import org.fovea.image.colour.Channels;
import org.fovea.image.colour.ColourSpace;
import org.fovea.image.colour.IccProfile;
import org.fovea.image.colour.Painter;
import org.fovea.input.InputException;
import org.fovea.input.SizeGate;
import org.fovea.kernels.Coded;
import org.fovea.pixels.Borders;
import org.fovea.pixels.Decoded;
import org.fovea.pixels.Draft;
import org.fovea.pixels.Pictures;
import org.fovea.pixels.Viewing;

/**
 * JPEG: checked by {@link JpegFile}, and only then decoded by OpenCV's libjpeg-turbo or by a GPU.
 */
public final class JpegDecoder {
  /** nvJPEG keeps buffers as large as the largest file for each worker, outside any budget. */
  private static final long MOST_FOR_A_GPU = 26_000_000;

  /** libjpeg does not interpolate the chroma of a very narrow picture. */
  private static final int NARROWEST_FOR_A_GPU = 16;

  private JpegDecoder() {}

  public static Decoded decode(byte[] bytes, SizeGate gate, Decoded.Need need)
      throws InputException {
    JpegFile file = new JpegFile(bytes, gate);
    Optional<Coded> coded = need == Decoded.Need.CODED ? coded(file) : Optional.empty();
    if (coded.isPresent()) {
      return Decoded.whole(Draft.of(coded.get(), () -> late(file)));
    }
    Optional<Picture> halved =
        need == Decoded.Need.HALVED || need == Decoded.Need.BOTH ? halved(file) : Optional.empty();
    Draft largest =
        Draft.of(
            need == Decoded.Need.HALVED && halved.isPresent() ? halved.get() : upright(file, 0));
    Frame frame = file.frame();
    return file.orientation().transpose()
        ? new Decoded(frame.height(), frame.width(), largest, halved)
        : new Decoded(frame.width(), frame.height(), largest, halved);
  }

  /** Empty unless it is sRGB, and in a layout that GPUs are checked on. */
  private static Optional<Coded> coded(JpegFile file) throws InputException {
    Frame frame = file.frame();
    List<Frame.Component> all = frame.components();
    Frame.Component luma = all.get(0);
    boolean gray = all.size() == 1;
    boolean ycbcr =
        all.size() == 3
            && file.transform() != 0
            && luma.id() != 'R'
            && all.stream().skip(1).allMatch(chroma -> chroma.across() * chroma.down() == 1)
            && ((luma.across() <= 2 && luma.down() <= 2)
                || (luma.across() == 4 && luma.down() == 1));
    if (!(gray || ycbcr)
        || frame.arithmetic()
        || frame.width() < NARROWEST_FOR_A_GPU
        || (long) frame.width() * frame.height() > MOST_FOR_A_GPU
        || !IccProfile.leavesAlone(file.profile())) {
      return Optional.empty();
    }
    Coded.Sampling sampling =
        new Coded.Sampling(
            frame.width(), frame.height(), gray ? 0 : luma.across(), gray ? 0 : luma.down());
    return Optional.of(
        new Coded.Jpeg(file.tidy(JpegFile.UNMARKED), sampling, file.orientation().turn()));
  }

  private static Picture late(JpegFile file) {
    try {
      return upright(file, 0);
    } catch (InputException e) {
      throw new InputException.Unchecked(e);
    }
  }

  /** Empty if the picture is too small to halve, or if halving could change how it is judged. */
  private static Optional<Picture> halved(JpegFile file) throws InputException {
    int times = Viewing.halvings(file.frame().width(), file.frame().height());
    if (times == 0 || hasInks(file)) {
      return Optional.empty();
    }
    // Borders are cut before halving, and only the whole picture tells whether it is flat.
    return Optional.of(upright(file, Math.min(times, OpenCvDecoder.MOST_HALVINGS)))
        .filter(picture -> !Pictures.isFlat(picture) && Borders.cut(picture).equals(picture));
  }

  private static boolean hasInks(JpegFile file) {
    return file.frame().components().size() == 4;
  }

  private static Picture upright(JpegFile file, int halvings) throws InputException {
    ColourSpace press =
        hasInks(file) ? IccProfile.space(file.profile(), Channels.CMYK) : ColourSpace.PLAIN;
    Picture picture;
    if (press.equals(ColourSpace.PLAIN)) {
      picture = pixels(file, file.transform(), halvings);
      IccProfile.apply(file.profile(), picture.pixels());
    } else {
      picture = printed(file, press);
    }
    return file.orientation().apply(picture);
  }

  /** A strip of a TIFF, whose tags and not its own markers say how its colours are coded. */
  public static Picture decodePart(byte[] bytes, boolean ycbcr, SizeGate gate)
      throws InputException {
    return pixels(new JpegFile(bytes, gate), ycbcr ? 1 : 0, 0);
  }

  /** The samples of a TIFF's strip as they were coded, with a band for each component. */
  public static Raster decodeBands(byte[] bytes, SizeGate gate) throws InputException {
    return bands(new JpegFile(bytes, gate));
  }

  private static Picture pixels(JpegFile file, int transform, int halvings) throws InputException {
    Frame frame = file.frame();
    int channels = frame.components().size() == 1 ? 1 : 3;
    return OpenCvDecoder.decode(
            file.tidy(transform), frame.width(), frame.height(), channels, halvings)
        .orElseThrow(Frame::damagedHeader);
  }

  /** OpenCV gives only RGB, so inks that a profile is to convert are read by the JDK. */
  private static Picture printed(JpegFile file, ColourSpace press) throws InputException {
    Raster raster = bands(file);
    int width = raster.getWidth();
    int[] pixels = new int[width * raster.getHeight()];
    int[] row = new int[4 * width];
    Painter painter = new Painter(Channels.CMYK, Painter.Opacity.NONE, press);
    for (int y = 0; y < raster.getHeight(); y++) {
      raster.getPixels(0, y, width, 1, row);
      // Adobe's programs store 255 less the ink, and the rest follow them.
      for (int i = 0; i < row.length; i += 4) {
        if (file.transform() == 0) {
          row[i] = ink(255 - row[i]);
          row[i + 1] = ink(255 - row[i + 1]);
          row[i + 2] = ink(255 - row[i + 2]);
        } else {
          int luma = row[i];
          int blue = row[i + 1] - 128;
          int red = row[i + 2] - 128;
          row[i] = ink(luma + 1.402 * red);
          row[i + 1] = ink(luma - 0.344136 * blue - 0.714136 * red);
          row[i + 2] = ink(luma + 1.772 * blue);
        }
        row[i + 3] = ink(255 - row[i + 3]);
      }
      painter.paint(row, width, pixels, y * width, 1);
    }
    return Picture.ofRgb(pixels, width, raster.getHeight());
  }

  private static int ink(double amount) {
    return (int) Math.round(257 * Math.max(0, Math.min(255, amount)));
  }

  private static Raster bands(JpegFile file) throws InputException {
    if (file.frame().arithmetic()) {
      throw InputException.unsupported("arithmetic JPEG coding of inks or extra bands");
    }
    ByteArrayOutputStream tidy = new ByteArrayOutputStream();
    file.tidy(0).forEach(piece -> tidy.writeBytes(Packed.rest(piece, piece.position())));
    ImageReader reader = ImageIO.getImageReadersByFormatName("jpeg").next();
    try (ImageInputStream in =
        new MemoryCacheImageInputStream(new ByteArrayInputStream(tidy.toByteArray()))) {
      reader.setInput(in, true, true);
      return reader.readRaster(0, null);
    } catch (IOException e) {
      throw Frame.damagedHeader();
    } finally {
      reader.dispose();
    }
  }
}
