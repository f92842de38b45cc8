package org.fovea;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.fovea.duplicates.Duplicates;
import org.fovea.duplicates.PerceptualHash;

/**
 * Applies a {@link Filter} to the results of one run. It holds about 400 bytes a picture. For one
 * thread at a time.
 */
public final class Culling {
  /**
   * What becomes of one picture.
   *
   * @param path as its result has it
   * @param reason empty if it is kept. Otherwise its status, "small", its content, a cause,
   *     "low-score" or "duplicate": the first of these that applies
   * @param duplicateOf the copy that is kept in its place
   */
  public record Decision(String path, String reason, Optional<String> duplicateOf) {
    /** Whether it passed every rule. */
    public boolean kept() {
      return reason.isEmpty();
    }
  }

  /**
   * Compression can raise a score by this many points, as it smooths grain away. So among copies
   * that are this close to the best, detail counts too. Tuned on planted copies of web pictures.
   */
  private static final double CLOSE = 6;

  private static final double POINTS_PER_DOUBLING = 10;

  private record Copy(
      int place, int width, int height, double score, boolean photo, PerceptualHash hash) {
    /** The share of each side that a slight crop keeps. */
    private static final double KEPT = 0.88;

    long pixels() {
      return (long) width * height;
    }

    double merit() {
      return score + POINTS_PER_DOUBLING * Math.log1p(hash.detail()) / Math.log(2);
    }

    /**
     * A slight crop keeps the shape. Screens, pages and drawings of one layout align all too well,
     * so their very sizes must tell of it.
     */
    boolean mayBeCutFrom(Copy whole) {
      double stretch = (double) width * whole.height / height / whole.width;
      return whole.photo
          ? Math.min(stretch, 1 / stretch) >= KEPT
          : pixels() < whole.pixels() && isCut(width, whole.width) && isCut(height, whole.height);
    }

    private static boolean isCut(int side, int whole) {
      return side <= whole && side >= KEPT * whole;
    }
  }

  private final Function<Result<Double>, String> reason;
  private final boolean grouped;
  private final List<Decision> decisions = new ArrayList<>();
  private final List<Copy> copies = new ArrayList<>();

  Culling(Function<Result<Double>, String> reason, boolean grouped) {
    this.reason = reason;
    this.grouped = grouped;
  }

  /**
   * Takes the next picture's result.
   *
   * @throws FoveaException if it was not scored with {@link Filter#scoring}
   */
  public void add(Result<Double> result) {
    Decision decision = new Decision(result.path(), reason.apply(result), Optional.empty());
    if (grouped && decision.kept()) {
      copies.add(
          new Copy(
              decisions.size(),
              result.width(),
              result.height(),
              result.orThrow(),
              result.explanation().flatMap(Explanation::content).orElse(Content.PHOTO)
                  == Content.PHOTO,
              PerceptualHash.parse(
                  result.hash().orElseThrow(() -> Filter.lacks(result, "hash", "hash")))));
    }
    decisions.add(decision);
  }

  /** One for each result so far, in order. Duplicates are found now. */
  public List<Decision> decisions() {
    copies.sort(Comparator.comparingLong(Copy::pixels).thenComparingDouble(Copy::score).reversed());
    int[] leaders =
        Duplicates.leaders(
            copies.stream().map(Copy::hash).toList(),
            (part, whole) -> copies.get(part).mayBeCutFrom(copies.get(whole)));
    Map<Integer, List<Copy>> groups = new HashMap<>();
    for (int i = 0; i < leaders.length; i++) {
      if (leaders[i] != i) {
        groups
            .computeIfAbsent(leaders[i], leader -> new ArrayList<>(List.of(copies.get(leader))))
            .add(copies.get(i));
      }
    }
    List<Decision> all = new ArrayList<>(decisions);
    for (List<Copy> group : groups.values()) {
      int best = best(group).place;
      Optional<String> kept = Optional.of(all.get(best).path);
      group.stream()
          .filter(copy -> copy.place != best)
          .forEach(
              copy ->
                  all.set(copy.place, new Decision(all.get(copy.place).path, "duplicate", kept)));
    }
    return Collections.unmodifiableList(all);
  }

  /** Of copies in the order of their sizes, and then of their scores. */
  private static Copy best(List<Copy> group) {
    Copy first = group.get(0);
    return group.stream()
        .takeWhile(copy -> copy.pixels() == first.pixels() && copy.score >= first.score - CLOSE)
        .max(Comparator.comparingDouble(Copy::merit))
        .orElseThrow();
  }
}
