package org.fovea.image;

import static org.fovea.image.Decoding.pick;
import static org.fovea.image.Written.HEIGHT;
import static org.fovea.image.Written.WIDTH;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.ToLongBiFunction;
import java.util.stream.LongStream;
import org.fovea.pixels.Orientation;

/** Writes TIFF files of the scene's size in the layouts that the standard allows. */
final class TiffWriter {
  final Map<Integer, long[]> tags = new TreeMap<>();
  ByteOrder order = ByteOrder.LITTLE_ENDIAN;
  boolean big;
  boolean planar;
  int bands = 3;
  int bits = 8;
  int compression = 1;
  int predictor = 1;
  int tileWidth;
  int chunkHeight = HEIGHT;

  TiffWriter with(int tag, long... values) {
    tags.put(tag, values);
    return this;
  }

  /** The scene as plain RGB. */
  byte[] scene() {
    return write((pixel, band) -> Written.sample(pixel, band, (1L << bits) - 1));
  }

  static Written random(Random random) {
    TiffWriter tiff = new TiffWriter();
    int photometric = pick(random, 0, 1, 2, 2, 3, 5);
    boolean floating = photometric <= 2 && random.nextInt(5) == 0;
    tiff.bits =
        floating
            ? pick(random, 32, 64)
            : photometric == 3
                ? pick(random, 1, 2, 4, 8)
                : pick(random, 1, 2, 4, 8, 8, 10, 12, 14, 16, 16, 24, 32);
    int colours = photometric == 2 ? 3 : photometric == 5 ? 4 : 1;
    long[] extras =
        pick(
            random,
            new long[0],
            new long[0],
            new long[] {0},
            new long[] {1},
            new long[] {2},
            new long[] {0, 2, 0});
    tiff.bands = colours + extras.length;
    tiff.order = pick(random, ByteOrder.LITTLE_ENDIAN, ByteOrder.BIG_ENDIAN);
    tiff.big = random.nextBoolean();
    tiff.planar = random.nextBoolean();
    tiff.compression = pick(random, 1, 5, 8, 32946, 32773);
    if (List.of(5, 8).contains(tiff.compression) && tiff.bits % 8 == 0 && random.nextBoolean()) {
      tiff.predictor = floating ? pick(random, 2, 3) : 2;
    }
    tiff.tileWidth = pick(random, 0, 0, 16, 48);
    tiff.chunkHeight = tiff.tileWidth > 0 ? pick(random, 16, 32) : pick(random, 1, 7, HEIGHT, 1000);
    int turn = 1 + random.nextInt(8);
    tiff.with(262, photometric)
        .with(274, turn)
        .with(266, pick(random, 1, 1, 2))
        .with(339, floating ? 3 : 1);
    if (extras.length > 0) {
      tiff.with(338, extras);
    }
    long full = floating ? 255 : (1L << tiff.bits) - 1;
    long peak = tiff.bits == 16 && random.nextBoolean() ? pick(random, 1023, 4000, 4095) : full;
    if (peak != full) {
      tiff.with(281, peak);
    }
    int size = 1 << Math.min(8, tiff.bits);
    if (photometric == 3) {
      tiff.with(
          320,
          LongStream.range(0, 3L * size)
              .map(i -> 257L * Decoding.channel(Written.entry((int) i % size), (int) i / size))
              .toArray());
    }
    boolean alpha = Arrays.stream(extras).anyMatch(kind -> kind != 0);
    boolean multiplied = extras.length == 1 && extras[0] == 1;
    if (multiplied && photometric == 3) {
      tiff.with(338, 2);
    }
    byte[] file =
        tiff.write(
            (pixel, band) -> {
              long value;
              if (band >= colours) {
                value = extras[band - colours] == 0 ? pixel % 2 : Written.isClear(pixel) ? 0 : peak;
              } else {
                long light =
                    band == 3 ? peak : Written.sample(pixel, colours == 1 ? 1 : band, peak);
                value = photometric == 0 || photometric == 5 ? peak - light : light;
                value = multiplied && Written.isClear(pixel) ? 0 : value;
              }
              return !floating
                  ? value
                  : tiff.bits == 32
                      ? Float.floatToIntBits(value / 255f)
                      : Double.doubleToLongBits(value / 255.0);
            });
    String layout =
        "TIFF of model %d, %d bits up to %d, extras %s, compression %d and %d, planar %b, %dx%d"
            .formatted(
                photometric,
                tiff.bits,
                peak,
                Arrays.toString(extras),
                tiff.compression,
                tiff.predictor,
                tiff.planar,
                tiff.tileWidth,
                tiff.chunkHeight);
    return new Written(
        layout,
        file,
        Orientation.ofExif(turn)
            .apply(
                Written.picture(
                    i ->
                        photometric == 3
                            ? Written.entry((int) Written.sample(i, 1, peak))
                            : Written.held(i, colours == 1, peak),
                    alpha)));
  }

