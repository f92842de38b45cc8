package org.fovea.spark;

import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.fovea.Metric;
import org.fovea.Model;
import org.fovea.text.Names;

/** The example job, and the jar's main class: it measures a folder and writes Parquet. */
public final class ScoreFiles {
  private static final int WRONG_USAGE = 2;

  private ScoreFiles() {}

  /** Takes {@code (images | videos) INPUT OUTPUT [METRIC | MODEL_FILE]}. */
  public static void main(String[] arguments) {
    if (arguments.length < 3 || arguments.length > 4 || !arguments[0].matches("images|videos")) {
      System.err.println("Arguments: (images | videos) INPUT OUTPUT [METRIC | MODEL_FILE]");
      System.exit(WRONG_USAGE);
    }
    String choice = arguments.length == 4 ? arguments[3] : Metric.FUSED.toString();
    Model model =
        Files.isRegularFile(Path.of(choice))
            ? Model.load(Path.of(choice))
            : Model.shipped(Names.parse(Metric.class, choice));
    SparkSession spark = SparkSession.builder().appName("fovea").getOrCreate();
    try {
      // With only the paths selected, Spark lists the files and leaves reading them to the tasks.
      Dataset<Row> paths =
          spark
              .read()
              .format("binaryFile")
              .option("recursiveFileLookup", true)
              .load(arguments[1])
              .select("path");
      FoveaSpark fovea = FoveaSpark.on(spark).withModel(model);
      (arguments[0].equals("images") ? fovea.score(paths) : fovea.screen(paths))
          .write()
          .parquet(arguments[2]);
    } finally {
      spark.stop();
    }
  }
}
