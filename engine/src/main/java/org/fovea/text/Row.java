package org.fovea.text;

import java.math.BigDecimal;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A line of output: named cells in order. The command line and Spark give the same ones. */
public final class Row {
  /** Each is null, a string, a number, a boolean, a row, a list of such, or a set of words. */
  private final Map<String, @Nullable Object> cells = new LinkedHashMap<>();

  public Row with(String name, @Nullable Object value) {
    cells.put(name, value instanceof Enum<?> constant ? Names.of(constant) : value);
    return this;
  }

  /** Adds a number with a fixed count of decimals; one that is absent or not finite is null. */
  public Row with(String name, OptionalDouble value, int decimals) {
    return with(
        name,
        value.isPresent() && Double.isFinite(value.getAsDouble())
            ? Numbers.rounded(value.getAsDouble(), decimals)
            : null);
  }

  public Row with(String name, double value, int decimals) {
    return with(name, OptionalDouble.of(value), decimals);
  }

  public Map<String, @Nullable Object> cells() {
    return Collections.unmodifiableMap(cells);
  }

  /** A cell as text; "" if it is null or missing. */
  public String text(String name) {
    Object value = cells.get(name);
    if (value instanceof Set<?> words) {
      return words.stream().map(String::valueOf).collect(Collectors.joining(" "));
    }
    return value instanceof BigDecimal number
        ? number.toPlainString()
        : Objects.toString(value, "");
  }
}
