package org.fovea.cli.output;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.fovea.OutputRow;
import org.fovea.VideoFacts;
import org.fovea.VideoResult;
import org.fovea.files.FileNames;
import org.fovea.text.Timecodes;

/**
 * A file of segments or of shots: rows, or a CMX 3600 edit decision list that plays them one after
 * another.
 */
public final class Stretches {
  static final String TITLE = "TITLE: Fovea";

  private static final String FIRST = "01:00:00:00";

  private final RowWriter writer;
  private final boolean edl;

  private int events;
  private double played;

  public Stretches(RowWriter writer, Optional<Path> file) {
    this.writer = writer;
    edl = file.filter(Stretches::isEdl).isPresent();
  }

  public static boolean isEdl(Path file) {
    return FileNames.extension(file).equals("edl");
  }

  /** So that sound footage gives a table with no rows, and not an empty file. */
  public Stretches begin(List<String> columns) {
    if (edl) {
      writer.write(TITLE + "\n");
    } else {
      writer.begin(columns);
    }
    return this;
  }

  /** Takes all the rows of a video. */
  public void add(VideoResult video, List<OutputRow> rows) {
    if (!rows.isEmpty()) {
      writer.release();
    }
    if (!edl) {
      writer.write(rows);
      return;
    }
    double rate = video.facts().map(VideoFacts::frameRate).orElse(1.0);
    for (OutputRow row : rows) {
      boolean dropping = row.text("start_timecode").contains(";");
      Timecodes reel = Timecodes.of(rate, Optional.of(dropping ? "01:00:00;00" : FIRST));
      long frames =
          Math.round(rate * Double.parseDouble(row.text("end")))
              - Math.round(rate * Double.parseDouble(row.text("start")));
      String from = reel.at(played);
      played += frames / rate;
      String kind = row.text("fade").equals("true") ? "fade" : row.text("kind");
      List<String> lines =
          List.of(
              "",
              String.format(
                  Locale.ROOT,
                  "%03d  AX       V     C        %s %s %s %s",
                  ++events,
                  row.text("start_timecode"),
                  row.text("end_timecode"),
                  from,
                  reel.at(played)),
              "* FROM CLIP NAME: "
                  + Table.printable(video.path().replaceFirst("(?s).*[/\\\\]", "")),
              "* COMMENT: " + (kind.isEmpty() ? "score " + row.text("score") : kind),
              "");
      if (row.equals(rows.get(0))) {
        writer.write(dropping ? "FCM: DROP FRAME\n" : "FCM: NON-DROP FRAME\n");
      }
      writer.write(String.join("\n", lines));
    }
  }
}
