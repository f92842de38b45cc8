package org.fovea.spark;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.apache.commons.lang3.SerializationUtils;
import org.apache.hadoop.hive.ql.exec.UDFArgumentException;
import org.apache.hadoop.hive.ql.metadata.HiveException;
import org.apache.hadoop.hive.ql.udf.generic.GenericUDF;
import org.apache.hadoop.hive.serde2.objectinspector.ObjectInspector;
import org.apache.hadoop.hive.serde2.objectinspector.ObjectInspectorUtils;
import org.apache.hadoop.hive.serde2.typeinfo.TypeInfo;
import org.apache.hadoop.hive.serde2.typeinfo.TypeInfoUtils;
import org.apache.hadoop.io.BytesWritable;
import org.apache.hadoop.io.Text;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** A {@link Measure} in the one form that {@code CREATE FUNCTION ... AS 'class'} takes: Hive's. */
abstract class HiveFunction extends GenericUDF {
  private final Kind kind;

  /** Hive sends this object with a serializer of its own, which would break a broadcast. */
  private byte @Nullable [] sent;

  private transient @Nullable Measure function;
  private transient @Nullable ObjectInspector plainRow;

  HiveFunction(Kind kind) {
    this.kind = kind;
  }

  /** The first call is on the driver, and reads the settings. Executors call it again. */
  @Override
  public ObjectInspector initialize(ObjectInspector[] arguments) throws UDFArgumentException {
    if (arguments.length != 1) {
      throw new UDFArgumentException(Argument.rule(kind.function(FoveaSpark.PREFIX)));
    }
    if (sent == null) {
      SparkSession spark = SparkSession.active();
      function = Settings.of(spark).function(spark, kind);
      sent = SerializationUtils.serialize(function);
    } else if (function == null) {
      function = SerializationUtils.deserialize(sent);
    }
    TypeInfo type = TypeInfoUtils.getTypeInfoFromTypeString(function.schema().catalogString());
    plainRow = TypeInfoUtils.getStandardJavaObjectInspectorFromTypeInfo(type);
    // Hive takes the result of a call on constants to be writables, whatever it is told here.
    return TypeInfoUtils.getStandardWritableObjectInspectorFromTypeInfo(type);
  }

  @Override
  public Object evaluate(DeferredObject[] arguments) throws HiveException {
    Measure measure = requireNonNull(function);
    Object value = arguments[0].get();
    List<?> parts = value instanceof List<?> struct ? struct : Collections.singletonList(value);
    Argument argument = Argument.of(parts.stream().map(HiveFunction::plain).toList());
    Object row =
        Schemas.convert(Worker.measure(measure, argument), measure.schema(), Arrays::asList);
    return ObjectInspectorUtils.copyToStandardObject(
        row, plainRow, ObjectInspectorUtils.ObjectInspectorCopyOption.WRITABLE);
  }

  /** Constants come as writables, and columns as plain values. */
  private static @Nullable Object plain(@Nullable Object value) {
    if (value instanceof BytesWritable bytes) {
      return bytes.copyBytes();
    }
    return value instanceof Text text ? text.toString() : value;
  }

  @Override
  public String getDisplayString(String[] arguments) {
    return getStandardDisplayString(kind.function(FoveaSpark.PREFIX), arguments);
  }

  /** So that Spark can tell that a call in {@code GROUP BY} is the one in {@code SELECT}. */
  @Override
  public final boolean equals(@Nullable Object other) {
    return other instanceof HiveFunction that
        && kind == that.kind
        && Objects.equals(function, that.function);
  }

  @Override
  public final int hashCode() {
    return kind.ordinal();
  }
}
