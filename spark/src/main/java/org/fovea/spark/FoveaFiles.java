package org.fovea.spark;

import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.apache.spark.sql.SQLContext;
import org.apache.spark.sql.sources.BaseRelation;
import org.apache.spark.sql.sources.DataSourceRegister;
import org.apache.spark.sql.sources.RelationProvider;
import org.fovea.FoveaException;
import scala.jdk.javaapi.CollectionConverters;

/**
 * The data source {@code fovea}: a row of {@code path} and {@code content} for every file under a
 * folder, and for every image in the shards among them. Spark's {@code binaryFile} would drop
 * camera names such as {@code _DSC0001.JPG}.
 *
 * <pre>{@code
 * CREATE TEMPORARY VIEW photos USING fovea OPTIONS (path 's3a://photos/')
 * }</pre>
 */
public final class FoveaFiles implements RelationProvider, DataSourceRegister {
  /** Spark calls this. */
  public FoveaFiles() {}

  @Override
  public String shortName() {
    return "fovea";
  }

  @Override
  public BaseRelation createRelation(
      SQLContext context, scala.collection.immutable.Map<String, String> parameters) {
    Map<String, String> options = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    options.putAll(CollectionConverters.asJava(parameters));
    String folder = options.remove("path");
    String shards = options.getOrDefault("shards", "true").toLowerCase(Locale.ROOT);
    options.remove("shards");
    // An option of binaryFile's, such as pathGlobFilter, must not seem to have worked.
    if (folder == null || !options.isEmpty() || !shards.matches("true|false")) {
      throw new FoveaException(
          "the data source \"fovea\" takes one path, and the option shards, which is true or false"
              + (options.isEmpty() ? "" : "; it does not take " + options.keySet()));
    }
    return new Listing(
        context, folder, Boolean.parseBoolean(shards) ? Listing.Mode.MEMBERS : Listing.Mode.FILES);
  }
}
