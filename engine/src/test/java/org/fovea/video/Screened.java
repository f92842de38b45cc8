package org.fovea.video;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.fovea.Fault;
import org.fovea.Fixtures;
import org.fovea.FrameResult;
import org.fovea.Metric;
import org.fovea.Model;
import org.fovea.Picture;
import org.fovea.ScreenListener;
import org.fovea.ScreenOptions;
import org.fovea.Segment;
import org.fovea.Shot;
import org.fovea.Source;
import org.fovea.VideoResult;

/** All that a screening with the default model gave. */
record Screened(
    VideoResult result, List<FrameResult> frames, List<Shot> shots, List<Picture> bestFrames) {
  static Screened of(Path file) {
    return of(Source.of(file));
  }

  static Screened of(Reel reel) {
    return of(reel.toSource());
  }

  static Screened of(Source source) {
    return of(source, ScreenOptions.defaults());
  }

  static Screened of(Source source, ScreenOptions options) {
    List<FrameResult> frames = new ArrayList<>();
    List<Shot> shots = new ArrayList<>();
    List<Picture> pictures = new ArrayList<>();
    ScreenListener listener =
        new ScreenListener() {
          @Override
          public void frame(FrameResult frame) {
            frames.add(frame);
          }

          @Override
          public void shot(Shot shot, Optional<Picture> best) {
            shots.add(shot);
            best.ifPresent(pictures::add);
          }
        };
    return new Screened(
        Fixtures.ENGINE.screen(source, Model.shipped(Metric.FUSED), options, listener),
        frames,
        shots,
        pictures);
  }

  /** Checks that it has one segment, which is this fault, to within 0.2 s. */
  Segment hasOnly(Fault kind, double start, double end) {
    assertThat(result.segments()).as(result.path()).hasSize(1).isEqualTo(result.faults());
    Segment found = result.segments().get(0);
    assertThat(found.kind()).as(result.path()).isEqualTo(kind);
    assertThat(Math.max(Math.abs(found.start() - start), Math.abs(found.end() - end)))
        .as(found.toString())
        .isLessThan(0.201);
    return found;
  }

  List<Long> cuts() {
    return shots.stream().skip(1).map(Shot::firstFrame).toList();
  }
}
