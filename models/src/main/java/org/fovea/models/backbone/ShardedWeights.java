package org.fovea.models.backbone;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;

/** Reads the weights of a TensorFlow.js model out of an npm package. */
final class ShardedWeights {
  /** An array in TensorFlow's layout; a convolution's is height, width, input, output. */
  record Tensor(int[] shape, float[] values) {}

  private ShardedWeights() {}

  static Map<String, Tensor> read(byte[] archive) throws IOException {
    Map<String, byte[]> files = new HashMap<>();
    try (TarArchiveInputStream tar =
        new TarArchiveInputStream(new GZIPInputStream(new ByteArrayInputStream(archive)))) {
      for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
        files.put(
            entry.getName().substring(entry.getName().lastIndexOf('/') + 1), tar.readAllBytes());
      }
    }
    Map<String, Tensor> tensors = new HashMap<>();
    for (JsonNode group :
        new ObjectMapper().readTree(files.get("model.json")).get("weightsManifest")) {
      ByteArrayOutputStream joined = new ByteArrayOutputStream();
      for (JsonNode shard : group.get("paths")) {
        joined.write(requireNonNull(files.remove(shard.asText())));
      }
      FloatBuffer floats =
          ByteBuffer.wrap(joined.toByteArray()).order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer();
      for (JsonNode weights : group.get("weights")) {
        int[] shape = weights.get("shape").valueStream().mapToInt(JsonNode::asInt).toArray();
        float[] values = new float[Arrays.stream(shape).reduce(1, Math::multiplyExact)];
        floats.get(values);
        tensors.put(weights.get("name").asText(), new Tensor(shape, values));
      }
    }
    return tensors;
  }
}
