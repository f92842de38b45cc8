package org.fovea.image;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** The image formats, told apart by their first bytes and never by their names. */
public enum ImageFormat {
  JPEG("\u00FF\u00D8\u00FF", true),
  PNG("\u0089PNG", true),
  GIF("GIF8[79]a", true),
  WEBP("RIFF....WEBP", true),
  HEIF("....ftyp(....)*?(hei[cxms]|hev[cx]|mif1|msf1|avi[fs])", true),
  JPEG_2000("....jP  |\u00FFO\u00FFQ", true),
  // Camera raw files start like a TIFF, and text may start like the last two.
  TIFF("II[*+]\0|MM\0[*+]", false),
  BMP("BM", false),
  PNM("P[1-6]\\s", false);

  /** How many bytes tell the format. */
  static final int HEAD = 32;

  private static final Set<String> EXTENSIONS =
      Set.of(
          "jpg jpeg jpe jfif png gif webp heic heif hif avif jp2 j2k tif tiff bmp dib pbm pgm ppm pnm"
              .split(" "));

  private final Pattern signature;
  private final boolean unmistakable;

  ImageFormat(String signature, boolean unmistakable) {
    this.signature = Pattern.compile(signature, Pattern.DOTALL);
    this.unmistakable = unmistakable;
  }

  static Optional<ImageFormat> of(byte[] bytes) {
    String head = new String(bytes, 0, Math.min(HEAD, bytes.length), ISO_8859_1);
    for (ImageFormat format : values()) {
      if (format.signature.matcher(head).lookingAt()) {
        return Optional.of(format);
      }
    }
    return Optional.empty();
  }

  /** Whether a folder walk should take the file: by its extension, or else by its content. */
  public static boolean looksLikeImage(Path file) {
    if (EXTENSIONS.contains(FileWalk.extension(file))) {
      return true;
    }
    try (InputStream in = Files.newInputStream(file)) {
      return of(in.readNBytes(HEAD)).filter(format -> format.unmistakable).isPresent();
    } catch (IOException e) {
      return false;
    }
  }

  @Override
  public String toString() {
    return name().replace('_', ' ');
  }
}
