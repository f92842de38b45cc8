package org.fovea.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Builds a {@code libcuda.so.1} that runs the product's {@code .cu} files on the CPU, and stands in
 * for nvJPEG too; its sources are in src/main/cpp. It lies on no search path, so only a test that
 * asks for it finds it.
 */
public final class StandInDriver {
  private static final Pattern ENTRY =
      Pattern.compile("extern \"C\" __global__ void __launch_bounds__\\([^)]*\\)\\s+(\\w+)\\(");
  private static final List<String> FLAGS =
      List.of(
          "-std=c++17",
          "-fPIC",
          "-fvisibility=hidden",
          "-fno-strict-aliasing",
          "-Wall",
          "-Wno-unknown-pragmas",
          "-Werror");

  /**
   * What has gone to and from the devices.
   *
   * @param spinningWaits the waits in which a real driver would keep a core busy
   */
  public record Traffic(
      long calls,
      long launches,
      long waits,
      long spinningWaits,
      long uploadedBytes,
      long downloads,
      long downloadedBytes) {}

  private static final int COUNTERS = 7;

  private StandInDriver() {}

  /** Makes the stand-in this JVM's driver, which the methods that watch or disturb it need. */
  public static void load() {
    try {
      System.load(library().toString());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The traffic of some work, on these devices together. */
  public static Traffic trafficOf(Runnable work, int... devices) {
    long[] before = counts(devices);
    work.run();
    long[] n = counts(devices);
    Arrays.setAll(n, i -> n[i] - before[i]);
    return new Traffic(n[0], n[1], n[2], n[3], n[4], n[5], n[6]);
  }

  private static long[] counts(int... devices) {
    return IntStream.range(0, COUNTERS)
        .mapToLong(counter -> IntStream.of(devices).mapToLong(d -> count(d, counter)).sum())
        .toArray();
  }

  private static native long count(int device, int counter);

  /** How many contexts are still held, and how many objects were left in those released. */
  public static native long leaks();

  /** Fails every call to a device, from the given one after now; 1 is the next. */
  public static native void lose(int device, long call);

  /** Makes one kernel's results wrong on a device, with no error. */
  public static void breakKernel(int device, String name) {
    name.chars().forEach(letter -> appendToBrokenKernel(device, (char) letter));
  }

  private static native void appendToBrokenKernel(int device, char letter);

  /** Checks and counts launches without running them, so that small results come back as zeros. */
  public static native void skipKernels();

  /** Undoes {@link #skipKernels}, {@link #breakKernel} and, for new contexts, {@link #lose}. */
  public static native void mend();

  /** Moves the calling thread to a device's context, as {@code cudaSetDevice} does. */
  public static native void setDevice(int device);

  /** The product's kernel sources. */
  public static List<Path> kernelSources() throws IOException {
    return list(TestData.project("kernels/src/main/resources/org/fovea/kernels/cuda"));
  }

  /** Skips the test unless this is the GPU build, on the system that the stand-in is for. */
  public static void requireGpuBuild() {
    TestData.require(
        StandInDriver.class.getResource("/org/bytedeco/cuda/linux-x86_64/libjnicudart.so") != null,
        "build with -Pcuda on x86-64 Linux");
  }

  /** The library, which is built again whenever a source has changed. */
  public static Path library() throws IOException {
    return library(kernelSources());
  }

  /** A library that runs other kernel sources, such as ones with a fault planted in them. */
  public static synchronized Path library(List<Path> kernels) throws IOException {
    requireGpuBuild();
    Path own = TestData.project("testkit/src/main/cpp").toAbsolutePath();
    StringBuilder everything = new StringBuilder(FLAGS.toString());
    for (Path source : Stream.concat(list(own).stream(), kernels.stream()).toList()) {
      everything.append(Files.readString(source));
    }
    Path folder =
        TestData.project(
                "testkit/target/stand-in/"
                    + UUID.nameUUIDFromBytes(everything.toString().getBytes(UTF_8)))
            .toAbsolutePath();
    Path library = folder.resolve("libcuda.so.1");
    if (Files.notExists(library)) {
      build(own, kernels, Files.createDirectories(folder), library);
    }
    return library;
  }

  private static void build(Path own, List<Path> sources, Path folder, Path library)
      throws IOException {
    String compiler = TestData.program("g++");
    StringBuilder unit = new StringBuilder("#include \"device.h\"\n");
    for (Path source : sources) {
      String name = source.getFileName().toString().replace('.', '_');
      unit.append("namespace ")
          .append(name)
          .append(" {\n#include \"")
          .append(source.toAbsolutePath())
          .append("\"\n");
      ENTRY
          .matcher(Files.readString(source))
          .results()
          .forEach(entry -> unit.append("STANDIN_KERNEL(").append(entry.group(1)).append(")\n"));
      unit.append("}\n");
    }
    Path kernels = Files.writeString(folder.resolve("kernels.cpp"), unit);
    Path object = folder.resolve("kernels.o");
    Run.checked(
        compiler,
        FLAGS,
        "-O2",
        "-mfma",
        "-fsanitize=thread",
        "--param=tsan-instrument-func-entry-exit=0",
        "-I",
        own,
        "-c",
        kernels,
        "-o",
        object);
    Path draft = folder.resolve("draft.so");
    List<Path> driver =
        list(own).stream().filter(source -> source.toString().endsWith(".cpp")).toList();
    Run.checked(
        compiler,
        FLAGS,
        "-O2",
        "-shared",
        "-Wl,-soname,libcuda.so.1",
        object,
        driver,
        "-ljpeg",
        "-o",
        draft);
    Files.move(draft, library);
  }

  private static List<Path> list(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.sorted().toList();
    }
  }
}
