package org.fovea.models.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Optional;

/** Decodes text files as editors and spreadsheets save them. */
public final class Text {
  private static final Charset WESTERN = Charset.forName("windows-1252");

  private Text() {}

  /** The text, without a byte-order mark. What is not Unicode is read as Windows-1252. */
  public static String decode(byte[] bytes) {
    return decode(bytes, unicodeCharset(bytes).orElse(WESTERN));
  }

  public static String decode(byte[] bytes, Charset charset) {
    String text = new String(bytes, charset);
    return text.startsWith("\uFEFF") ? text.substring(1) : text;
  }

  /** The Unicode encoding that the bytes are in, by their mark, their zeros or their validity. */
  public static Optional<Charset> unicodeCharset(byte[] bytes) {
    int start = bytes.length < 4 ? 0x20202020 : ByteBuffer.wrap(bytes).getInt();
    if (start == 0xFFFE0000 || (start & 0x00FFFFFF) == 0) {
      return Optional.of(Charset.forName("UTF-32LE"));
    }
    if (start >>> 16 == 0) {
      return Optional.of(Charset.forName("UTF-32BE"));
    }
    if (start >>> 16 == 0xFFFE || (start & 0x00FF0000) == 0) {
      return Optional.of(StandardCharsets.UTF_16LE);
    }
    if (start >>> 16 == 0xFEFF || start >>> 24 == 0) {
      return Optional.of(StandardCharsets.UTF_16BE);
    }
    try {
      UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes));
      return Optional.of(UTF_8);
    } catch (CharacterCodingException e) {
      return Optional.empty();
    }
  }
}
