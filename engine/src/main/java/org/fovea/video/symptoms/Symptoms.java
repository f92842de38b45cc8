package org.fovea.video.symptoms;

import java.util.List;
import org.fovea.Cause;
import org.fovea.Explanation;
import org.fovea.kernels.Pending;
import org.fovea.metric.Causes;
import org.fovea.metric.ShippedModels;
import org.fovea.metric.tiles.TileMaps;
import org.fovea.models.algebra.Vectors;
import org.fovea.stages.Reframing;
import org.fovea.stages.Stages;

/**
 * What one frame shows of each fault, {@linkplain Overlay overlays} aside.
 *
 * @param network what the default network makes of it
 * @param features its description of the frame, which motion hardly changes
 * @param starvation from 0 to 1: how like those of a starved codec the features are
 * @param bars whether it is a pattern of colour bars
 */
@SuppressWarnings("ArrayRecordComponent")
public record Symptoms(
    Light light,
    Detail detail,
    Explanation network,
    float[] features,
    double starvation,
    Lines lines,
    boolean bars) {
  /** A smaller frame is mirrored out to this side, so that it has enough tiles. */
  public static final int SIDE = 96;

  /** Asks for the frame's tiles at once, and for the rest when the result is wanted. */
  public static Pending<Symptoms> of(Stages frame, Sketch sketch, Causes causes) {
    Stages seen = frame.view(new Reframing.Watched(SIDE));
    return Pending.all(List.of(seen.tiles(0), seen.tiles(1)))
        .map(
            tiles -> {
              int columns = tiles.get(0).columns();
              TileMaps fine = new TileMaps(tiles.get(0));
              Overlay overlay = new Overlay(fine, columns, tiles.get(0).rows());
              float[] features = causes.features(frame);
              return new Symptoms(
                  Light.of(fine, overlay),
                  Detail.of(fine, new TileMaps(tiles.get(1)), overlay),
                  causes.of(frame),
                  features,
                  starvation(features),
                  Lines.of(fine, overlay, columns),
                  ColourBars.fill(sketch));
            });
  }

  /** The model learned to give a fed codec's frames 100, and a starved one's 0. */
  private static double starvation(float[] features) {
    return 1 - ShippedModels.read("starvation").score(features) / 100;
  }

  /** The network's log-odds of a cause: 0 where it is undecided. */
  public double odds(Cause cause) {
    double strength = network.strengths().getOrDefault(cause, 0.0);
    return Math.log((strength + 1e-12) / (1 - strength + 1e-12));
  }

  /** How unlike another frame it is to the network: 1 less the cosine of their features. */
  public double novelty(Symptoms other) {
    return 1
        - Vectors.dot(features, other.features)
            / Math.sqrt(
                Vectors.dot(features, features) * Vectors.dot(other.features, other.features)
                    + Double.MIN_NORMAL);
  }
}
