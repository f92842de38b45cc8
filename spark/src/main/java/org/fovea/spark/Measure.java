package org.fovea.spark;

import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.StructType;
import org.fovea.Engine;
import org.fovea.Model;
import org.fovea.text.Rows;
import org.jspecify.annotations.Nullable;

/** The function that runs on an executor for each file. */
record Measure(Kind kind, Shipment shipment) implements UDF1<@Nullable Object, Row> {
  /** What the files are. */
  @SuppressWarnings("ImmutableEnumChecker") // Spark's schemas are immutable, but do not say so.
  enum Kind {
    IMAGE(Schemas.IMAGE),
    VIDEO(Schemas.VIDEO);

    final StructType schema;

    Kind(StructType schema) {
      this.schema = schema;
    }
  }

  @Override
  public Row call(@Nullable Object argument) {
    Engine engine = ExecutorEngines.forTask(shipment);
    Model model = ExecutorEngines.model(shipment);
    try (Input input = Input.of(argument, shipment.hadoop().value().value())) {
      var row =
          kind == Kind.IMAGE
              ? Rows.score(engine.score(input.source(), model))
              : Rows.video(engine.screen(input.source(), model, shipment.screening(), frame -> {}));
      return Schemas.convert(input.named(row), kind.schema);
    }
  }
}
