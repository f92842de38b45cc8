package org.fovea.metric;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.fovea.FoveaException;
import org.fovea.Metric;
import org.fovea.Model;
import org.fovea.models.ModelException;
import org.fovea.models.file.IoErrors;
import org.fovea.models.file.ModelFile;
import org.fovea.models.regression.Regressor;

/** A model file, checked and ready to score. */
public final class TrainedModel implements Model {
  private static final Map<Metric, TrainedModel> SHIPPED = new ConcurrentHashMap<>();
  private static final long MAX_BYTES = 1L << 30;

  private final ModelFile file;
  private final Settings settings;
  private final ScoreRange range;
  private final Regressor regressor;
  private final String id;

  /** Throws {@link FoveaException}, naming {@code origin}, if the bytes are not a sound model. */
  public TrainedModel(byte[] bytes, String origin) {
    try {
      file = ModelFile.parse(bytes);
      settings = Settings.load(file.card(), file.parameters());
      range = ScoreRange.load(file.card());
      regressor = settings.learner().load(file.parameters().part("regressor"));
    } catch (ModelException
        | FoveaException
        | IllegalArgumentException
        | IndexOutOfBoundsException e) {
      throw new FoveaException("cannot use the model " + origin + ": " + e.getMessage(), e);
    }
    id = settings.metric() + "@" + HexFormat.of().toHexDigits(ModelFile.checksum(bytes));
  }

  public static TrainedModel shipped(Metric metric) {
    return SHIPPED.computeIfAbsent(metric, TrainedModel::readShipped);
  }

  private static TrainedModel readShipped(Metric metric) {
    String name = Settings.of(metric).metric() + ".fovea";
    try (InputStream in =
        ModelFile.class.getResourceAsStream("/org/fovea/models/shipped/" + name)) {
      return new TrainedModel(requireNonNull(in, name).readAllBytes(), name);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static TrainedModel load(Path file) {
    try {
      if (Files.size(file) > MAX_BYTES) {
        throw new IOException("it is not a Fovea model file");
      }
      return new TrainedModel(Files.readAllBytes(file), file.toString());
    } catch (IOException e) {
      throw new FoveaException("cannot use the model " + file + ": " + IoErrors.cause(e), e);
    }
  }

  public Settings settings() {
    return settings;
  }

  public ScoreRange range() {
    return range;
  }

  public double score(float[] features) {
    return range.limit(regressor.predict(features));
  }

  /** Whether an image with this fingerprint was among those it was trained on. */
  public boolean hasSeen(long fingerprint) {
    return Arrays.binarySearch(file.seen(), fingerprint) >= 0;
  }

  /** The content of its file. */
  public byte[] toBytes() {
    return file.toBytes();
  }

  @Override
  public Metric metric() {
    return settings.metric();
  }

  @Override
  public String id() {
    return id;
  }

  @Override
  public boolean higherIsBetter() {
    return range.higherIsBetter();
  }

  @Override
  public Map<String, String> card() {
    return file.card();
  }

  @Override
  public String toString() {
    return id;
  }
}
