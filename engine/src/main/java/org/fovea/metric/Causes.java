package org.fovea.metric;

import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.fovea.Cause;
import org.fovea.Content;
import org.fovea.Explanation;
import org.fovea.models.network.Committee;
import org.fovea.pixels.NetworkView;
import org.fovea.pixels.Pictures;
import org.fovea.stages.Stages;
import org.fovea.text.Names;

/**
 * Names what is wrong with a picture, and what kind it is. Its model reads the features of the
 * default metric. The card names the outputs: the logit of each cause, and then of each content.
 */
public final class Causes {
  /** A picture with fewer pixels than a square of this side is tiny: 240×160 is not, 200×150 is. */
  private static final double TINY_SIDE = 192;

  /** So that a picture of half that side is surely tiny, and one of twice it surely not. */
  private static final double TINY_LOGITS_PER_OCTAVE = 6;

  private final Extractor extractor;
  private final Committee committee;

  /**
   * A dark picture with lights in it is a night scene, and needs this much more evidence to be
   * called underexposed. These were chosen on the night scenes of the GB82 set.
   */
  private static final double NIGHT_LOGITS = 3;

  private static final double LIT_SHARE = 0.01;
  private static final int LIT_LEVEL = 200;

  private final List<Cause> causes;
  private final List<Content> contents;

  public Causes(Function<TrainedModel, Extractor> extractors) {
    TrainedModel model = ShippedModels.read("causes");
    extractor = extractors.apply(model);
    committee = (Committee) model.regressor();
    causes = listed(model, "causes", Cause.class);
    contents = listed(model, "contents", Content.class);
  }

  private static <E extends Enum<E>> List<E> listed(TrainedModel model, String key, Class<E> type) {
    return Stream.of(model.card().getOrDefault(key, "").split(",", -1))
        .map(name -> Names.parse(type, name))
        .toList();
  }

  /** What it is judged by. */
  public float[] features(Stages stages) {
    return extractor.extract(stages);
  }

  public Explanation of(Stages stages) {
    double[] logits = committee.outputs(features(stages));
    // Each of these explains a lack of detail, so only the likelier can be true.
    int plain = causes.indexOf(Cause.PLAIN);
    int blurred = causes.indexOf(Cause.BLURRED);
    int weaker = logits[plain] > logits[blurred] ? blurred : plain;
    logits[weaker] -= Math.max(0, Math.max(logits[plain], logits[blurred]));

    logits[causes.indexOf(Cause.DARK)] -=
        NIGHT_LOGITS * Math.min(1, highlights(stages) / LIT_SHARE);

    Map<Cause, Double> strengths = new EnumMap<>(Cause.class);
    for (int i = 0; i < causes.size(); i++) {
      strengths.put(causes.get(i), strength(logits[i]));
    }
    strengths.put(
        Cause.TINY,
        strength(
            TINY_LOGITS_PER_OCTAVE
                * Pictures.octavesUnder(stages.width() * stages.height(), TINY_SIDE)));
    Set<Cause> found = EnumSet.allOf(Cause.class);
    found.removeIf(cause -> strengths.getOrDefault(cause, 0.0) <= 0.5);
    return new Explanation(
        Collections.unmodifiableSet(found),
        Collections.unmodifiableMap(strengths),
        contents.stream()
            .max(
                Comparator.comparingDouble(
                    kind -> logits[causes.size() + contents.indexOf(kind)])));
  }

  /** The share of the picture that is bright in some channel. */
  private static double highlights(Stages stages) {
    int[] view = stages.networkView().pixels();
    int overview = NetworkView.WIDTH * NetworkView.WIDTH;
    int lit = 0;
    for (int i = 0; i < overview; i++) {
      int brightest = Math.max(view[i] & 255, Math.max(view[i] >> 8 & 255, view[i] >> 16 & 255));
      lit += brightest >= LIT_LEVEL ? 1 : 0;
    }
    return (double) lit / overview;
  }

  private static double strength(double logit) {
    return 1 / (1 + StrictMath.exp(-logit));
  }
}
