package org.fovea.models.onnx;

import java.util.List;
import java.util.Optional;

/** What runs networks in this process. */
public interface NetworkRuntime extends Session.Loader {
  /** Why it does not start here; empty if it does. Some systems have no library for it. */
  Optional<String> obstacle();

  /** What keeps networks off every GPU, for as long as the process lasts; empty if nothing does. */
  Optional<String> cudaObstacle();

  /** Its name and version. */
  String version();

  /** NVIDIA's libraries that it needs on a GPU. */
  default List<CudaLibrary> cudaLibraries() {
    return List.of();
  }
}
