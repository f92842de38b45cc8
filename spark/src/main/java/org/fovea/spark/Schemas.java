package org.fovea.spark;

import static org.apache.spark.sql.types.DataTypes.DoubleType;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.fovea.OutputRow;
import org.jspecify.annotations.Nullable;

/** The command line's rows in Spark's types. */
final class Schemas {
  private static final StructType IMAGE =
      StructType.fromDDL(
          "path STRING, metric STRING, score DOUBLE, status STRING, error STRING,"
              + " width INT, height INT, backend STRING, model STRING, view STRING");

  private static final StructType EXPLAINED = IMAGE.add("causes", "ARRAY<STRING>");

  private static final StructType VIDEO =
      StructType.fromDDL(
          "path STRING, status STRING, frames BIGINT, width INT, height INT, mean DOUBLE,"
              + " min DOUBLE, p5 DOUBLE, segments ARRAY<STRUCT<kind: STRING, start: DOUBLE,"
              + " `end`: DOUBLE, fade: BOOLEAN, first_frame: BIGINT, last_frame: BIGINT,"
              + " start_timecode: STRING, end_timecode: STRING>>,"
              + " error STRING, metric STRING, backend STRING, model STRING, view STRING,"
              + " faulty_share DOUBLE, motion DOUBLE");

  private Schemas() {}

  static StructType of(Kind kind, boolean explained) {
    return kind == Kind.VIDEO ? VIDEO : explained ? EXPLAINED : IMAGE;
  }

  static boolean isResult(DataType type) {
    return List.<DataType>of(IMAGE, EXPLAINED, VIDEO).contains(type);
  }

  /**
   * @param struct makes a struct of its fields' values
   */
  static <T> T convert(OutputRow row, StructType schema, Function<Object[], T> struct) {
    List<@Nullable Object> values = new ArrayList<>();
    for (StructField field : schema.fields()) {
      values.add(value(row.cells().get(field.name()), field.dataType(), struct));
    }
    return struct.apply(values.toArray());
  }

  private static @Nullable Object value(
      @Nullable Object cell, DataType type, Function<Object[], ?> struct) {
    if (cell instanceof Collection<?> items && type instanceof ArrayType array) {
      return items.stream().map(item -> value(item, array.elementType(), struct)).toList();
    }
    if (cell instanceof OutputRow row && type instanceof StructType schema) {
      return convert(row, schema, struct);
    }
    return cell instanceof Number number && type.equals(DoubleType) ? number.doubleValue() : cell;
  }
}
