package org.fovea.spark;

/** What a function's files are. */
enum Kind {
  IMAGE("score"),
  VIDEO("screen");

  private final String verb;

  Kind(String verb) {
    this.verb = verb;
  }

  /** The name of its SQL function. */
  String function(String prefix) {
    return prefix + "_" + verb;
  }
}