  /** A file with this sample for each pixel and band. Tags that were set are left as they are. */
  byte[] write(ToLongBiFunction<Integer, Integer> sample) {
    ByteBuffer out = ByteBuffer.allocate(1 << 21).order(order).position(16);
    List<Long> offsets = new ArrayList<>();
    List<Long> lengths = new ArrayList<>();
    for (int plane = 0; plane < (planar ? bands : 1); plane++) {
      for (int top = 0; top < HEIGHT; top += chunkHeight) {
        for (int left = 0; left < WIDTH; left += tileWidth > 0 ? tileWidth : WIDTH) {
          byte[] chunk = chunk(sample, plane, left, top);
          offsets.add((long) out.position());
          lengths.add((long) chunk.length);
          out.put(chunk);
        }
      }
    }
    Map<Integer, long[]> all = new TreeMap<>(tags);
    Map.of(
            256,
            WIDTH,
            257,
            HEIGHT,
            259,
            compression,
            262,
            2,
            277,
            bands,
            284,
            planar ? 2 : 1,
            317,
            predictor,
            tileWidth > 0 ? 323 : 278,
            chunkHeight)
        .forEach((tag, value) -> all.putIfAbsent(tag, new long[] {value}));
    all.putIfAbsent(258, LongStream.generate(() -> bits).limit(bands).toArray());
    if (tileWidth > 0) {
      all.put(322, new long[] {tileWidth});
    }
    all.put(tileWidth > 0 ? 324 : 273, offsets.stream().mapToLong(Long::longValue).toArray());
    all.put(tileWidth > 0 ? 325 : 279, lengths.stream().mapToLong(Long::longValue).toArray());
    return finish(out, all);
  }

  private byte[] finish(ByteBuffer out, Map<Integer, long[]> all) {
    int word = big ? 8 : 4;
    ByteBuffer entries = ByteBuffer.allocate(4096).order(order);
    put(entries, all.size(), big ? 8 : 2);
    all.forEach(
        (tag, values) -> {
          int size = tag == 34675 ? 1 : Arrays.stream(values).allMatch(v -> v < 65536) ? 2 : word;
          entries
              .putShort(tag.shortValue())
              .putShort((short) (size == 1 ? 7 : size == 2 ? 3 : big ? 16 : 4));
          put(entries, values.length, word);
          int end = entries.position() + word;
          boolean inline = values.length * size <= word;
          if (!inline) {
            put(entries, out.position(), word);
          }
          Arrays.stream(values).forEach(value -> put(inline ? entries : out, value, size));
          entries.position(end);
        });
    int directory = out.position();
    out.put(entries.array(), 0, entries.position() + word);
    int end = out.position();
    out.position(0).put(Decoding.latin(order == ByteOrder.BIG_ENDIAN ? "MM" : "II"));
    out.putShort((short) (big ? 43 : 42));
    if (big) {
      out.putShort((short) 8).putShort((short) 0);
    }
    put(out, directory, word);
    return Arrays.copyOf(out.array(), end);
  }

