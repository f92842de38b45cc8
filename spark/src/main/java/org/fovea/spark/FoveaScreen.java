package org.fovea.spark;

/**
 * For {@code CREATE FUNCTION fovea_screen AS 'org.fovea.spark.FoveaScreen'}, in a session with Hive
 * support. Each query reads the settings {@code spark.fovea.*}.
 */
public final class FoveaScreen extends HiveFunction {
  /** Spark calls this. */
  public FoveaScreen() {
    super(Kind.VIDEO);
  }
}
