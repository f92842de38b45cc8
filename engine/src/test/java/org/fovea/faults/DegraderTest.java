package org.fovea.faults;

import static org.assertj.core.api.Assertions.assertThat;

import org.fovea.Fixtures;
import org.fovea.Picture;
import org.fovea.input.InputException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DegraderTest {
  @ParameterizedTest
  @CsvSource({
    "BLUR, 0",
    "NOISE, 0",
    "JPEG, 0",
    "JPEG_2000, 0",
    "VIDEO_CODEC, 0",
    "VIDEO_CODEC, 1",
    "VIDEO_CODEC, 2"
  })
  void eachStepTakesThePictureFurtherFromItself(Degrader fault, long variety)
      throws InputException {
    Picture clean = Fixtures.leaves(256, 192, 1);
    double last = 0;
    for (double strength : new double[] {0.1, 0.4, 0.7, 0.95}) {
      double difference = Fixtures.difference(clean, fault.apply(clean, strength, variety));
      assertThat(difference).isGreaterThan(1.05 * last).isLessThan(50);
      last = difference;
    }
  }
}
