package org.fovea.pixels;

import java.nio.file.Path;
import org.bytedeco.javacpp.Pointer;
import org.fovea.files.CacheFolder;

/** Starts JavaCPP. That must be over before any thread loads one of the libraries that it binds. */
public final class Natives {
  static {
    // JavaCPP unpacks its libraries under this, even where it is "?".
    if (!Path.of(System.getProperty("user.home")).isAbsolute()) {
      System.setProperty("user.home", CacheFolder.home().toString());
    }
    // These limits count the whole process, and would throw once the heap and ONNX Runtime together
    // pass a multiple of the heap's limit.
    System.getProperties().putIfAbsent("org.bytedeco.javacpp.maxPhysicalBytes", "0");
    System.getProperties().putIfAbsent("org.bytedeco.javacpp.maxBytes", "0");
    // Initialising this class takes the loader's lock, and a library initialises it while holding
    // that lock. Two threads that did one each would wait for each other for ever.
    new Pointer().close();
  }

  private Natives() {}

  /** Makes sure that the class is initialised. */
  public static void start() {}
}
