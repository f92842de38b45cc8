package org.fovea.cli.report;

import org.fovea.cli.output.Table;

/** Keeps users' text from becoming markup. */
final class Markup {
  private Markup() {}

  static String escape(String text) {
    return Table.printable(text)
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }
}
