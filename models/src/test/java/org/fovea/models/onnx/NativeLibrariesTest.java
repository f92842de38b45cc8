package org.fovea.models.onnx;

import static org.assertj.core.api.Assertions.assertThat;

import ai.onnx.proto.OnnxMl.GraphProto;
import ai.onnx.proto.OnnxMl.TensorProto;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.fovea.models.ModelException;
import org.fovea.testkit.Run;
import org.fovea.testkit.TestData;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** ONNX Runtime starts once in a process, so each start here has a JVM of its own. */
class NativeLibrariesTest {
  private static final FileTime LONG_AGO = FileTime.fromMillis(0);

  @TempDir private Path folder;

  /** Prints a tiny network's output on a provider, and then the size of the temporary files. */
  public static void main(String[] arguments) throws IOException {
    GraphProto.Builder graph =
        GraphProto.newBuilder()
            .setName("cast")
            .addInput(Graphs.pixels("in"))
            .addNode(Graphs.cast("out", "in", TensorProto.DataType.FLOAT))
            .addOutput(Graphs.floats("out"));
    ExecutionProvider provider =
        arguments[1].equals("cpu")
            ? new ExecutionProvider.Cpu(1)
            : new ExecutionProvider.Cuda(0, 1 << 28, false);
    try (Session session =
        new OnnxLoader(
                Path.of(arguments[0]), Stream.of(arguments).skip(2).findFirst().map(Path::of))
            .load(PixelGraph.fixed("cast", () -> Graphs.model(graph), 1, 1), provider)) {
      System.out.println(session.run(List.of(Patch.of(new int[] {0xC80201}, 1, 1))).get(0)[0][0]);
    } catch (ModelException e) {
      System.out.println(e.getMessage().replace('\n', ' '));
    }
    try (Stream<Path> files = Files.walk(Path.of(System.getProperty("java.io.tmpdir")))) {
      System.out.println(
          files.filter(Files::isRegularFile).mapToLong(file -> file.toFile().length()).sum());
    }
  }

  private List<String> start(Path cache, String provider, Path... other) throws IOException {
    Path temporary = Files.createDirectories(folder.resolve("tmp"));
    return Run.of(
            Map.of("CUDA_VISIBLE_DEVICES", ""),
            Run.java("-Djava.io.tmpdir=" + temporary, "-XX:TieredStopAtLevel=1"),
            getClass().getName(),
            cache,
            provider,
            List.of(other))
        .out()
        .lines()
        .toList();
  }

  @Test
  void librariesAreUnpackedOnceAndADamagedOneIsReplaced() throws IOException {
    assertThat(start(folder, "cpu")).containsExactly("200.0", "0");
    NativeLibraries libraries = NativeLibraries.in(folder).orElseThrow();
    Path core = Files.setLastModifiedTime(libraries.file("onnxruntime"), LONG_AGO);
    Path damaged = libraries.file("onnxruntime4j_jni");
    byte[] whole = Files.readAllBytes(damaged);
    Files.write(damaged, Arrays.copyOf(Arrays.copyOf(whole, 8192), whole.length));
    Path abandoned =
        Files.setLastModifiedTime(Files.createFile(core.resolveSibling("a.part")), LONG_AGO);
    assertThat(start(folder, "cpu")).containsExactly("200.0", "0");
    assertThat(Files.getLastModifiedTime(core)).isEqualTo(LONG_AGO);
    assertThat(abandoned).doesNotExist();
    assertThat(damaged).hasBinaryContent(whole);
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void anotherBuildIsTakenFromItsFolderAndReadForWhatItLinks() throws IOException {
    NativeLibraries own = NativeLibraries.in(folder.resolve("first")).orElseThrow();
    own.unpack("onnxruntime");
    Path other = Files.createDirectory(folder.resolve("capi"));
    Path core = Files.move(own.file("onnxruntime"), other.resolve("libonnxruntime.so.1.0"));
    assertThat(start(folder, "cpu", other)).containsExactly("200.0", "0");
    assertThat(NativeLibraries.in(folder).orElseThrow().file("onnxruntime")).doesNotExist();
    assertThat(SharedObject.needed(core)).contains("libc.so.6", "libstdc++.so.6");
    assertThat(CudaLibrary.linkedBy(core))
        .extracting(CudaLibrary::file)
        .containsExactly("libcudnn.so.9");
  }

  @Test
  void aCacheThatCannotBeWrittenCostsOnlyTheUnpacking() throws IOException {
    List<String> lines = start(Files.createFile(folder.resolve("not a folder")), "cpu");
    assertThat(lines).startsWith("200.0").hasSize(2).doesNotContain("0");
  }

  @Test
  @Tag("gpu")
  void theCudaProviderIsUnpackedOnlyWhenWantedAndOnlyOnce() throws IOException {
    String library = "/ai/onnxruntime/native/linux-x64/lib" + NativeLibraries.CUDA + ".so";
    TestData.require(getClass().getResource(library) != null, "build with -Pcuda on x86-64 Linux");
    assertThat(start(folder, "cpu")).containsExactly("200.0", "0");
    Path provider = NativeLibraries.in(folder).orElseThrow().file(NativeLibraries.CUDA);
    assertThat(provider).doesNotExist();
    start(folder, "cuda");
    Files.setLastModifiedTime(provider, LONG_AGO);
    List<String> lines = start(folder, "cuda");
    assertThat(CudaLibrary.linkedBy(provider)).isEqualTo(CudaLibrary.bundled());
    // The runtime has found its provider, and then misses a library of NVIDIA's, or a GPU.
    assertThat(lines.get(0)).containsPattern("libcu\\w+\\.so|CUDA failure");
    assertThat(lines).last().isEqualTo("0");
    assertThat(Files.getLastModifiedTime(provider)).isEqualTo(LONG_AGO);
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aLibraryIsLookedForAsTheSystemWould() {
    CudaLibrary present = new CudaLibrary("mathematics", "libm.so.6");
    assertThat(present.loads(List.of())).isTrue();
    assertThat(present.loadedFile()).get().asString().endsWith("/libm.so.6");
    assertThat(new CudaLibrary("nothing", "libfovea-absent.so.9").loads(List.of())).isFalse();
  }
}
