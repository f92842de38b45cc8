package org.fovea.kernels;

import java.util.function.IntBinaryOperator;
import java.util.function.IntToDoubleFunction;

/**
 * A linear map between lines, as a GPU reads it.
 *
 * @param span how many terms each output has
 * @param words for each term of each output, its input and the bits of its weight
 */
@SuppressWarnings("ArrayRecordComponent")
public record Taps(int span, int[] words) {
  /** The weight of one of an output's terms. */
  public interface Weight {
    double of(int output, int term);
  }

  public static Taps of(int outputs, int span, IntBinaryOperator input, Weight weight) {
    int[] words = new int[2 * outputs * span];
    for (int output = 0, at = 0; output < outputs; output++) {
      for (int term = 0; term < span; term++) {
        words[at++] = input.applyAsInt(output, term);
        words[at++] = Float.floatToRawIntBits((float) weight.of(output, term));
      }
    }
    return new Taps(span, words);
  }

  /** Takes some inputs as they are. */
  public static Taps picking(int... inputs) {
    return of(inputs.length, 1, (output, term) -> inputs[output], (output, term) -> 1);
  }

  /** Averages over each output's area. */
  public static Taps area(int inputs, int outputs) {
    double scale = (double) inputs / outputs;
    return of(
        outputs,
        (int) Math.ceil(scale) + 1,
        (output, term) -> Math.min(inputs - 1, (int) (output * scale) + term),
        (output, term) -> {
          double input = Math.floor(output * scale) + term;
          return Math.max(
                  0, Math.min(input + 1, (output + 1) * scale) - Math.max(input, output * scale))
              / scale;
        });
  }

  /** Interpolates with Keys' kernel at a = −0.75, which is OpenCV's choice. */
  public static Taps cubic(int inputs, int outputs) {
    IntToDoubleFunction centre = output -> (output + 0.5) * inputs / outputs - 0.5;
    return of(
        outputs,
        4,
        (output, term) ->
            Math.max(
                0, Math.min(inputs - 1, (int) Math.floor(centre.applyAsDouble(output)) - 1 + term)),
        (output, term) -> {
          double place = centre.applyAsDouble(output);
          double x = Math.abs(place - Math.floor(place) + 1 - term);
          return x <= 1 ? (1.25 * x - 2.25) * x * x + 1 : -0.75 * (((x - 5) * x + 8) * x - 4);
        });
  }

  public int outputs() {
    return words.length / (2 * span);
  }
}
