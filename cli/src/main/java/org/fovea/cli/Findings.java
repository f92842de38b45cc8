package org.fovea.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.fovea.FrameResult;
import org.fovea.Picture;
import org.fovea.ScreenListener;
import org.fovea.Segment;
import org.fovea.Shot;
import org.fovea.VideoResult;
import org.fovea.cli.output.Journal;
import org.fovea.cli.report.VideoPictures;

/** Gathers what is found in one video as it is screened, and moves the progress bar. */
final class Findings implements ScreenListener {
  private final String name;
  private final Terminal terminal;
  private final Optional<Export> export;
  private final Consumer<FrameResult> frames;
  private final VideoPictures pictures;
  private final List<Journal.ListedShot> shots = new ArrayList<>();
  private double seconds;
  private double first = Double.NaN;
  private long count;
  private long unscored;

  Findings(
      String name,
      Terminal terminal,
      Optional<Export> export,
      VideoPictures pictures,
      Consumer<FrameResult> frames) {
    this.name = name;
    this.terminal = terminal;
    this.export = export;
    this.pictures = pictures;
    this.frames = frames;
  }

  Journal.Entry with(VideoResult result) {
    return new Journal.Entry(result, unscored, shots, pictures.of(result));
  }

  @Override
  public void expect(double length) {
    seconds = length;
    terminal.begin("frames of " + name, 0);
  }

  @Override
  public void frame(FrameResult frame) {
    unscored += frame.score().isEmpty() ? 1 : 0;
    frames.accept(frame);
    first = count == 0 ? frame.time() : first;
    if (frame.time() > first) {
      terminal.setTotal(Math.round(seconds * count / (frame.time() - first)));
    }
    count++;
    terminal.step();
  }

  @Override
  public void thumbnail(FrameResult frame, Picture thumbnail) {
    pictures.thumbnail(frame, thumbnail);
  }

  @Override
  public void closeUp(FrameResult frame, Picture crop) {
    pictures.closeUp(frame, crop);
  }

  @Override
  public void segment(Segment segment, Optional<Picture> thumbnail) {
    thumbnail.ifPresent(picture -> pictures.thumbnail(segment, picture));
  }

  @Override
  public void closeUp(Segment segment, Picture crop) {
    pictures.closeUp(segment, crop);
  }

  @Override
  public void shot(Shot shot, Optional<Picture> best) {
    Optional<Path> image =
        export.flatMap(
            folder ->
                best.map(picture -> folder.save(name, shot.best().orElseThrow().index(), picture)));
    shots.add(new Journal.ListedShot(shot, image.map(Path::toString)));
  }
}
