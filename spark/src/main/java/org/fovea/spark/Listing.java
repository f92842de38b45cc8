package org.fovea.spark;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SQLContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.sources.BaseRelation;
import org.apache.spark.sql.sources.PrunedScan;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.SerializableConfiguration;

/** A table of the files under a folder. Each query lists them anew. */
final class Listing extends BaseRelation implements PrunedScan {
  /** What becomes of shards, and which rows have content. */
  enum Mode {
    /** A shard is a file like any other. */
    FILES,
    /** A shard gives a row for each of its images. */
    MEMBERS,
    /** The same, but only members have content: a file is better opened where it is measured. */
    LAZY_MEMBERS
  }

  private final SQLContext context;
  private final String folder;
  private final Mode mode;

  Listing(SQLContext context, String folder, Mode mode) {
    this.context = context;
    this.folder = folder;
    this.mode = mode;
    // A wrong path is refused now, and not at the first query.
    Lister.roots(folder, context.sparkSession().sessionState().newHadoopConf());
  }

  @Override
  public SQLContext sqlContext() {
    return context;
  }

  @Override
  public StructType schema() {
    return StructType.fromDDL(FoveaSpark.PATH + " STRING, " + FoveaSpark.CONTENT + " BINARY");
  }

  @Override
  public RDD<Row> buildScan(String[] columns) {
    SparkSession spark = context.sparkSession();
    Broadcast<SerializableConfiguration> hadoop = Broadcasts.of(spark).hadoop(spark);
    List<List<String>> shares = shareOut(Lister.list(folder, hadoop.value().value()), spark);
    // A lambda that named the field would have to be sent with this whole object.
    Mode sent = mode;
    return JavaSparkContext.fromSparkContext(spark.sparkContext())
        .parallelize(shares, shares.size())
        .flatMap(paths -> new ListedRows(paths, List.of(columns), sent, hadoop.value().value()))
        .rdd();
  }

  /** The files of each task, by the settings and the rule that Spark's own file sources have. */
  private static List<List<String>> shareOut(SortedMap<String, Long> files, SparkSession spark) {
    SQLConf settings = spark.sessionState().conf();
    long opening = settings.filesOpenCostInBytes();
    long total = files.values().stream().mapToLong(length -> length + opening).sum();
    long most =
        Math.min(
            settings.filesMaxPartitionBytes(), total / spark.sparkContext().defaultParallelism());
    List<List<String>> shares = new ArrayList<>(List.of(new ArrayList<>()));
    long taken = 0;
    for (Map.Entry<String, Long> file : files.entrySet()) {
      if (taken > 0 && taken + file.getValue() > most) {
        shares.add(new ArrayList<>());
        taken = 0;
      }
      shares.get(shares.size() - 1).add(file.getKey());
      taken += file.getValue() + opening;
    }
    return shares;
  }

  @Override
  public String toString() {
    return "fovea " + folder;
  }
}
