package org.fovea;

import java.util.OptionalDouble;
import java.util.OptionalInt;

/**
 * How a copy of a video differs from its original.
 *
 * @param mean the mean FSI distance, where 0 is no loss. It has an error beside its value if the
 *     copy is damaged, out of step or not as long as the original, or has a {@link Discrepancy}
 * @param frames how many were compared
 * @param max the largest distance
 * @param maxTime when that frame appears, in seconds from the first
 * @param offset by how many of the original's frames the copy is late, or early if it is negative;
 *     absent for signatures of format 1
 */
public record VideoComparison(
    Result<Double> mean,
    long frames,
    OptionalDouble max,
    OptionalDouble maxTime,
    OptionalInt offset) {}
