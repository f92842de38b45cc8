package org.fovea.testkit;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** How tests start the browser. */
public final class Chromium {
  private Chromium() {}

  /** Flags for a headless run that stays off the network, followed by the test's own. */
  public static List<String> flags(Path profile, String... more) {
    List<String> flags =
        new ArrayList<>(
            List.of(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--user-data-dir=" + profile));
    if (System.getProperty("user.name").equals("root")) {
      flags.add("--no-sandbox");
    }
    flags.addAll(List.of(more));
    return flags;
  }
}
