package org.fovea;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Rules for which pictures of a data set to keep. Each {@code with} method returns a changed copy.
 *
 * <pre>{@code
 * Filter filter = Filter.defaults().withMinScore(40).withBestOfDuplicates(true);
 * Culling culling = filter.cull();
 * engine.scoreAll(sources, List.of(model), filter.scoring(ScoreOptions.defaults()), culling::add);
 * culling.decisions().forEach(System.out::println);
 * }</pre>
 */
public final class Filter {
  private static final int DECIMALS = 4;

  private double minScore = Double.NEGATIVE_INFINITY;
  private int minSide;
  private Set<Cause> rejected = Set.of();
  private Set<Content> contents = Set.of();
  private boolean bestOfDuplicates;

  private Filter() {}

  /** Keeps every picture that can be scored. */
  public static Filter defaults() {
    return new Filter();
  }

  /** Drops what scores lower, to the four decimals of a row. Higher scores must be better. */
  public Filter withMinScore(double score) {
    return changed(copy -> copy.minScore = score);
  }

  /** Drops what has a shorter side than this. */
  public Filter withMinSide(int pixels) {
    return changed(copy -> copy.minSide = pixels);
  }

  /** Drops what has any of these causes. */
  public Filter withRejected(Set<Cause> causes) {
    return changed(copy -> copy.rejected = Set.copyOf(causes));
  }

  /** Keeps only these kinds of picture; with none, every kind. */
  public Filter withContents(Set<Content> kinds) {
    return changed(copy -> copy.contents = Set.copyOf(kinds));
  }

  /**
   * Of the copies of one picture that pass the other rules, keeps the one with the most pixels, and
   * of those the one with the highest score. Where scores are close, the less compressed one wins.
   */
  public Filter withBestOfDuplicates(boolean wanted) {
    return changed(copy -> copy.bestOfDuplicates = wanted);
  }

  /** These options, with all that the rules need of a result. */
  public ScoreOptions scoring(ScoreOptions options) {
    return options
        .withExplain(
            options.explain() || bestOfDuplicates || !rejected.isEmpty() || !contents.isEmpty())
        .withHash(options.hash() || bestOfDuplicates);
  }

  /** Begins to apply the rules to some pictures. */
  public Culling cull() {
    return new Culling(this::reason, bestOfDuplicates);
  }

  /** The first rule that a picture fails, or "". */
  private String reason(Result<Double> result) {
    if (result.value().isEmpty()) {
      return result.status().toString();
    }
    if (Math.min(result.width(), result.height()) < minSide) {
      return "small";
    }
    if (!contents.isEmpty()) {
      Content content =
          result
              .explanation()
              .flatMap(Explanation::content)
              .orElseThrow(() -> lacks(result, "content", "explain"));
      if (!contents.contains(content)) {
        return content.toString();
      }
    }
    Set<Cause> causes =
        rejected.isEmpty()
            ? Set.of()
            : result.causes().orElseThrow(() -> lacks(result, "causes", "explain"));
    double score =
        BigDecimal.valueOf(result.orThrow()).setScale(DECIMALS, RoundingMode.HALF_UP).doubleValue();
    return causes.stream()
        .filter(rejected::contains)
        .sorted()
        .findFirst()
        .map(Cause::toString)
        .orElse(score < minScore ? "low-score" : "");
  }

  static FoveaException lacks(Result<?> result, String field, String option) {
    return new FoveaException(
        "the rules need the "
            + field
            + " of "
            + result.path()
            + ", which was not scored with --"
            + option);
  }

  private Filter changed(Consumer<Filter> change) {
    Filter copy = new Filter();
    copy.minScore = minScore;
    copy.minSide = minSide;
    copy.rejected = rejected;
    copy.contents = contents;
    copy.bestOfDuplicates = bestOfDuplicates;
    change.accept(copy);
    return copy;
  }
}
