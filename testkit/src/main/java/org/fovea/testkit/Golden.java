package org.fovea.testkit;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** A picture, and the values that an independent NumPy implementation gives for it. */
public record Golden(Path image, Map<String, Double> values) {
  /** The folders of expected values. */
  public enum Folder {
    /** Generated pictures, in this checkout. */
    SYNTHETIC,
    /** Photographs, among the outside data. */
    KODAK;

    public List<Golden> cases() throws IOException {
      Path folder =
          this == SYNTHETIC
              ? TestData.project("testkit/golden")
              : TestData.external("golden/kodak");
      List<String> lines = Files.readAllLines(folder.resolve("values.csv"));
      String[] names = lines.get(0).split(",", -1);
      List<Golden> cases = new ArrayList<>();
      for (String line : lines.subList(1, lines.size())) {
        String[] cells = line.split(",", -1);
        Map<String, Double> values = new LinkedHashMap<>();
        for (int i = 1; i < cells.length; i++) {
          values.put(names[i], Double.valueOf(cells[i]));
        }
        cases.add(new Golden(folder.resolve(cells[0]), values));
      }
      return cases;
    }

    /** The cases that come with whole predictions and a saliency map. */
    public List<Golden> withMaps() throws IOException {
      return cases().stream().filter(golden -> Files.exists(golden.beside(".ar.f32"))).toList();
    }
  }

  /** How far a value may be off. */
  public static double tolerance(String name) {
    if (name.startsWith("mscn_shape") || name.equals("fsi_signature")) {
      return 0.005;
    }
    return name.startsWith("mscn_variance") || name.startsWith("sharpness") ? 0.001 : 0.002;
  }

  public Path beside(String suffix) {
    return image.resolveSibling(image.getFileName().toString().replace(".png", suffix));
  }

  /** A file of little-endian floats. */
  public double[] floats(String suffix) throws IOException {
    FloatBuffer floats =
        ByteBuffer.wrap(Files.readAllBytes(beside(suffix)))
            .order(ByteOrder.LITTLE_ENDIAN)
            .asFloatBuffer();
    return IntStream.range(0, floats.remaining()).mapToDouble(floats::get).toArray();
  }
}
