package org.fovea.metric;

import java.util.Map;
import java.util.Optional;
import org.fovea.input.SizeGate;

/**
 * What the user asked of a metric that is to be trained.
 *
 * @param options by the names in {@link Descriptor#options}, which are the command line's
 * @param gate for any picture that an option names
 */
public record Choices(Map<String, String> options, long seed, SizeGate gate) {
  public Optional<String> get(String name) {
    return Optional.ofNullable(options.get(name));
  }
}
