package org.fovea.image;

import static org.fovea.image.Decoding.pick;
import static org.fovea.image.Written.HEIGHT;
import static org.fovea.image.Written.WIDTH;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Writes the scene as BMP and PNM files in the layouts that those allow. */
final class BitmapWriter {
  private BitmapWriter() {}

  static Written pnm(Random random) {
    int kind = 1 + random.nextInt(6);
    boolean bitmap = kind % 3 == 1;
    int bands = kind % 3 == 0 ? 3 : 1;
    int peak = bitmap ? 1 : pick(random, 1, 15, 85, 255, 256, 1023, 40000, 65535);
    String gap = pick(random, " ", "\n", "\t\r\n", " # a remark, 12\n");
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.writeBytes(
        Decoding.latin(
            "P" + kind + gap + WIDTH + gap + HEIGHT + (bitmap ? "" : gap + peak) + "\n"));
    for (int y = 0; y < HEIGHT; y++) {
      int first = y * WIDTH;
      long[] row =
          IntStream.range(0, WIDTH * bands)
              .mapToLong(i -> Written.sample(first + i / bands, bands == 1 ? 1 : i % 3, peak))
              .map(light -> bitmap ? 1 - light : light)
              .toArray();
      out.writeBytes(
          kind > 3
              ? Decoding.packed(row, bitmap ? 1 : peak > 255 ? 16 : 8)
              : Decoding.latin(
                  Arrays.stream(row)
                      .mapToObj(String::valueOf)
                      .collect(Collectors.joining(bitmap ? "" : " ", "", "\n"))));
    }
    return new Written(
        "P" + kind + " up to " + peak,
        out.toByteArray(),
        Written.picture(i -> Written.held(i, bands == 1, peak), false));
  }

  static Written bmp(Random random) {
    int header = pick(random, 12, 16, 40, 40, 56, 64, 108, 124);
    boolean windows = header >= 40 && header != 64;
    int bits = windows ? pick(random, 1, 4, 8, 16, 24, 32, 32) : pick(random, 1, 4, 8, 24);
    boolean special = header >= 40 && bits != 1 && bits != 24 && random.nextBoolean();
    boolean runs = special && bits <= 8;
    boolean topDown = windows && !runs && random.nextBoolean();
    int[] masks =
        bits == 16 ? new int[] {0x7C00, 0x3E0, 0x1F, 0} : new int[] {0xFF0000, 0xFF00, 0xFF, 0};
    if (special && bits == 16) {
      masks =
          pick(random, new int[] {0xF800, 0x7E0, 0x1F, 0}, new int[] {0xF, 0xF0, 0xF00, 0xF000});
    } else if (special && bits == 32) {
      masks =
          pick(
              random,
              new int[] {0xFF000000, 0xFF0000, 0xFF00, 0xFF},
              new int[] {0x3FF, 0xFFC00, 0x3FF00000, 0xC0000000},
              new int[] {0xFF0000, 0xFF00, 0xFF, 0xFF000000},
              new int[] {0xFF, 0xFF00, 0xFF0000, 0});
    }
    int method = !special ? 0 : runs ? (bits == 8 ? 1 : 2) : header == 40 && masks[3] != 0 ? 6 : 3;
    ByteBuffer out = ByteBuffer.allocate(1 << 14).order(ByteOrder.LITTLE_ENDIAN);
    out.put(Decoding.latin("BM")).position(14).putInt(header);
    if (header == 12) {
      out.putShort((short) WIDTH).putShort((short) HEIGHT);
    } else {
      out.putInt(WIDTH).putInt(topDown ? -HEIGHT : HEIGHT);
    }
    out.putShort((short) 1)
        .putShort((short) bits)
        .putInt(method)
        .position(14 + Math.min(header, 40));
    for (int i = 0; method >= 3 && i < (method == 6 || header > 40 ? 4 : 3); i++) {
      out.putInt(masks[i]);
    }
    out.position(Math.max(out.position(), 14 + header));
    for (int i = 0; bits <= 8 && i < 1 << bits; i++) {
      out.putInt(Written.entry(i)).position(out.position() - (header == 12 ? 1 : 0));
    }
    out.putInt(10, out.position());
    for (int y = 0; y < HEIGHT; y++) {
      long[] row = new long[WIDTH];
      for (int x = 0; x < WIDTH; x++) {
        int pixel = (topDown ? y : HEIGHT - 1 - y) * WIDTH + x;
        row[x] = bits <= 8 ? Written.sample(pixel, 1, (1 << bits) - 1) : masked(pixel, masks);
        row[x] = bits <= 8 ? row[x] : Long.reverseBytes(row[x]) >>> (64 - bits);
      }
      byte[] bytes = runs ? runs(row, bits, random) : Decoding.packed(row, bits);
      out.put(Arrays.copyOf(bytes, runs ? bytes.length : (bytes.length + 3) / 4 * 4));
    }
    out.put(runs ? new byte[] {0, 1} : new byte[0]);
    int[] used = masks;
    return new Written(
        "BMP with header %d, %d bits, method %d, red %x".formatted(header, bits, method, masks[0]),
        Arrays.copyOf(out.array(), out.position()),
        Written.picture(
            i ->
                bits <= 8
                    ? Written.entry((int) Written.sample(i, 1, (1 << bits) - 1))
                    : IntStream.range(0, 3)
                        .map(c -> Written.held(i, false, peak(used[c])) & 0xFF0000 >> 8 * c)
                        .sum(),
            masks[3] != 0));
  }

  private static long peak(int mask) {
    return (1L << Integer.bitCount(mask)) - 1;
  }

  private static long masked(int pixel, int[] masks) {
    return IntStream.range(0, 3)
            .mapToLong(
                c ->
                    Written.sample(pixel, c, peak(masks[c]))
                        << Integer.numberOfTrailingZeros(masks[c]))
            .sum()
        | (Written.isClear(pixel) ? 0 : Integer.toUnsignedLong(masks[3]));
  }

  private static byte[] runs(long[] row, int bits, Random random) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    for (int x = 0; x < row.length; ) {
      int count = Math.min(row.length - x, random.nextInt(8));
      if (count >= 3) {
        byte[] literal = Decoding.packed(Arrays.copyOfRange(row, x, x + count), bits);
        out.writeBytes(new byte[] {0, (byte) count});
        out.writeBytes(Arrays.copyOf(literal, (literal.length + 1) / 2 * 2));
      } else {
        long value = row[x];
        count = (int) Arrays.stream(row, x, row.length).takeWhile(next -> next == value).count();
        out.write(count);
        out.writeBytes(
            Decoding.packed(LongStream.generate(() -> value).limit(8 / bits).toArray(), bits));
      }
      x += count;
    }
    out.writeBytes(new byte[2]);
    return out.toByteArray();
  }
}
