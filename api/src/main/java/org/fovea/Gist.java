package org.fovea;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a picture shows, in {@link #BYTES} bytes: enough to tell a copy from something else.
 * docs/video.md has their meaning.
 *
 * @param bytes not copied
 */
@SuppressWarnings("ArrayRecordComponent")
public record Gist(byte[] bytes) {
  /** How many it has. */
  public static final int BYTES = 44;

  private static final int GRAYS = 32;
  private static final int CHROMAS = 8;
  private static final int SATURATION = 40;
  private static final int EDGES = 41;
  private static final int GRAIN = 42;
  private static final int MOTION = 43;

  /** The last three bytes are 32 × log₂(1 + 4 × levels). */
  private static final double STEPS_PER_OCTAVE = 32;

  /** A copy's contrast may differ by this factor and its brightness by these levels. */
  private static final double GAIN = 2;

  private static final double LIFT = 64;

  /** Checks the length. */
  public Gist {
    if (bytes.length != BYTES) {
      throw new IllegalArgumentException("a gist has " + BYTES + " bytes, not " + bytes.length);
    }
  }

  /** The mean difference of the cells' gray levels. */
  public double distance(Gist other) {
    return IntStream.range(0, GRAYS).map(i -> Math.abs(at(i) - other.at(i))).sum() / (double) GRAYS;
  }

  /**
   * How a copy differs from this original. The limits let pass the encodes and conversions of real
   * clips down to CRF 45, and JPEGs down to quality 5.
   */
  public Optional<Discrepancy> discrepancy(Gist copy) {
    if (levels(MOTION) > 0.6 && copy.levels(MOTION) < Math.min(0.25, levels(MOTION) / 8)) {
      return Optional.of(Discrepancy.FROZEN);
    }
    if (!hasLayoutOf(copy)) {
      return Optional.of(Discrepancy.OTHER_CONTENT);
    }
    if (at(SATURATION) > 6 && copy.at(SATURATION) < 0.15 * at(SATURATION)) {
      return Optional.of(Discrepancy.LOST_COLOUR);
    }
    int shift =
        IntStream.range(GRAYS, GRAYS + CHROMAS).map(i -> Math.abs(at(i) - copy.at(i))).sum();
    if (shift > CHROMAS * (6 + 0.3 * at(SATURATION))) {
      return Optional.of(Discrepancy.OTHER_COLOURS);
    }
    boolean blurred = copy.levels(EDGES) < 0.8 * levels(EDGES);
    boolean noisy = copy.levels(GRAIN) > 1.2 * levels(GRAIN) + 0.4;
    return Optional.of(Discrepancy.CANCELLING).filter(any -> blurred && noisy);
  }

  /** Whether two thirds of the cells agree once contrast and brightness do; a logo spoils fewer. */
  private boolean hasLayoutOf(Gist copy) {
    double gain = Math.max(1 / GAIN, Math.min(GAIN, (contrast() + 1) / (copy.contrast() + 1)));
    double allowed = 2 + 0.12 * contrast();
    return Math.abs(level() - copy.level()) < LIFT
        && DoubleStream.of(1, gain).anyMatch(factor -> misfit(copy, factor) < allowed);
  }

  private double misfit(Gist copy, double gain) {
    double[] differences =
        IntStream.range(0, GRAYS).mapToDouble(i -> at(i) - gain * copy.at(i)).sorted().toArray();
    double middle = differences[GRAYS / 2];
    return Arrays.stream(differences)
        .map(each -> Math.abs(each - middle))
        .sorted()
        .toArray()[GRAYS * 2 / 3];
  }

  private double level() {
    return IntStream.range(0, GRAYS).map(this::at).sum() / (double) GRAYS;
  }

  private double contrast() {
    double level = level();
    return IntStream.range(0, GRAYS).mapToDouble(i -> Math.abs(at(i) - level)).sum() / GRAYS;
  }

  private int at(int place) {
    return bytes[place] & 255;
  }

  private double levels(int place) {
    return (Math.pow(2, at(place) / STEPS_PER_OCTAVE) - 1) / 4;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Gist gist && Arrays.equals(bytes, gist.bytes);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(bytes);
  }

  /** In hex. */
  @Override
  public String toString() {
    return HexFormat.of().formatHex(bytes);
  }
}
