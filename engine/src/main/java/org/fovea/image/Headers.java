package org.fovea.image;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import com.drew.imaging.ImageProcessingException;
import com.drew.imaging.jpeg.JpegMetadataReader;
import com.drew.imaging.tiff.TiffMetadataReader;
import com.drew.imaging.webp.WebpMetadataReader;
import com.drew.lang.ByteArrayReader;
import com.drew.metadata.Directory;
import com.drew.metadata.Metadata;
import com.drew.metadata.MetadataException;
import com.drew.metadata.exif.ExifIFD0Directory;
import com.drew.metadata.exif.ExifReader;
import com.drew.metadata.jpeg.JpegDirectory;
import com.drew.metadata.jpeg.JpegReader;
import com.drew.metadata.webp.WebpDirectory;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads a picture's size and orientation without decoding it. */
final class Headers {
  private static final int PNG_EXIF = 0x65584966;

  /** The size as stored. */
  record Dimensions(int width, int height) {}

  private Headers() {}

  static Dimensions dimensions(ImageFormat format, byte[] bytes) throws InputException {
    ByteBuffer big = ByteBuffer.wrap(bytes);
    ByteBuffer little = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    try {
      Dimensions size =
          switch (format) {
            case PNG -> new Dimensions(big.getInt(16), big.getInt(20));
            case GIF -> new Dimensions(little.getChar(6), little.getChar(8));
            case BMP ->
                little.getInt(14) == 12
                    ? new Dimensions(little.getChar(18), little.getChar(20))
                    : new Dimensions(little.getInt(18), Math.abs(little.getInt(22)));
            case PNM -> pnm(bytes);
            case JPEG_2000 -> codestream(big);
            case JPEG ->
                tagged(
                    JpegMetadataReader.readMetadata(
                            new ByteArrayInputStream(bytes), List.of(new JpegReader()))
                        .getFirstDirectoryOfType(JpegDirectory.class),
                    JpegDirectory.TAG_IMAGE_WIDTH,
                    JpegDirectory.TAG_IMAGE_HEIGHT);
            case WEBP ->
                tagged(
                    webp(bytes).getFirstDirectoryOfType(WebpDirectory.class),
                    WebpDirectory.TAG_IMAGE_WIDTH,
                    WebpDirectory.TAG_IMAGE_HEIGHT);
            case TIFF ->
                tagged(
                    TiffMetadataReader.readMetadata(new ByteArrayReader(bytes))
                        .getFirstDirectoryOfType(ExifIFD0Directory.class),
                    ExifIFD0Directory.TAG_IMAGE_WIDTH,
                    ExifIFD0Directory.TAG_IMAGE_HEIGHT);
            case HEIF -> throw new IllegalArgumentException("FFmpeg reads these headers");
          };
      if (size.width < 1 || size.height < 1) {
        throw new IOException("no size");
      }
      return size;
    } catch (IOException | ImageProcessingException | MetadataException | RuntimeException e) {
      throw InputException.unreadable("its " + format + " header is damaged or cut short");
    }
  }

  /** How to turn the decoded pixels upright. OpenCV has already done that for a TIFF. */
  static Orientation orientation(ImageFormat format, byte[] bytes) {
    try {
      Metadata metadata =
          switch (format) {
            case JPEG ->
                JpegMetadataReader.readMetadata(
                    new ByteArrayInputStream(bytes), List.of(new ExifReader()));
            case WEBP -> webp(bytes);
            case PNG -> pngExif(bytes);
            default -> new Metadata();
          };
      Directory exif = metadata.getFirstDirectoryOfType(ExifIFD0Directory.class);
      Integer tag = exif == null ? null : exif.getInteger(ExifIFD0Directory.TAG_ORIENTATION);
      return tag == null ? Orientation.UPRIGHT : Orientation.ofExif(tag);
    } catch (IOException | ImageProcessingException | RuntimeException e) {
      // Broken metadata is common, and no reason to refuse pixels that decode.
      return Orientation.UPRIGHT;
    }
  }

  private static Dimensions tagged(@Nullable Directory directory, int width, int height)
      throws MetadataException {
    return new Dimensions(requireNonNull(directory).getInt(width), directory.getInt(height));
  }

  private static Metadata webp(byte[] bytes) throws IOException, ImageProcessingException {
    return WebpMetadataReader.readMetadata(new ByteArrayInputStream(bytes));
  }

  private static Metadata pngExif(byte[] bytes) {
    Metadata metadata = new Metadata();
    ByteBuffer chunks = ByteBuffer.wrap(bytes);
    for (long at = 8;
        at + 12 <= bytes.length;
        at += 12 + Integer.toUnsignedLong(chunks.getInt((int) at))) {
      if (chunks.getInt((int) at + 4) == PNG_EXIF) {
        new ExifReader().extract(new ByteArrayReader(bytes, (int) at + 8), metadata);
      }
    }
    return metadata;
  }

  private static Dimensions pnm(byte[] bytes) {
    String head = new String(bytes, 0, Math.min(bytes.length, 4096), ISO_8859_1);
    String[] words = head.replaceAll("#[^\r\n]*", " ").split("\\s+", 4);
    return new Dimensions(Integer.parseInt(words[1]), Integer.parseInt(words[2]));
  }

  /** The size marker follows the start of the codestream, bare or inside JP2 boxes. */
  private static Dimensions codestream(ByteBuffer bytes) {
    int at = 0;
    while (bytes.getInt(at) != 0xFF4FFF51) {
      boolean last = bytes.getInt(at + 4) == 0x6A703263;
      at += last ? (bytes.getInt(at) == 1 ? 16 : 8) : Math.max(8, bytes.getInt(at));
    }
    return new Dimensions(bytes.getInt(at + 8), bytes.getInt(at + 12));
  }
}
