package org.fovea.spark;

import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** The jar's main class: a job that measures every file under a folder, and writes Parquet. */
public final class ScoreFiles {
  private static final int WRONG_USAGE = 2;

  private ScoreFiles() {}

  /** Takes {@code (images | videos) INPUT OUTPUT [METRIC | MODEL_FILE]}. */
  public static void main(String[] arguments) {
    if (arguments.length < 3 || arguments.length > 4 || !arguments[0].matches("images|videos")) {
      System.err.println("Arguments: (images | videos) INPUT OUTPUT [METRIC | MODEL_FILE]");
      System.exit(WRONG_USAGE);
    }
    SparkSession spark = SparkSession.builder().appName("fovea").getOrCreate();
    try {
      FoveaSpark fovea = FoveaSpark.on(spark);
      if (arguments.length == 4) {
        fovea = fovea.withModel(Settings.find(spark, arguments[3]));
      }
      Dataset<Row> rows =
          arguments[0].equals("images")
              ? fovea.score(list(spark, arguments[1], Listing.Mode.LAZY_MEMBERS))
              : fovea.screen(list(spark, arguments[1], Listing.Mode.FILES).select(FoveaSpark.PATH));
      rows.write().parquet(arguments[2]);
    } finally {
      spark.stop();
    }
  }

  static Dataset<Row> list(SparkSession spark, String folder, Listing.Mode mode) {
    return spark.baseRelationToDataFrame(new Listing(spark.sqlContext(), folder, mode));
  }
}