  private static void put(ByteBuffer out, long value, int size) {
    for (int i = 0; i < size; i++) {
      out.put((byte) (value >> 8 * (out.order() == ByteOrder.BIG_ENDIAN ? size - 1 - i : i)));
    }
  }

  private byte[] chunk(ToLongBiFunction<Integer, Integer> sample, int plane, int left, int top) {
    int step = planar ? 1 : bands;
    ByteArrayOutputStream rows = new ByteArrayOutputStream();
    for (int y = top;
        y < (tileWidth > 0 ? top + chunkHeight : Math.min(HEIGHT, top + chunkHeight));
        y++) {
      long[] row = new long[step * (tileWidth > 0 ? tileWidth : WIDTH)];
      for (int i = 0; i < row.length && left + i / step < WIDTH && y < HEIGHT; i++) {
        row[i] = sample.applyAsLong(y * WIDTH + left + i / step, plane + i % step);
      }
      rows.writeBytes(compression == 32773 ? packBits(row(row, step)) : row(row, step));
    }
    byte[] packed =
        switch (compression) {
          case 5 -> lzw(rows.toByteArray());
          case 8, 32946 -> PngWriter.deflated(rows.toByteArray());
          default -> rows.toByteArray();
        };
    for (int i = 0; i < packed.length && tags.getOrDefault(266, new long[1])[0] == 2; i++) {
      packed[i] = (byte) (Integer.reverse(packed[i]) >>> 24);
    }
    return packed;
  }

  private byte[] row(long[] samples, int step) {
    for (int i = samples.length - 1; i >= step && predictor == 2; i--) {
      samples[i] -= samples[i - step];
    }
    byte[] bytes = Decoding.packed(samples, bits);
    byte[] stored = bytes.clone();
    int size = bits / 8;
    for (int i = 0; i < bytes.length && bits % 8 == 0; i++) {
      if (predictor == 3) {
        stored[i % size * samples.length + i / size] = bytes[i];
      } else if (order == ByteOrder.LITTLE_ENDIAN) {
        stored[i / size * size + size - 1 - i % size] = bytes[i];
      }
    }
    for (int i = stored.length - 1; i >= step && predictor == 3; i--) {
      stored[i] -= stored[i - step];
    }
    return stored;
  }

  private static byte[] packBits(byte[] row) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    for (int at = 0; at < row.length; ) {
      int run = 1;
      while (at + run < row.length && run < 128 && row[at + run] == row[at]) {
        run++;
      }
      int count = run > 1 ? run : Math.min(3, row.length - at);
      out.write(run > 1 ? 1 - run : count - 1);
      out.write(row, at, run > 1 ? 1 : count);
      at += count;
    }
    return out.toByteArray();
  }

  private static byte[] lzw(byte[] data) {
    LongStream.Builder bits = LongStream.builder();
    Map<Integer, Integer> table = new HashMap<>();
    code(bits, 256, 0);
    int string = data[0] & 255;
    for (int i = 1; i < data.length; i++) {
      int longer = string << 8 | (data[i] & 255);
      if (table.containsKey(longer)) {
        string = table.get(longer);
        continue;
      }
      code(bits, string, table.size());
      table.put(longer, 258 + table.size());
      string = data[i] & 255;
      if (258 + table.size() == 4094) {
        code(bits, 256, table.size());
        table.clear();
      }
    }
    code(bits, string, table.size());
    code(bits, 257, table.size() + 1);
    return Decoding.packed(bits.build().toArray(), 1);
  }

  private static void code(LongStream.Builder bits, int code, int entries) {
    for (int bit = 31 - Integer.numberOfLeadingZeros(258 + entries); bit >= 0; bit--) {
      bits.add(code >> bit & 1);
    }
  }
}
