package org.fovea.spark;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.struct;
import static org.apache.spark.sql.functions.udf;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.plans.logical.LocalRelation;
import org.apache.spark.sql.expressions.UserDefinedFunction;
import org.apache.spark.sql.types.StructType;
import org.fovea.EngineOptions;
import org.fovea.FoveaException;
import org.fovea.Metric;
import org.fovea.Model;
import org.fovea.ScreenOptions;

/**
 * Scores images and screens videos on a cluster, with the fields that the command line gives. A bad
 * file is a row with a status, and never fails a job.
 *
 * <pre>{@code
 * Dataset<Row> files = spark.read().format("binaryFile").load("s3a://photos/");
 * FoveaSpark.on(spark).score(files).write().parquet("s3a://scores/");
 * }</pre>
 */
public final class FoveaSpark {
  private static final String PATH = "path";
  private static final String CONTENT = "content";
  private static final String RESULT = "fovea_result";

  private final SparkSession spark;
  private final Model model;
  private final EngineOptions options;
  private final ScreenOptions screening;

  private FoveaSpark(
      SparkSession spark, Model model, EngineOptions options, ScreenOptions screening) {
    this.spark = spark;
    this.model = model;
    this.options = options;
    this.screening = screening;
  }

  /** The default model and options. Each {@code with} method returns a changed copy. */
  public static FoveaSpark on(SparkSession spark) {
    return new FoveaSpark(
        spark, Model.shipped(Metric.FUSED), EngineOptions.defaults(), ScreenOptions.defaults());
  }

  /** Scores with this model, which is sent to the executors with any backbone that it needs. */
  public FoveaSpark withModel(Model other) {
    return new FoveaSpark(spark, other, options, screening);
  }

  /**
   * Sets the back end and the limits, and where the driver finds the backbone. Threads and GPUs are
   * Spark's to assign.
   */
  public FoveaSpark withOptions(EngineOptions other) {
    return new FoveaSpark(spark, model, other, screening);
  }

  /** Sets which frames of a video are screened, and the thresholds. */
  public FoveaSpark withScreening(ScreenOptions other) {
    return new FoveaSpark(spark, model, options, other);
  }

  /**
   * Gives a row for each image. The input needs a column {@code path} or {@code content}, or both
   * as {@code binaryFile} has; its other columns are kept unless the result has their names.
   */
  public Dataset<Row> score(Dataset<Row> files) {
    return transform(files, Measure.Kind.IMAGE);
  }

  /**
   * As {@link #score}, for videos. Pass only paths, or Spark reads each video whole into memory.
   */
  public Dataset<Row> screen(Dataset<Row> files) {
    return transform(files, Measure.Kind.VIDEO);
  }

  /** As {@link #register(String)}, with the prefix {@code fovea}. */
  public void register() {
    register("fovea");
  }

  /**
   * Adds the SQL functions {@code PREFIX_score} and {@code PREFIX_screen}. Each takes a path, a
   * file's content or {@code struct(path, content)}, and returns a struct.
   */
  public void register(String prefix) {
    spark.udf().register(prefix + "_score", function(Measure.Kind.IMAGE));
    spark.udf().register(prefix + "_screen", function(Measure.Kind.VIDEO));
  }

  private UserDefinedFunction function(Measure.Kind kind) {
    // Spark may copy a deterministic call into every field and filter that uses its result.
    return udf(new Measure(kind, Shipment.of(spark, model, options, screening)), kind.schema)
        .asNondeterministic();
  }

  private Dataset<Row> transform(Dataset<Row> files, Measure.Kind kind) {
    List<String> columns = List.of(files.columns());
    Column[] input =
        Stream.of(PATH, CONTENT)
            .filter(columns::contains)
            .map(name -> col(name))
            .toArray(Column[]::new);
    if (input.length == 0) {
      throw new FoveaException(
          "the input needs a column \"path\" or \"content\", but has " + columns);
    }
    StructType schema = kind.schema;
    Column[] output =
        Stream.concat(
                Arrays.stream(schema.fieldNames()).map(name -> col(RESULT).getField(name).as(name)),
                columns.stream()
                    .filter(
                        name ->
                            !name.equals(CONTENT)
                                && Arrays.stream(schema.fieldNames())
                                    .noneMatch(name::equalsIgnoreCase))
                    .map(name -> col("`" + name.replace("`", "``") + "`")))
            .toArray(Column[]::new);
    // Spark would measure a list that was made in the driver right there, one file at a time.
    boolean local = files.queryExecution().optimizedPlan() instanceof LocalRelation;
    Dataset<Row> spread =
        local ? files.repartition(spark.sparkContext().defaultParallelism()) : files;
    return spread.withColumn(RESULT, function(kind).apply(struct(input))).select(output);
  }
}
