package org.fovea.training;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Optional;
import org.fovea.Picture;
import org.fovea.Result;
import org.fovea.Source;
import org.fovea.Status;
import org.fovea.image.ImageDecoder;
import org.fovea.image.InputException;
import org.fovea.metric.Extractor;
import org.fovea.metric.Settings;
import org.fovea.models.file.Sha256;
import org.fovea.pipeline.Analyzer;
import org.fovea.pipeline.LocalEngine;
import org.fovea.pipeline.Task;

/** One metric's features of any picture, taken once and then read from the cache. */
final class FeatureSource {
  /** The features of a picture, and a fingerprint of its content. */
  record Row(float[] features, long fingerprint) {}

  private final Analyzer analyzer;
  private final FeatureCache cache;
  private final Task<float[]> task;

  FeatureSource(LocalEngine engine, Settings settings, Extractor extractor) {
    this(
        engine,
        settings.featureKey(),
        new Task<>(settings.metric(), "", extractor.minimumSide(), extractor::extract));
  }

  FeatureSource(LocalEngine engine, String featureKey, Task<float[]> task) {
    analyzer = engine.analyzer();
    cache = new FeatureCache(engine.options().cache(), featureKey);
    this.task = task;
  }

  Row of(Path image) throws InputException {
    byte[] bytes = ImageDecoder.read(image);
    return of(Sha256.hex(bytes), Source.of("", bytes));
  }

  Row of(Picture picture) throws InputException {
    ByteBuffer bytes = ByteBuffer.allocate(Integer.BYTES * (1 + picture.pixels().length));
    bytes.putInt(picture.width()).asIntBuffer().put(picture.pixels());
    return of(Sha256.hex(bytes.array()), Source.of("", picture));
  }

  private Row of(String digest, Source source) throws InputException {
    long fingerprint = HexFormat.fromHexDigitsToLong(digest, 0, 16);
    Optional<float[]> cached = cache.read(digest);
    if (cached.isPresent()) {
      return new Row(cached.get(), fingerprint);
    }
    Result<float[]> result = analyzer.analyse(source, task);
    if (result.status() != Status.OK) {
      throw InputException.of(result);
    }
    cache.write(digest, result.orThrow());
    return new Row(result.orThrow(), fingerprint);
  }
}
