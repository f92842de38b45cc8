package org.fovea.video;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.fovea.Discrepancy;
import org.fovea.FoveaException;
import org.fovea.FrameDistance;
import org.fovea.SignedPicture;
import org.fovea.Source;
import org.fovea.VideoComparison;
import org.fovea.VideoSignature;
import org.fovea.ffmpeg.LentFrames;
import org.fovea.frames.Moment;
import org.fovea.frames.Sampling;
import org.fovea.input.InputException;
import org.fovea.input.SizeGate;
import org.fovea.pipeline.Pipeline;
import org.fovea.text.Numbers;

/** Checks a transcode against the signatures of its original alone. */
public final class Monitoring {
  /** A transcode at another frame rate may end this many seconds earlier or later. */
  private static final double LENGTH_SLACK = 0.5;

  /** The offset is found from this many frames at the start, and needs at least so many. */
  private static final int OPENING = 300;

  private static final int FEWEST = 12;

  /** An offset must cut the misfit to this share, and by this many gray levels. */
  private static final double BETTER = 0.6;

  private static final double GAIN = 0.1;

  /**
   * A discrepancy must last these seconds, and a freeze longer than a frame of a slow copy does.
   */
  private static final double LASTING = 0.2;

  private static final double LASTING_FROZEN = 0.5;

  private record Signed(Moment moment, SignedPicture picture) {}

  private final VideoSignature original;
  private final Consumer<FrameDistance> frames;
  private final DoubleSummaryStatistics distances = new DoubleSummaryStatistics();
  private final Pairing pairing;
  private final List<Signed> opening = new ArrayList<>();

  /** When each first showed. */
  private final Map<Discrepancy, Double> found = new LinkedHashMap<>();

  private OptionalInt offset = OptionalInt.empty();
  private Optional<Discrepancy> current = Optional.empty();
  private double since;
  private double worstTime;

  private Monitoring(VideoSignature original, Consumer<FrameDistance> frames) {
    this.original = original;
    this.frames = frames;
    pairing = new Pairing(original);
  }

  public static VideoComparison compare(
      Pipeline pipeline, Source copy, VideoSignature original, Consumer<FrameDistance> frames) {
    try {
      SizeGate.upTo(pipeline.options().maxMegapixels()).admit(original.width(), original.height());
    } catch (InputException e) {
      throw new FoveaException(e.about("the signatures' frames"), e);
    }
    return new Monitoring(original, frames).run(pipeline, copy);
  }

  private VideoComparison run(Pipeline pipeline, Source copy) {
    Signing signing =
        new Signing(
            pipeline,
            original.options(),
            original.gists().isEmpty() ? LentFrames.Form.FROM_SCALER : LentFrames.Form.STORED,
            original.width(),
            original.height(),
            (moment, frame, width, height) -> take(new Signed(moment, frame)));
    VideoPass.Outcome outcome = signing.run(copy);
    align();
    boolean any = distances.getCount() > 0;
    return new VideoComparison(
        signing.result(
            copy,
            outcome,
            Optional.of(distances.getAverage()).filter(mean -> any),
            flaws(outcome.end())),
        distances.getCount(),
        any ? OptionalDouble.of(distances.getMax()) : OptionalDouble.empty(),
        any ? OptionalDouble.of(worstTime) : OptionalDouble.empty(),
        offset);
  }

  private String flaws(double end) {
    List<String> flaws = new ArrayList<>();
    found.forEach(
        (kind, time) -> flaws.add("at " + Numbers.rounded(time, 2) + " s " + kind.sentence()));
    int late = offset.orElse(0);
    if (late != 0) {
      flaws.add(
          "it is "
              + Math.abs(late)
              + (Math.abs(late) == 1 ? " frame " : " frames ")
              + (late > 0 ? "late" : "early"));
    }
    if (Math.abs(end - pairing.end()) > LENGTH_SLACK) {
      flaws.add(
          "it lasts "
              + Numbers.rounded(end, 2)
              + " s, and its original "
              + Numbers.rounded(pairing.end(), 2)
              + " s");
    }
    return String.join("; ", flaws);
  }

  private void take(Signed frame) {
    if (offset.isPresent() || original.gists().isEmpty()) {
      pair(frame);
      return;
    }
    opening.add(frame);
    if (opening.size() == OPENING) {
      align();
    }
  }

  private void align() {
    if (opening.isEmpty()) {
      return;
    }
    double[] misfits =
        IntStream.rangeClosed(-OPENING / 2, OPENING / 2).mapToDouble(this::misfit).toArray();
    int best =
        IntStream.range(0, misfits.length)
            .boxed()
            .min(Comparator.comparingDouble(i -> misfits[i]))
            .orElseThrow();
    int late = best - OPENING / 2;
    // A change of frame rate moves frames a little, and that is no offset.
    double period = opening.get(opening.size() - 1).moment.time() / Math.max(1, opening.size() - 1);
    double ratio = period / pairing.period();
    boolean real =
        misfits[best] < Math.min(BETTER * misfit(0), misfit(0) - GAIN)
            && Math.abs(late) > (Math.abs(ratio - 1) > 0.02 ? 2 * Math.max(1, ratio) : 0)
            && agrees(late);
    offset = OptionalInt.of(real ? late : 0);
    opening.forEach(this::pair);
    opening.clear();
  }

  /** A frozen or foreign copy fits best somewhere too. */
  private boolean agrees(int late) {
    double shift = late * pairing.period();
    Map<Boolean, Long> counts =
        opening.stream()
            .filter(
                frame -> frame.moment.time() > shift && frame.moment.time() - shift < pairing.end())
            .collect(
                Collectors.partitioningBy(
                    frame ->
                        pairing
                            .discrepancy(frame.moment.time() - shift, frame.picture.gist())
                            .isEmpty(),
                    Collectors.counting()));
    return counts.getOrDefault(true, 0L) > 3 * counts.getOrDefault(false, 0L);
  }

  /** Of the opening, if the copy is so many frames late; infinite if too little overlaps. */
  private double misfit(int late) {
    DoubleSummaryStatistics all =
        opening.stream()
            .flatMapToDouble(
                frame ->
                    pairing
                        .misfit(frame.moment.time() - late * pairing.period(), frame.picture.gist())
                        .stream())
            .summaryStatistics();
    return all.getCount() < Math.max(FEWEST, opening.size() / 2)
        ? Double.POSITIVE_INFINITY
        : all.getAverage();
  }

  private void pair(Signed frame) {
    double time = frame.moment.time();
    double then = time - offset.orElse(0) * pairing.period();
    OptionalDouble distance = pairing.distance(then, frame.picture.signature());
    if (distance.isPresent()) {
      worstTime = distance.getAsDouble() > distances.getMax() ? time : worstTime;
      distances.accept(distance.getAsDouble());
      note(time, pairing.discrepancy(then, frame.picture.gist()));
    }
    frames.accept(new FrameDistance(frame.moment.index(), time, distance));
  }

  private void note(double time, Optional<Discrepancy> now) {
    since = now.equals(current) ? since : time;
    current = now;
    now.filter(
            kind ->
                time - since + Sampling.SLACK
                    >= (kind == Discrepancy.FROZEN ? LASTING_FROZEN : LASTING))
        .ifPresent(kind -> found.putIfAbsent(kind, since));
  }
}
