package org.fovea.text;

import java.util.function.Consumer;
import org.fovea.Metric;
import org.fovea.Result;
import org.jspecify.annotations.Nullable;

/** The fields of result rows, which scripts rely on. */
public final class Rows {
  public static final int SCORE_DECIMALS = 4;
  private static final int SIGNATURE_DECIMALS = 6;

  private Rows() {}

  public static Row score(Result<Double> result) {
    int decimals = decimals(result.metric());
    return of(
        result,
        row ->
            row.with(
                "score",
                result.value().map(value -> Numbers.rounded(value, decimals)).orElse(null)));
  }

  public static int decimals(Metric metric) {
    return metric == Metric.FSI ? SIGNATURE_DECIMALS : SCORE_DECIMALS;
  }

  /** An image's row, with whatever {@code value} adds in the place of a score. */
  public static Row of(Result<?> result, Consumer<Row> value) {
    Row row = new Row().with("path", result.path()).with("metric", result.metric());
    value.accept(row);
    return row.with("status", result.status())
        .with("error", orNull(result.error()))
        .with("width", orNull(result.width()))
        .with("height", orNull(result.height()))
        .with("backend", result.backend())
        .with("model", result.model());
  }

  private static @Nullable String orNull(String text) {
    return text.isEmpty() ? null : text;
  }

  private static @Nullable Integer orNull(int side) {
    return side == 0 ? null : side;
  }
}
