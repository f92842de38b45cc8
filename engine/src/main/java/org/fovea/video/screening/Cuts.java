package org.fovea.video.screening;

import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Tells hard cuts: one step that motion explains far less well than it does the steps around. */
final class Cuts extends Windowed<Continuity> {
  /** The frames on either side; a cartoon may show each drawing three times. */
  static final int NEIGHBOURS = 3;

  Cuts() {
    super(NEIGHBOURS, NEIGHBOURS);
  }

  @Override
  Continuity keep(Frame frame) {
    return frame.link();
  }

  @Override
  Optional<Sign> judge(List<Continuity> links, int at) {
    return Optional.of(Sign.CUT).filter(any -> isCut(links, at));
  }

  /**
   * The weights are a logistic regression's, on the 143 cuts of eight joined films and ten real
   * clips, shaky ones among them. Under a steady camera, a much smaller jump is a cut too.
   */
  static boolean isCut(List<Continuity> links, int at) {
    Continuity link = links.get(at);
    if (link.step() < 5) {
      return false;
    }
    // A very short shot does not hide the cut that ends it.
    List<Continuity> around =
        IntStream.rangeClosed(
                Math.max(0, at - NEIGHBOURS), Math.min(links.size() - 1, at + NEIGHBOURS))
            .filter(i -> i != at)
            .mapToObj(links::get)
            .filter(other -> !other.isPlainlyAnotherShot())
            .toList();
    double step = most(around, Continuity::step);
    double odds =
        0.2
            + 2.09 * Math.log(link.mismatch() + 0.03)
            - 1.62 * Math.log(most(around, Continuity::mismatch) + 0.03)
            + 2.78 * Math.log(link.step() + 2)
            - 1.3 * Math.log(step + 2)
            + 2.19 * Math.log(link.recolouring() + 0.03)
            - 1.93 * Math.log(most(around, Continuity::recolouring) + 0.03)
            + 3.12 * Math.log(link.novelty() + 0.003);
    return odds > -0.5 || (link.likeness() < 0.9 && link.step() > 5 * step + 5);
  }

  private static double most(List<Continuity> links, ToDoubleFunction<Continuity> measure) {
    return links.stream().mapToDouble(measure).max().orElse(0);
  }
}
