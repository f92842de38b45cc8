package org.fovea;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The names of enum constants as users see them: lower case, with hyphens. */
public final class Names {
  private Names() {}

  /** The name of a constant, such as {@code too-small}. */
  public static String of(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /**
   * The constant with a name, in any case.
   *
   * @throws FoveaException listing the choices, if there is none
   */
  public static <E extends Enum<E>> E parse(Class<E> type, String name) {
    List<String> choices = new ArrayList<>();
    for (E constant : type.getEnumConstants()) {
      if (of(constant).equalsIgnoreCase(name.strip())) {
        return constant;
      }
      choices.add(of(constant));
    }
    throw new FoveaException("\"" + name + "\" is not one of " + String.join(", ", choices));
  }
}
