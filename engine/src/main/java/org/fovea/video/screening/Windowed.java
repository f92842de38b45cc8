package org.fovea.video.screening;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.fovea.frames.Moment;

/** A detector that judges each frame among its neighbours, by what it keeps of each. */
abstract class Windowed<T> extends Detector {
  private final double behind;
  private final double ahead;
  private final List<T> window = new ArrayList<>();
  private final List<Double> places = new ArrayList<>();
  private int next;

  /** How far it looks, in the units of {@link #place}. */
  Windowed(double behind, double ahead) {
    this.behind = behind;
    this.ahead = ahead;
  }

  /** Called once for each frame, in order. */
  abstract T keep(Frame frame);

  /** Called once for each frame, in order. Near the video's ends the window is shorter. */
  abstract Optional<Sign> judge(List<T> frames, int at);

  /** Unless this is overridden, frames are counted. */
  double place(Frame frame) {
    return places.isEmpty() ? 0 : places.get(places.size() - 1) + 1;
  }

  @Override
  final void see(Frame frame) {
    double now = place(frame);
    places.add(now);
    window.add(keep(frame));
    while (next < window.size() && now - places.get(next) >= ahead) {
      advance();
    }
  }

  private void advance() {
    while (places.get(next) - places.get(0) > behind) {
      places.remove(0);
      window.remove(0);
      next--;
    }
    evidence().add(judge(window, next++));
  }

  @Override
  final void finish(Moment end) {
    while (next < window.size()) {
      advance();
    }
  }
}
