package org.fovea.bench;

import java.util.OptionalDouble;
import org.fovea.FoveaException;

/**
 * How to drive a workload.
 *
 * @param threads requests in progress at once
 * @param rate requests offered in a second; without it each thread starts one as its last ends
 * @param warmUp in seconds; without it, the warm-up lasts until the JIT has gone quiet
 * @param seconds how long requests go on being started
 */
public record Load(int threads, OptionalDouble rate, OptionalDouble warmUp, double seconds) {
  public Load {
    if (!(seconds > 0 && rate.orElse(1) > 0 && warmUp.orElse(0) >= 0)) {
      throw new FoveaException("--seconds and --rate must be over 0, and --warmup 0 or more");
    }
  }

  Load at(double offered) {
    return new Load(threads, OptionalDouble.of(offered), warmUp, seconds);
  }
}
