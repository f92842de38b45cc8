package org.fovea.video.screening;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import org.fovea.Content;
import org.fovea.Explanation;
import org.fovea.Fault;
import org.fovea.Picture;
import org.fovea.ScreenOptions;
import org.fovea.frames.Coding;
import org.fovea.frames.Moment;
import org.fovea.video.symptoms.Detail;
import org.fovea.video.symptoms.Light;
import org.fovea.video.symptoms.Lines;
import org.fovea.video.symptoms.Sketch;
import org.fovea.video.symptoms.Symptoms;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ResolverTest {
  /**
   * Frames of a coarse random picture that moves, stands still, turns black or is struck, by turns.
   */
  private static List<Frame> frames(Random random) {
    List<Frame> frames = new ArrayList<>();
    int[] scene = random.ints(400).toArray();
    Explanation nothing = new Explanation(Set.of(), Map.of(), Optional.of(Content.PHOTO));
    for (int state = 0, left = 0, shift = 0; frames.size() < 500; left--) {
      state = left > 0 ? state : random.nextInt(4);
      left = left > 0 ? left : 1 + random.nextInt(state == 3 ? 4 : 45);
      shift += state == 0 ? 1 : 0;
      int[] pixels = new int[64 * 36];
      for (int i = 0; state != 2 && i < pixels.length; i++) {
        pixels[i] =
            state == 3 && i % 64 < 30
                ? 0xFF00FF
                : scene[(i / 256 * 37 + (i % 64 + shift) / 4) % scene.length];
      }
      Symptoms symptoms =
          new Symptoms(
              new Light(state == 2 ? 0 : 200, 50, 0),
              new Detail(1, false, 1, 100),
              nothing,
              new float[] {1},
              0,
              new Lines(0, 0),
              false);
      Look look =
          new Look(
              Sketch.of(Picture.ofRgb(pixels, 64, 36)),
              symptoms,
              Optional.of(new Look.Score(60, 60)),
              Optional.empty());
      int index = frames.size();
      frames.add(
          Frame.after(
              index == 0 ? null : frames.get(index - 1),
              new Moment(index, index / 25.0),
              new Coding(false, Double.NaN),
              look,
              ScreenOptions.defaults()));
    }
    return frames;
  }

  private static List<Verdict> verdicts(List<Frame> frames, Random order) {
    List<Detector> detectors = new ArrayList<>(Resolver.detectors(ScreenOptions.defaults()));
    Collections.shuffle(detectors, order);
    List<Verdict> verdicts = new ArrayList<>();
    Resolver resolver = new Resolver(detectors, verdicts::add);
    frames.forEach(resolver::add);
    resolver.finish(new Moment(frames.size(), frames.size() / 25.0));
    return verdicts;
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void everyFrameGetsOneVerdictWhateverTheOrderOfTheDetectors(int seed) {
    Random random = new Random(seed);
    List<Frame> frames = frames(random);
    List<Verdict> verdicts = verdicts(frames, random);
    assertThat(verdicts).extracting(Verdict::frame).isEqualTo(frames);
    assertThat(verdicts)
        .anyMatch(verdict -> verdict.has(Fault.BLACK))
        .isEqualTo(verdicts(frames, random));
  }
}
