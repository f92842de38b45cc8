package org.fovea.image;

import static org.fovea.image.Decoding.join;
import static org.fovea.image.Decoding.latin;
import static org.fovea.image.PngWriter.numbers;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import org.fovea.ffmpeg.Box;
import org.fovea.ffmpeg.HeifIndex;

/** Builds AVIF files around the coded pictures of the fixtures. The last item is the primary. */
final class HeifWriter {
  static final int WIDTH = 120;
  static final int HEIGHT = 90;

  /** Among an item's properties, stands for the index 0. */
  static final byte[] NO_PROPERTY = new byte[0];

  private final List<byte[]> infos = new ArrayList<>();
  private final List<byte[]> places = new ArrayList<>();
  private final List<byte[]> associations = new ArrayList<>();
  private final List<byte[]> properties = new ArrayList<>();
  private final List<byte[]> links = new ArrayList<>();
  private byte[] data = new byte[0];

  static byte[] box(String type, byte[]... parts) {
    return join(numbers(8 + join(parts).length), latin(type), join(parts));
  }

  static byte[] nclx(int primaries, int transfer, int matrix, boolean full) {
    return box(
        "colr",
        latin("nclx"),
        shorts(primaries, transfer, matrix),
        new byte[] {(byte) (full ? 128 : 0)});
  }

  static byte[] shorts(int... values) {
    return Decoding.packed(Arrays.stream(values).asLongStream().toArray(), 16);
  }

  /** Adds a fixture's item, and returns its number here. */
  int coded(String fixture, long item, byte[]... own) {
    byte[] file = Decoding.fixture(fixture);
    ByteBuffer meta = Box.first(ByteBuffer.wrap(file), "meta").orElseThrow().position(4);
    HeifIndex.Extent at = HeifIndex.read(meta).places().get(item).extents().get(0);
    List<byte[]> all =
        new ArrayList<>(
            List.of(box("ispe", numbers(0, WIDTH, HEIGHT)), box("av1C", numbers(0x81000000))));
    all.addAll(List.of(own));
    return item(
        "av01",
        Arrays.copyOfRange(file, (int) at.offset(), (int) (at.offset() + at.length())),
        all.toArray(new byte[0][]));
  }

  int item(String type, byte[] content, byte[]... own) {
    int id = infos.size() + 1;
    infos.add(box("infe", numbers(2 << 24), shorts(id, 0), latin(type + "\0")));
    if (content.length > 0) {
      places.add(join(shorts(id, 1, 0, 1), numbers(data.length, content.length)));
      data = join(data, content);
    }
    LongStream.Builder indices = LongStream.builder().add(own.length);
    for (byte[] property : own) {
      if (property.length > 0) {
        properties.add(property);
      }
      indices.add(property.length > 0 ? 128 + properties.size() : 0);
    }
    associations.add(join(shorts(id), Decoding.packed(indices.build().toArray(), 8)));
    return id;
  }

  HeifWriter link(String type, int from, int... to) {
    links.add(box(type, shorts(from, to.length), shorts(to)));
    return this;
  }

  byte[] write() {
    return join(
        box("ftyp", latin("avif\0\0\0\0avifmif1")),
        box(
            "meta",
            numbers(0),
            box("hdlr", numbers(0, 0), latin("pict"), new byte[13]),
            box("pitm", numbers(0), shorts(infos.size())),
            box("iloc", numbers(1 << 24), shorts(0x4400, places.size()), all(places)),
            box("iinf", numbers(0), shorts(infos.size()), all(infos)),
            box("iref", numbers(0), all(links)),
            box(
                "iprp",
                box("ipco", all(properties)),
                box("ipma", numbers(0, infos.size()), all(associations))),
            box("idat", data)));
  }

  private static byte[] all(List<byte[]> parts) {
    return join(parts.toArray(new byte[0][]));
  }
}
