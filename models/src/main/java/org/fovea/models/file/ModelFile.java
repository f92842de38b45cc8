package org.fovea.models.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.zip.CRC32C;
import org.fovea.models.ModelException;

/**
 * The content of a model file. docs/training.md gives the layout.
 *
 * @param card what the model is and how it was made, in the order to show it
 * @param seen sorted fingerprints of the images that it was trained on
 */
public record ModelFile(Map<String, String> card, Parameters parameters, long[] seen) {
  private static final byte[] MAGIC = "FOVEAMDL".getBytes(UTF_8);
  private static final int FORMAT = 1;

  public byte[] toBytes() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataOutputStream out = new DataOutputStream(bytes)) {
      out.write(MAGIC);
      out.writeInt(FORMAT);
      out.writeInt(card.size());
      for (Map.Entry<String, String> entry : card.entrySet()) {
        writeText(out, entry.getKey());
        writeText(out, entry.getValue());
      }
      out.writeInt(parameters.all().size());
      for (Map.Entry<String, float[]> entry : parameters.all().entrySet()) {
        writeText(out, entry.getKey());
        out.writeInt(entry.getValue().length);
        for (float value : entry.getValue()) {
          out.writeFloat(value);
        }
      }
      out.writeInt(seen.length);
      for (long fingerprint : seen) {
        out.writeLong(fingerprint);
      }
      out.writeInt(crc(bytes.toByteArray(), bytes.size()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /**
   * Reads a model.
   *
   * @throws ModelException if the bytes are no model, a damaged one or one from a newer release
   */
  public static ModelFile parse(byte[] bytes) {
    int header = MAGIC.length + Integer.BYTES;
    if (bytes.length < header + Integer.BYTES
        || !Arrays.equals(bytes, 0, MAGIC.length, MAGIC, 0, MAGIC.length)) {
      throw new ModelException("it is not a Fovea model file");
    }
    ByteBuffer in = ByteBuffer.wrap(bytes).position(MAGIC.length);
    int format = in.getInt();
    if (format > FORMAT) {
      throw new ModelException(
          "it has format "
              + format
              + ", from a newer Fovea; this one reads up to format "
              + FORMAT);
    }
    if (checksum(bytes) != crc(bytes, bytes.length - Integer.BYTES)) {
      throw new ModelException("it is damaged or cut short: its checksum does not match");
    }
    try {
      return parseBody(in);
    } catch (BufferUnderflowException e) {
      throw new ModelException("it is damaged: a length points past its end", e);
    }
  }

  /** The checksum that ends a file, which also tells one model from another. */
  public static int checksum(byte[] bytes) {
    return ByteBuffer.wrap(bytes).getInt(bytes.length - Integer.BYTES);
  }

  private static ModelFile parseBody(ByteBuffer in) {
    Map<String, String> card = new LinkedHashMap<>();
    for (int left = in.getInt(); left > 0; left--) {
      card.put(readText(in), readText(in));
    }
    Parameters parameters = new Parameters();
    for (int left = in.getInt(); left > 0; left--) {
      String name = readText(in);
      float[] values = new float[readLength(in, Float.BYTES)];
      in.asFloatBuffer().get(values);
      in.position(in.position() + values.length * Float.BYTES);
      parameters.put(name, values);
    }
    long[] seen = new long[readLength(in, Long.BYTES)];
    in.asLongBuffer().get(seen);
    return new ModelFile(Collections.unmodifiableMap(card), parameters, seen);
  }

  private static void writeText(DataOutputStream out, String text) throws IOException {
    byte[] bytes = text.getBytes(UTF_8);
    out.writeInt(bytes.length);
    out.write(bytes);
  }

  private static String readText(ByteBuffer in) {
    byte[] bytes = new byte[readLength(in, 1)];
    in.get(bytes);
    return new String(bytes, UTF_8);
  }

  private static int readLength(ByteBuffer in, int unit) {
    int length = in.getInt();
    if (length < 0 || length > in.remaining() / unit) {
      throw new BufferUnderflowException();
    }
    return length;
  }

  private static int crc(byte[] bytes, int length) {
    CRC32C crc = new CRC32C();
    crc.update(bytes, 0, length);
    return (int) crc.getValue();
  }
}
