package org.fovea.duplicates;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.BiPredicate;

/**
 * Finds copies of one picture without comparing all pairs. Round after round, pictures are sorted
 * by a few of their hashes' bits, and only neighbours are compared: Indyk and Motwani, "Approximate
 * Nearest Neighbors: Towards Removing the Curse of Dimensionality".
 */
public final class Duplicates {
  private static final int ROUNDS = 64;
  private static final int NEIGHBOURS = 16;

  /** Of the nearest pictures, this many have their sketches compared. */
  private static final int CANDIDATES = 3;

  /** The most bits in which two copies differ. */
  private static final int FARTHEST = 40;

  private final long[] low;
  private final long[] high;

  /**
   * For each picture its nearest earlier ones, nearest first, as distance and place; or else the
   * largest long.
   */
  private final long[] nearest;

  private Duplicates(List<PerceptualHash> hashes) {
    low = hashes.stream().mapToLong(hash -> hash.word(0)).toArray();
    high = hashes.stream().mapToLong(hash -> hash.word(1)).toArray();
    nearest = new long[CANDIDATES * hashes.size()];
    Arrays.fill(nearest, Long.MAX_VALUE);
  }

  /**
   * For each picture, the place of the one that stands for it: its own, or an earlier one that it
   * matches. So a chain of gradual changes is not one group.
   *
   * @param hashes the best picture first
   * @param mayBeCut whether the picture at the first place may be a crop of that at the second
   */
  public static int[] leaders(List<PerceptualHash> hashes, BiPredicate<Integer, Integer> mayBeCut) {
    Duplicates search = new Duplicates(hashes);
    Random random = new Random(1);
    for (int round = 0; round < ROUNDS; round++) {
      search.compareNeighbours(random);
    }
    int[] leaders = new int[hashes.size()];
    for (int i = 0; i < leaders.length; i++) {
      int own = i;
      leaders[i] =
          Arrays.stream(search.nearest, CANDIDATES * i, CANDIDATES * (i + 1))
              .filter(entry -> entry != Long.MAX_VALUE)
              .mapToInt(entry -> leaders[(int) entry])
              .distinct()
              .filter(
                  leader -> hashes.get(own).matches(hashes.get(leader), mayBeCut.test(own, leader)))
              .findFirst()
              .orElse(i);
    }
    return leaders;
  }

  private void compareNeighbours(Random random) {
    // There are about as many buckets as pictures.
    int[] bits =
        random
            .ints(0, PerceptualHash.BITS)
            .distinct()
            .limit(Integer.SIZE - Integer.numberOfLeadingZeros(low.length))
            .toArray();
    long[] sorted = new long[low.length];
    for (int i = 0; i < sorted.length; i++) {
      long bucket = 0;
      for (int bit : bits) {
        bucket = bucket << 1 | ((bit < Long.SIZE ? low[i] : high[i]) >>> bit % Long.SIZE & 1);
      }
      sorted[i] = bucket << Integer.SIZE | i;
    }
    Arrays.sort(sorted);
    for (int i = 1; i < sorted.length; i++) {
      for (int k = i - 1;
          k >= Math.max(0, i - NEIGHBOURS) && (sorted[i] ^ sorted[k]) >>> Integer.SIZE == 0;
          k--) {
        offer((int) sorted[i], (int) sorted[k]);
      }
    }
  }

  private void offer(int own, int earlier) {
    int distance =
        Long.bitCount(low[own] ^ low[earlier]) + Long.bitCount(high[own] ^ high[earlier]);
    long entry = (long) distance << Integer.SIZE | earlier;
    for (int slot = CANDIDATES * own;
        distance <= FARTHEST && slot < CANDIDATES * (own + 1) && nearest[slot] != entry;
        slot++) {
      long farther = Math.max(entry, nearest[slot]);
      nearest[slot] = Math.min(entry, nearest[slot]);
      entry = farther;
    }
  }
}
