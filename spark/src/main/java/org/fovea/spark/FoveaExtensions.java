package org.fovea.spark;

import java.util.List;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.SparkSessionExtensions;
import org.apache.spark.sql.SparkSessionExtensionsProvider;
import org.apache.spark.sql.catalyst.FunctionIdentifier;
import org.apache.spark.sql.catalyst.encoders.ExpressionEncoder;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.ExpressionInfo;
import org.apache.spark.sql.catalyst.expressions.ScalaUDF;
import org.fovea.FoveaException;
import scala.Function1;
import scala.Option;
import scala.Tuple3;
import scala.collection.immutable.Seq;
import scala.jdk.javaapi.CollectionConverters;
import scala.runtime.BoxedUnit;

/**
 * Gives every session the functions {@code fovea_score} and {@code fovea_screen}, when this class
 * is named in {@code spark.sql.extensions}. Each query reads the settings {@code spark.fovea.*}.
 */
public final class FoveaExtensions implements SparkSessionExtensionsProvider {
  /** Spark calls this. */
  public FoveaExtensions() {}

  @Override
  public BoxedUnit apply(SparkSessionExtensions extensions) {
    for (Kind kind : Kind.values()) {
      String name = kind.function(FoveaSpark.PREFIX);
      Function1<Seq<Expression>, Expression> builder = arguments -> call(name, kind, arguments);
      extensions.injectFunction(
          new Tuple3<>(
              new FunctionIdentifier(name),
              new ExpressionInfo(FoveaExtensions.class.getName(), name),
              builder));
    }
    return BoxedUnit.UNIT;
  }

  private static Expression call(String name, Kind kind, Seq<Expression> arguments) {
    if (arguments.size() != 1) {
      throw new FoveaException(Argument.rule(name));
    }
    SparkSession spark = SparkSession.active();
    Measure function = Settings.of(spark).function(spark, kind);
    List<Option<ExpressionEncoder<?>>> noEncoders = List.of();
    return new ScalaUDF(
        function,
        function.schema(),
        arguments,
        CollectionConverters.asScala(noEncoders).toList(),
        Option.empty(),
        Option.apply(name),
        /* nullable= */ true,
        /* udfDeterministic= */ true);
  }
}
