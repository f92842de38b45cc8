package org.fovea.video;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.fovea.Discrepancy;
import org.fovea.Gist;
import org.fovea.VideoSignature;
import org.fovea.frames.Sampling;

/**
 * Finds the original of each frame of a copy: the one nearest in time. A change of frame rate may
 * put a frame a little before or after its time, which matters only where there is a cut. There the
 * frame is paired on the side that it resembles.
 */
final class Pairing {
  /** How many frames, of the slower video, a converter may move a frame by. */
  private static final double REACH = 2;

  /** A step of the signature is a cut if it is this many times the usual one nearby. */
  private static final double CUT = 4;

  private static final int NEARBY = 8;

  /** Both videos' times may have been rounded. */
  private static final double SLACK = 4 * Sampling.SLACK;

  private final double[] times;
  private final double[] values;
  private final List<Gist> gists;
  private double previous = Double.NaN;
  private boolean retimed;

  Pairing(VideoSignature original) {
    times = original.times();
    values = original.values();
    gists = original.gists();
  }

  /** When the original's last frame is gone, taking it to stay as long as the one before. */
  double end() {
    return times[times.length - 1] + period(times.length - 1);
  }

  /** Takes each frame of the copy in turn. It has no distance outside the original's time. */
  OptionalDouble distance(double time, double signature) {
    double interval = Double.isNaN(previous) ? 0 : time - previous;
    previous = time;
    if (time < -SLACK || time >= end() - Sampling.SLACK) {
      return OptionalDouble.empty();
    }
    int nearest = nearest(time);
    double period = period(nearest);
    retimed |=
        Math.abs(time - times[nearest]) > SLACK
            || (interval > 0 && Math.abs(interval - period) > SLACK);
    double reach = retimed ? REACH * Math.max(interval, period) : 0;
    int first = nearest(time - reach);
    int last = nearest(time + reach);
    int shotStart =
        IntStream.rangeClosed(first + 1, nearest).filter(this::isCut).max().orElse(first);
    int shotEnd =
        IntStream.rangeClosed(nearest + 1, last).filter(this::isCut).min().orElse(last + 1);
    return IntStream.rangeClosed(first, last)
        .filter(i -> i == nearest || i < shotStart || i >= shotEnd)
        .mapToDouble(i -> Math.abs(signature - values[i]))
        .min();
  }

  /** How a frame differs from its original, unless it agrees with one just beside that. */
  Optional<Discrepancy> discrepancy(double time, Gist gist) {
    int nearest = nearest(time);
    if (gists.isEmpty()) {
      return Optional.empty();
    }
    return gists
        .get(nearest)
        .discrepancy(gist)
        .filter(
            found ->
                found == Discrepancy.FROZEN
                    || gists
                        .subList(Math.max(0, nearest - 2), Math.min(times.length, nearest + 3))
                        .stream()
                        .allMatch(other -> other.discrepancy(gist).isPresent()));
  }

  /** The original's usual seconds from one frame to the next. */
  double period() {
    return (end() - times[0]) / times.length;
  }

  /** The {@link Gist#distance} from the original at a time, if it has that time. */
  OptionalDouble misfit(double time, Gist gist) {
    return time < -SLACK || time >= end()
        ? OptionalDouble.empty()
        : OptionalDouble.of(gists.get(nearest(time)).distance(gist));
  }

  private int nearest(double time) {
    int found = Arrays.binarySearch(times, time);
    int next = found >= 0 ? found : -found - 1;
    return next == times.length
            || (next > 0 && time - times[next - 1] <= times[next] - time + Sampling.SLACK)
        ? next - 1
        : next;
  }

  /** The seconds from the frame before, or for the first, to the frame after. */
  private double period(int frame) {
    int later = Math.max(1, frame);
    return times.length == 1 ? 1 : times[later] - times[later - 1];
  }

  /** Whether this frame begins a shot. */
  private boolean isCut(int frame) {
    double[] steps =
        IntStream.range(Math.max(1, frame - NEARBY), Math.min(values.length, frame + NEARBY + 1))
            .mapToDouble(this::step)
            .sorted()
            .toArray();
    return step(frame) > CUT * steps[steps.length / 2];
  }

  private double step(int frame) {
    return Math.abs(values[frame] - values[frame - 1]);
  }
}
