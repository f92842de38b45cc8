package org.fovea.walk;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalLong;
import org.fovea.input.InputException;

/** An archive that is read once from its start to its end, a member at a time. */
interface Members extends Closeable {
  /**
   * A member that is not a folder.
   *
   * @param overlong whether its name was too long to be read
   * @param plain false for a link or a device
   * @param size if it is known before the content is read
   */
  record Member(String name, boolean overlong, boolean plain, OptionalLong size) {}

  /** A name as UTF-8 if it is that, or else in an encoding in which any two names differ. */
  static String decoded(byte[] name, Charset otherwise) {
    String text = new String(name, UTF_8);
    return Arrays.equals(text.getBytes(UTF_8), name) ? text : new String(name, otherwise);
  }

  /** Bytes that are there, and wrong. Any other failure at the end of the bytes is a cut. */
  final class Damage extends IOException {
    private static final long serialVersionUID = 1L;

    Damage(String how) {
      super(how);
    }
  }

  /** Moves to the next member. Throws if the archive stops without the mark of its end. */
  Optional<Member> next() throws IOException;

  /** The current member's content. */
  InputStream content() throws InputException;

  /** Throws if this CRC-32 of all that {@link #content} gave is not the member's. */
  void verify(long checksum) throws IOException, InputException;
}
