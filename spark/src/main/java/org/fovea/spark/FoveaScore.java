package org.fovea.spark;

/**
 * For {@code CREATE FUNCTION fovea_score AS 'org.fovea.spark.FoveaScore'}, in a session with Hive
 * support. Each query reads the settings {@code spark.fovea.*}.
 */
public final class FoveaScore extends HiveFunction {
  /** Spark calls this. */
  public FoveaScore() {
    super(Kind.IMAGE);
  }
}
