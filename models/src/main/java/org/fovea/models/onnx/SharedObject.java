package org.fovea.models.onnx;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Reads what a 64-bit ELF library links. */
final class SharedObject {
  private static final int MAGIC = 0x464C457F;
  private static final int DYNAMIC = 6;
  private static final int NEEDED = 1;

  private SharedObject() {}

  /** The names that the system's loader will look for; none if the file is not such a library. */
  static List<String> needed(Path file) throws IOException {
    try (FileChannel channel = FileChannel.open(file)) {
      ByteBuffer elf =
          channel
              .map(FileChannel.MapMode.READ_ONLY, 0, Math.min(channel.size(), Integer.MAX_VALUE))
              .order(ByteOrder.LITTLE_ENDIAN);
      List<String> names = new ArrayList<>();
      int sections = elf.getInt(0x28);
      int size = elf.getChar(0x3A);
      for (int i = 0; elf.getInt(0) == MAGIC && i < elf.getChar(0x3C); i++) {
        int section = sections + i * size;
        if (elf.getInt(section + 4) == DYNAMIC) {
          int strings = elf.getInt(sections + elf.getInt(section + 0x28) * size + 0x18);
          for (int entry = elf.getInt(section + 0x18); elf.getLong(entry) != 0; entry += 16) {
            if (elf.getLong(entry) == NEEDED) {
              names.add(text(elf, strings + elf.getInt(entry + 8)));
            }
          }
        }
      }
      return names;
    } catch (IndexOutOfBoundsException e) {
      throw new IOException("it is cut short", e);
    }
  }

  private static String text(ByteBuffer bytes, int start) {
    int end = start;
    while (bytes.get(end) != 0) {
      end++;
    }
    return UTF_8.decode(bytes.slice(start, end - start)).toString();
  }
}
