package org.fovea.spark;

import org.apache.spark.sql.SparkSession;

/** Runs each argument as a statement, as {@code spark-sql} would. */
public final class SqlJob {
  private SqlJob() {}

  public static void main(String[] statements) {
    SparkSession spark = SparkSession.builder().getOrCreate();
    try {
      for (String statement : statements) {
        spark.sql(statement).collect();
      }
    } finally {
      spark.stop();
    }
  }
}
