package org.fovea.cli.report;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.fovea.Engine;
import org.fovea.FoveaException;
import org.fovea.Source;
import org.fovea.Walk;
import org.fovea.cli.output.InputName;

/** Reads scored images again, for their thumbnails. */
final class Thumbnails {
  private Thumbnails() {}

  /** By path. There is none for a file that has gone, or was a pipe, which cannot be read twice. */
  static Map<String, String> of(List<String> paths, Engine engine) {
    Map<String, String> thumbnails = new HashMap<>();
    Map<Path, Set<String>> byFile =
        paths.stream()
            .collect(
                Collectors.groupingBy(
                    path -> InputName.of(path).file(), Collectors.toCollection(HashSet::new)));
    byFile.forEach(
        (file, wanted) -> {
          if (Files.isRegularFile(file)) {
            // A shard is read once, and only as far as its last wanted member.
            try (Walk.Cursor images = Walk.images(List.of(file)).iterator()) {
              while (!wanted.isEmpty() && images.hasNext()) {
                Source image = images.next();
                if (wanted.remove(image.name())) {
                  thumbnails.put(image.name(), thumbnail(image, engine));
                }
              }
            }
          }
        });
    return thumbnails;
  }

  private static String thumbnail(Source image, Engine engine) {
    try {
      return Page.thumbnail(engine.decode(image));
    } catch (FoveaException e) {
      return "";
    }
  }
}
