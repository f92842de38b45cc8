package org.fovea.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import org.fovea.testkit.StandInDriver;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;

/** Tests whose JVM has the stand-in as its driver, and which must leave nothing on it. */
@Tag("gpu")
public abstract class OnStandIn {
  @BeforeEach
  void loadDriver() {
    StandInDriver.load();
  }

  @AfterEach
  void leavesNothingBehind() {
    StandInDriver.mend();
    assertThat(StandInDriver.leaks()).isZero();
  }
}
