package org.fovea.metric;

import java.util.Map;
import org.fovea.text.Numbers;

/** The scale that a model scores on. */
public record ScoreRange(double low, double high, boolean higherIsBetter) {
  /** The share of the range at each end in which scores are squeezed. */
  private static final double MARGIN = 0.05;

  /** Keeps a prediction in range. Unlike a clamp, this keeps the order of the extreme ones. */
  public double limit(double score) {
    double margin = MARGIN * (high - low);
    if (score < low + margin) {
      return low + margin * margin / (low + 2 * margin - score);
    }
    return score > high - margin ? high - margin * margin / (score - high + 2 * margin) : score;
  }

  /** A score's place in the range, from 0 at the worst end to 100 at the best. */
  public double goodness(double score) {
    return 100 * (higherIsBetter ? score - low : high - score) / (high - low);
  }

  public void store(Map<String, String> card) {
    card.put("lowest", Numbers.plain(low));
    card.put("highest", Numbers.plain(high));
    card.put("better", higherIsBetter ? "higher" : "lower");
  }

  static ScoreRange load(Map<String, String> card) {
    return new ScoreRange(
        Double.parseDouble(card.getOrDefault("lowest", "")),
        Double.parseDouble(card.getOrDefault("highest", "")),
        "higher".equals(card.get("better")));
  }
}
