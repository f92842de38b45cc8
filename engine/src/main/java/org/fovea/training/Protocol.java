package org.fovea.training;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fovea.models.statistics.Split;
import org.fovea.text.Names;

/** How a rated set is divided between training and testing. */
public record Protocol(Kind kind, int count) {
  private static final double TEST_SHARE = 0.2;

  /** Figures are medians over {@link #SPLITS}, and otherwise taken once over all predictions. */
  public enum Kind {
    /** Random 80/20 splits. */
    SPLITS,
    FOLDS,
    /** Each group in turn is the test set. */
    LEAVE_ONE_OUT,
    /** Nothing is trained. */
    FIXED
  }

  List<Split> splits(int[] groups, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    return switch (kind) {
      case SPLITS ->
          Stream.generate(() -> Split.random(groups, TEST_SHARE, random)).limit(count).toList();
      case FOLDS -> Split.folds(groups, count, random);
      case LEAVE_ONE_OUT -> Split.folds(groups, groups.length, random);
      case FIXED -> List.of(new Split(new int[0], IntStream.range(0, groups.length).toArray()));
    };
  }

  @Override
  public String toString() {
    return (kind == Kind.SPLITS || kind == Kind.FOLDS ? count + "-" : "") + Names.of(kind);
  }
}
