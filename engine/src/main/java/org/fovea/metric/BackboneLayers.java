package org.fovea.metric;

import java.util.List;
import java.util.Map;

/**
 * Some layers of one backbone.
 *
 * @param identity a digest of the backbone's weights and preprocessing
 */
public record BackboneLayers(String identity, List<String> names) {
  public static BackboneLayers load(Map<String, String> card) {
    return new BackboneLayers(
        card.getOrDefault("backbone", ""), List.of(card.getOrDefault("layers", "").split(",")));
  }

  void store(Map<String, String> card) {
    card.put("backbone", identity);
    card.put("layers", String.join(",", names));
  }
}
