package org.fovea.pixels;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.Loader;
import org.fovea.Engine;
import org.fovea.EngineOptions;
import org.fovea.testkit.Run;
import org.junit.jupiter.api.Test;

/** Libraries load once in a process, so this runs in a JVM of its own. */
class NativesTest {
  private static final int HUNG = 9;

  @Test
  void oneWorkerMayAllocateWhileAnotherLoadsALibrary() throws IOException {
    Run run = Run.of(Map.of(), Run.java(), NativesTest.class.getName());
    assertThat(run.exitCode()).as(run.err()).isZero();
  }

  /** Holds JavaCPP's lock, as it does itself while it loads, until the other thread waits on it. */
  public static void main(String[] arguments) throws InterruptedException {
    CompletableFuture.delayedExecutor(1, TimeUnit.MINUTES)
        .execute(() -> Runtime.getRuntime().halt(HUNG));
    Engine engine = Engine.open(EngineOptions.defaults());
    Thread other = new Thread(() -> new BytePointer(1).close());
    synchronized (Loader.class) {
      other.start();
      while (other.isAlive() && other.getState() != Thread.State.BLOCKED) {
        Thread.sleep(1);
      }
      OpenCv.load();
    }
    other.join();
    engine.close();
  }
}
