package org.fovea.image;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.bytedeco.ffmpeg.global.avformat.AV_DISPOSITION_DEFAULT;
import static org.bytedeco.ffmpeg.global.avformat.AV_STREAM_GROUP_PARAMS_TILE_GRID;
import static org.bytedeco.ffmpeg.global.avutil.AVMEDIA_TYPE_VIDEO;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.bytedeco.ffmpeg.avcodec.AVCodecParameters;
import org.bytedeco.ffmpeg.avformat.AVFormatContext;
import org.bytedeco.ffmpeg.avformat.AVStreamGroup;
import org.bytedeco.ffmpeg.avformat.AVStreamGroupTileGrid;
import org.fovea.Picture;
import org.fovea.ffmpeg.Demuxer;
import org.fovea.ffmpeg.FrameConverter;
import org.fovea.ffmpeg.FrameDecoder;
import org.fovea.ffmpeg.MediaInput;
import org.fovea.ffmpeg.SideData;

/** HEIC and AVIF through FFmpeg: the primary item, be it one picture or a grid of tiles. */
final class HeifDecoder {
  private static final List<String> ALPHA_MARKS =
      List.of("urn:mpeg:mpegB:cicp:systems:auxiliary:alpha", "urn:mpeg:hevc:2015:auxid:1");

  /** Where one stream's picture goes in an item. */
  private record Tile(int stream, int left, int top) {}

  /** A picture in the file. Its size is after cropping, so tiles may stick out of it. */
  private record Item(
      int width, int height, List<Tile> tiles, Orientation orientation, boolean primary) {}

  private HeifDecoder() {}

  static Picture decode(byte[] bytes, SizeGate gate) throws InputException {
    HeifIndex.check(bytes);
    try (Demuxer demuxer = Demuxer.open(MediaInput.of(bytes))) {
      List<Item> items = items(demuxer.context());
      Item primary =
          items.stream()
              .filter(Item::primary)
              .findFirst()
              .or(() -> items.stream().findFirst())
              .orElseThrow(() -> InputException.unreadable("the HEIF file holds no picture"));
      gate.admit(primary.width, primary.height);
      Map<Item, int[]> canvases = new LinkedHashMap<>();
      int[] pixels = new int[primary.width * primary.height];
      canvases.put(primary, pixels);
      // FFmpeg does not say what an auxiliary item is for. Thumbnails and depth maps are smaller.
      Optional<Item> alpha =
          items.stream()
              .filter(
                  item ->
                      !item.equals(primary)
                          && item.width == primary.width
                          && item.height == primary.height)
              .findFirst()
              .filter(item -> hasAlpha(bytes));
      alpha.ifPresent(item -> canvases.put(item, new int[pixels.length]));
      paint(demuxer, canvases, gate);
      alpha
          .map(canvases::get)
          .ifPresent(
              mask -> Arrays.setAll(pixels, i -> Alpha.overWhite(pixels[i], mask[i] >> 8 & 255)));
      return primary.orientation.apply(Picture.ofRgb(pixels, primary.width, primary.height));
    }
  }

  private static boolean hasAlpha(byte[] bytes) {
    String head = new String(bytes, 0, Math.min(bytes.length, 1 << 16), ISO_8859_1);
    return ALPHA_MARKS.stream().anyMatch(head::contains);
  }

  private static List<Item> items(AVFormatContext context) {
    List<Item> items = new ArrayList<>();
    Set<Integer> tiled = new HashSet<>();
    for (int i = 0; i < context.nb_stream_groups(); i++) {
      AVStreamGroup group = context.stream_groups(i);
      if (group.type() == AV_STREAM_GROUP_PARAMS_TILE_GRID) {
        Item grid = grid(group);
        grid.tiles.forEach(tile -> tiled.add(tile.stream));
        items.add(grid);
      }
    }
    for (int i = 0; i < context.nb_streams(); i++) {
      AVCodecParameters coded = context.streams(i).codecpar();
      if (!tiled.contains(i) && coded.codec_type() == AVMEDIA_TYPE_VIDEO) {
        SideData side = new SideData(coded.coded_side_data(), coded.nb_coded_side_data());
        SideData.Crop crop = side.crop();
        items.add(
            new Item(
                coded.width() - crop.left() - crop.right(),
                coded.height() - crop.top() - crop.bottom(),
                List.of(new Tile(i, -crop.left(), -crop.top())),
                side.orientation(),
                (context.streams(i).disposition() & AV_DISPOSITION_DEFAULT) != 0));
      }
    }
    items.removeIf(item -> item.width < 1 || item.height < 1);
    return items;
  }

  private static Item grid(AVStreamGroup group) {
    AVStreamGroupTileGrid grid = group.params_tile_grid();
    List<Tile> tiles = new ArrayList<>();
    for (int i = 0; i < grid.nb_tiles(); i++) {
      tiles.add(
          new Tile(
              group.streams(grid.offsets_idx(i)).index(),
              grid.offsets_horizontal(i) - grid.horizontal_offset(),
              grid.offsets_vertical(i) - grid.vertical_offset()));
    }
    return new Item(
        grid.width(),
        grid.height(),
        tiles,
        new SideData(grid.coded_side_data(), grid.nb_coded_side_data()).orientation(),
        (group.disposition() & AV_DISPOSITION_DEFAULT) != 0);
  }

  private static void paint(Demuxer demuxer, Map<Item, int[]> canvases, SizeGate gate)
      throws InputException {
    Set<Integer> missing = new HashSet<>();
    canvases.keySet().forEach(item -> item.tiles.forEach(tile -> missing.add(tile.stream)));
    while (!missing.isEmpty() && demuxer.read()) {
      int stream = demuxer.packet().stream_index();
      if (missing.remove(stream)) {
        AVCodecParameters coded = demuxer.context().streams(stream).codecpar();
        gate.admit(coded.width(), coded.height());
        Picture piece = FrameDecoder.decodeStill(coded, demuxer.packet(), FrameConverter.Use.STILL);
        canvases.forEach(
            (item, canvas) ->
                item.tiles.stream()
                    .filter(tile -> tile.stream == stream)
                    .forEach(tile -> place(piece, tile, item, canvas)));
      }
    }
    if (!missing.isEmpty()) {
      throw InputException.unreadable("its HEIF data is cut short");
    }
  }

  private static void place(Picture piece, Tile tile, Item item, int[] canvas) {
    int left = Math.max(0, tile.left);
    int width = Math.min(item.width, tile.left + piece.width()) - left;
    for (int y = Math.max(0, tile.top);
        width > 0 && y < Math.min(item.height, tile.top + piece.height());
        y++) {
      System.arraycopy(
          piece.pixels(),
          (y - tile.top) * piece.width() + left - tile.left,
          canvas,
          y * item.width + left,
          width);
    }
  }
}
