package org.fovea.image;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Checks the list of items in a HEIF file (ISO/IEC 14496-12, section 8.11). FFmpeg 8.0 takes the
 * whole process down on a coded picture that has no place in the file, or no length.
 */
final class HeifIndex {
  private static final Set<String> CODED = Set.of("hvc1", "av01", "avc1", "vvc1", "jpeg");

  private HeifIndex() {}

  static void check(byte[] file) throws InputException {
    if (!isSound(ByteBuffer.wrap(file))) {
      throw InputException.unreadable("its HEIF header is damaged or cut short");
    }
  }

  private static boolean isSound(ByteBuffer file) {
    List<Long> pictures = new ArrayList<>();
    Map<Long, Long> lengths = new HashMap<>();
    try {
      for (ByteBuffer meta : boxes(file, "meta")) {
        version(meta);
        for (ByteBuffer box : boxes(meta.slice(), "iinf")) {
          readPictures(box, pictures);
        }
        for (ByteBuffer box : boxes(meta.slice(), "iloc")) {
          readLengths(box, lengths);
        }
      }
    } catch (BufferUnderflowException e) {
      return false;
    }
    return pictures.stream().allMatch(id -> lengths.getOrDefault(id, 0L) > 0);
  }

  private static void readPictures(ByteBuffer in, List<Long> pictures) {
    number(in, version(in) == 0 ? 2 : 4);
    // FFmpeg takes every box in here for an item, whatever its type says.
    for (ByteBuffer item : boxes(in, "")) {
      int version = version(item);
      if (version >= 2) {
        long id = number(item, version == 2 ? 2 : 4);
        number(item, 2);
        if (CODED.contains(code(item))) {
          pictures.add(id);
        }
      }
    }
  }

  /** Keeps the shortest extent of each item. */
  private static void readLengths(ByteBuffer in, Map<Long, Long> lengths) {
    int version = version(in);
    int sizes = (int) number(in, 2);
    int idBytes = version < 2 ? 2 : 4;
    for (long items = number(in, idBytes); items > 0; items--) {
      long id = number(in, idBytes);
      // The construction method, the data reference and the base offset.
      number(in, (version == 0 ? 2 : 4) + (sizes >> 4 & 15));
      long extents = number(in, 2);
      lengths.merge(id, extents == 0 ? 0 : Long.MAX_VALUE, Math::min);
      for (; extents > 0; extents--) {
        number(in, (version == 0 ? 0 : sizes & 15) + (sizes >> 12));
        lengths.merge(id, (long) (int) number(in, sizes >> 8 & 15), Math::min);
      }
    }
  }

  /** The contents of the boxes whose type starts so. The last may be cut short. */
  private static List<ByteBuffer> boxes(ByteBuffer in, String wanted) {
    List<ByteBuffer> boxes = new ArrayList<>();
    while (in.remaining() >= 8) {
      long size = number(in, 4);
      String type = code(in);
      long length = size == 1 ? number(in, 8) - 16 : size - 8;
      int held = (int) (length < 0 ? in.remaining() : Math.min(length, in.remaining()));
      if (type.startsWith(wanted)) {
        boxes.add(in.slice(in.position(), held));
      }
      in.position(in.position() + held);
    }
    return boxes;
  }

  /** Reads the version, and passes over the flags. */
  private static int version(ByteBuffer in) {
    return in.getInt() >>> 24;
  }

  private static String code(ByteBuffer in) {
    byte[] letters = new byte[4];
    in.get(letters);
    return new String(letters, ISO_8859_1);
  }

  private static long number(ByteBuffer in, int bytes) {
    long value = 0;
    for (int i = 0; i < bytes; i++) {
      value = value << 8 | (in.get() & 255);
    }
    return value;
  }
}
