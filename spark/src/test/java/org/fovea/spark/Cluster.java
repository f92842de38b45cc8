package org.fovea.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.fovea.testkit.Run;

/** A standalone master and two workers, each a process on loopback, with Spark's jars alone. */
final class Cluster implements AutoCloseable {
  private static final Pattern NOT_SPARK =
      Pattern.compile(".*(/target/|/org/fovea/|bytedeco|onnx|libsvm|commons-csv|picocli).*");
  private static final String LOOPBACK = "127.0.0.1";

  private final Path home;
  private final String classPath;
  private final String master;
  private final List<Process> processes = new ArrayList<>();

  /** Each worker says that it has one GPU, which CUDA numbers 1. */
  Cluster(Path home) throws IOException {
    this(home, home.resolve("jars") + "/*");
  }

  /** With another class path for the master, the workers and the driver. */
  Cluster(Path home, String classPath) throws IOException {
    this.home = home;
    this.classPath = classPath;
    Files.createFile(home.resolve("RELEASE"));
    Path jars = Files.createDirectory(home.resolve("jars"));
    int count = 0;
    for (String jar : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
      if (jar.endsWith(".jar") && !NOT_SPARK.matcher(jar).matches()) {
        Files.createSymbolicLink(
            jars.resolve(count++ + "-" + Path.of(jar).getFileName()), Path.of(jar));
      }
    }
    Path gpus =
        Files.writeString(
            home.resolve("gpus.json"),
            "[{\"id\":{\"componentName\":\"spark.worker\",\"resourceName\":\"gpu\"},\"addresses\":[\"1\"]}]");
    int port;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    master = "spark://" + LOOPBACK + ":" + port;
    start(
        "master",
        "-Dspark.master.rest.enabled=false",
        "org.apache.spark.deploy.master.Master",
        "--host",
        LOOPBACK,
        "--port",
        port,
        "--webui-port",
        0);
    for (String worker : List.of("worker1", "worker2")) {
      start(
          worker,
          "-Dspark.worker.resource.gpu.amount=1",
          "-Dspark.worker.resourcesFile=" + gpus,
          "org.apache.spark.deploy.worker.Worker",
          "--host",
          LOOPBACK,
          "--webui-port",
          0,
          "--cores",
          1,
          "--memory",
          "2g",
          "--work-dir",
          home.resolve(worker),
          master);
    }
  }

  private Process start(String name, Object... arguments) throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(
            Run.words(
                Path.of(System.getProperty("java.home"), "bin", "java"),
                "-XX:TieredStopAtLevel=1",
                List.of(org.apache.spark.launcher.JavaModuleOptions.defaultModuleOptionArray()),
                "-cp",
                classPath,
                Run.words(arguments)));
    builder
        .environment()
        .putAll(
            Map.of(
                "SPARK_HOME",
                home.toString(),
                "SPARK_SCALA_VERSION",
                "2.13",
                "SPARK_LOCAL_IP",
                LOOPBACK,
                "SPARK_LOCAL_DIRS",
                home.toString(),
                "JAVA_HOME",
                System.getProperty("java.home")));
    Process process =
        builder
            .directory(home.toFile())
            .redirectErrorStream(true)
            .redirectOutput(home.resolve(name + ".log").toFile())
            .start();
    processes.add(process);
    return process;
  }

  /** Starts spark-submit. Each file is a task of its own. */
  Process submit(List<String> settings, Object... arguments) throws IOException {
    List<String> all =
        Stream.concat(
                settings.stream(),
                Stream.of(
                    "spark.ui.enabled=false",
                    "spark.executor.extraJavaOptions=-XX:TieredStopAtLevel=1",
                    "spark.driver.host=" + LOOPBACK,
                    "spark.sql.files.maxPartitionBytes=1"))
            .flatMap(setting -> Stream.of("--conf", setting))
            .toList();
    return start(
        "driver",
        "org.apache.spark.deploy.SparkSubmit",
        "--master",
        master,
        all,
        Run.words(arguments));
  }

  void awaitSuccess(Process job) throws IOException {
    assertThat(job.onExit().join().exitValue()).as(driverLog()).isZero();
  }

  String driverLog() throws IOException {
    return Files.readString(home.resolve("driver.log"));
  }

  List<ProcessHandle> executors() {
    return processes.subList(1, 3).stream().flatMap(Process::children).toList();
  }

  @Override
  public void close() {
    List<ProcessHandle> all =
        processes.stream()
            .flatMap(process -> Stream.concat(Stream.of(process.toHandle()), process.descendants()))
            .toList();
    all.forEach(ProcessHandle::destroyForcibly);
    processes.forEach(process -> process.onExit().join());
    // JUnit would warn of every link that it has to delete itself.
    Stream.of(home.resolve("jars").toFile().listFiles()).forEach(File::delete);
  }
}
