package org.fovea.spark;

import static org.apache.spark.sql.types.DataTypes.DoubleType;

import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.fovea.text.Row;
import org.jspecify.annotations.Nullable;

/** The command line's rows in Spark's types. */
final class Schemas {
  static final StructType IMAGE =
      StructType.fromDDL(
          "path STRING, metric STRING, score DOUBLE, status STRING, error STRING,"
              + " width INT, height INT, backend STRING, model STRING");

  static final StructType VIDEO =
      StructType.fromDDL(
          "path STRING, status STRING, frames BIGINT, width INT, height INT, mean DOUBLE,"
              + " min DOUBLE, p5 DOUBLE, segments ARRAY<STRUCT<kind: STRING, start: DOUBLE, `end`: DOUBLE>>,"
              + " error STRING, metric STRING, backend STRING, model STRING");

  private Schemas() {}

  static org.apache.spark.sql.Row convert(Row row, StructType schema) {
    List<@Nullable Object> values = new ArrayList<>();
    for (StructField field : schema.fields()) {
      values.add(convert(row.cells().get(field.name()), field.dataType()));
    }
    return RowFactory.create(values.toArray());
  }

  private static @Nullable Object convert(@Nullable Object value, DataType type) {
    if (value instanceof List<?> items && type instanceof ArrayType array) {
      return items.stream()
          .map(item -> convert((Row) item, (StructType) array.elementType()))
          .toArray();
    }
    return value instanceof Number number && type.equals(DoubleType) ? number.doubleValue() : value;
  }
}
