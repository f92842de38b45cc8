package org.fovea.local;

import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.fovea.Backbones;
import org.fovea.Engine;
import org.fovea.EngineOptions;
import org.fovea.MediaKind;
import org.fovea.Metric;
import org.fovea.Model;
import org.fovea.Picture;
import org.fovea.Provider;
import org.fovea.VideoSignature;
import org.fovea.View;
import org.fovea.Walk;
import org.fovea.image.ImageFormat;
import org.fovea.input.FileNames;
import org.fovea.input.VideoFormat;
import org.fovea.metric.ShippedModels;
import org.fovea.metric.TrainedModel;
import org.fovea.models.backbone.ResNet50;
import org.fovea.pixels.OpenCv;
import org.fovea.pixels.Pictures;
import org.fovea.video.SignatureFile;
import org.fovea.walk.Exclusions;
import org.fovea.walk.FolderWalk;
import org.fovea.walk.ShardWalk;

/** Joins the API's static methods to the code that does their work. */
public final class LocalProvider implements Provider {
  @Override
  public Engine open(EngineOptions options) {
    return new LocalEngine(options);
  }

  @Override
  public Model shipped(Metric metric) {
    return ShippedModels.of(metric);
  }

  @Override
  public Model load(Path file) {
    return TrainedModel.load(file);
  }

  @Override
  public Walk.Cursor walk(Iterator<Path> paths, MediaKind kind, Walk options) {
    return new FolderWalk(paths, kind, options);
  }

  @Override
  public Walk.Cursor walkShard(String name, InputStream stream, Walk options) {
    return ShardWalk.of(name, stream, options);
  }

  @Override
  public MediaKind kindByName(String name) {
    String extension = FileNames.extension(name);
    if (ImageFormat.isImageExtension(extension)) {
      return MediaKind.IMAGE;
    }
    return VideoFormat.isVideoExtension(extension) ? MediaKind.VIDEO : MediaKind.OTHER;
  }

  @Override
  public void checkGlobs(List<String> globs) {
    Exclusions.check(globs);
  }

  @Override
  public Model named(String name) {
    return ShippedModels.named(name);
  }

  @Override
  public List<Model> allShipped() {
    return ShippedModels.all();
  }

  @Override
  public Model load(String name, byte[] content) {
    return new TrainedModel(content, name);
  }

  @Override
  public MediaKind kindOf(Path file) {
    if (Files.isDirectory(file)) {
      return MediaKind.OTHER;
    }
    if (ImageFormat.looksLikeImage(file)) {
      return MediaKind.IMAGE;
    }
    return VideoFormat.looksLikeVideo(file) ? MediaKind.VIDEO : MediaKind.OTHER;
  }

  @Override
  public Picture fitted(Picture picture, View view) {
    return Pictures.fitted(picture, view);
  }

  @Override
  public byte[] png(Picture picture) {
    return OpenCv.png(picture);
  }

  @Override
  public byte[] jpeg(Picture picture, int quality) {
    return OpenCv.jpeg(picture, quality);
  }

  @Override
  public boolean holdsSignatures(Path file) {
    return SignatureFile.isFile(file);
  }

  @Override
  public VideoSignature readSignatures(Path file) {
    return SignatureFile.read(file);
  }

  @Override
  public VideoSignature parseSignatures(String text) {
    return SignatureFile.parse(text);
  }

  @Override
  public String signatureText(VideoSignature signature) {
    return SignatureFile.text(signature);
  }

  @Override
  public Optional<Path> installedBackbone(EngineOptions options) {
    return Optional.of(ResNet50.file(options.cache())).filter(Files::isRegularFile);
  }

  @Override
  public void installBackbone(Optional<Path> archive, EngineOptions options) {
    BackboneFiles.install(archive, options.cache());
  }

  @Override
  public Optional<Backbones.Copy> copyBackbone(Model model, EngineOptions options) {
    return model.metric().needsBackbone()
        ? Optional.of(BackboneFiles.copy((TrainedModel) model, options))
        : Optional.empty();
  }

  @Override
  public EngineOptions unpackBackbone(Backbones.Copy copy, EngineOptions options) {
    return BackboneFiles.unpack(copy, options);
  }
}
