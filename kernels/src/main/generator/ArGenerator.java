import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntConsumer;
import java.util.function.Supplier;

/**
 * Writes {@code VectorArSolver}: the solver of {@code ScalarArLoops}, unrolled so that it works in
 * registers. The two must do the same operations in the same order. The build runs this.
 *
 * <p>Each row of the factors has a loop of its own. A row waits on the division in the row before,
 * and only in a short loop can the processor fill that wait with the next pixels.
 */
public final class ArGenerator {
  private static final int ORDER = 8;
  private static final int[] DOWN = {-1, -1, -1, 0, 0, 1, 1, 1};
  private static final int[] ACROSS = {-1, 0, 1, -1, 1, -1, 0, 1};

  /**
   * The JIT's first compiler gives up on a method of about 200 vector steps. If its second one was
   * busy at the time, Java 17 never hands the method on, and it stays a hundred times slower.
   */
  private static final int MOST_STEPS = 150;

  private static final String HEAD =
      """
      package org.fovea.kernels.vector;

      import static jdk.incubator.vector.FloatVector.broadcast;
      import static jdk.incubator.vector.FloatVector.fromArray;
      import static org.fovea.kernels.cpu.ArStrip.*;
      import static org.fovea.kernels.vector.Lanes.*;
      import static org.fovea.kernels.vector.VectorArLoops.*;

      import jdk.incubator.vector.FloatVector;
      import org.fovea.kernels.cpu.ArStrip;

      /** Written by kernels/src/main/generator/ArGenerator.java. Edit that, not this. */
      final class VectorArSolver {
        private VectorArSolver() {}
      """;

  private final StringBuilder source = new StringBuilder(HEAD);

  /** The variable that holds each place of memory, in the method being written. */
  private final Map<String, String> held = new HashMap<>();

  private int variables;

  private ArGenerator() {}

  /** The argument is the folder of generated sources. */
  public static void main(String[] arguments) throws IOException {
    Path file = Path.of(arguments[0], "org/fovea/kernels/vector/VectorArSolver.java");
    String text = new ArGenerator().solver();
    // An untouched file spares the compiler.
    if (!Files.exists(file) || !Files.readString(file).equals(text)) {
      Files.createDirectories(file.getParent());
      Files.writeString(file, text);
    }
  }

  private String solver() {
    List<Runnable> fit = new ArrayList<>();
    fit.add(() -> rows(0, 3, this::factor));
    rows(3, 6, row -> fit.add(() -> factor(row)));
    rows(6, ORDER, row -> fit.addAll(List.of(() -> eliminate(row), () -> gather(row))));
    fit.add(() -> rows(0, 6, this::substitute));
    fit.add(
        () -> {
          rows(6, ORDER, this::substitute);
          finish();
        });
    fit.add(this::bound);
    stages("fit", "int row, int end", "row, end", fit);

    List<Runnable> exact = new ArrayList<>(List.of(this::norm));
    exact.add(() -> rows(0, 3, this::invert));
    exact.add(() -> rows(3, 5, this::invert));
    exact.add(() -> invert(5));
    exact.add(
        () -> {
          rows(6, ORDER, this::invert);
          store("f, CONDITION", let("%s.mul(%s)", largestSum(), load("f, CONDITION")));
        });
    stages("condition", "int x", "x", exact);
    return source.append("}\n").toString();
  }

  /** A method that calls a further one for each stage. With an end, each stage loops up to it. */
  private void stages(String name, String parameters, String arguments, List<Runnable> stages) {
    boolean loops = arguments.endsWith("end");
    line("static void %s(ArStrip strip, %s) {", name, parameters);
    for (int i = 0; i < stages.size(); i++) {
      line("%s%d(strip, %s);", name, i, arguments);
    }
    line("}");
    for (int i = 0; i < stages.size(); i++) {
      held.clear();
      line("private static void %s%d(ArStrip strip, %s) {", name, i, parameters);
      line("float[] above = strip.above, here = strip.here, below = strip.below;");
      line("float[] pixels = strip.pixels, f = strip.factors, predictions = strip.predictions;");
      if (loops) {
        line("int up = row(row - 1) + MARGIN, level = row(row) + MARGIN;");
        line("int down = row(row + 1) + MARGIN;");
        line("for (int x = START; x < end; x += FLOAT_LANES) {");
      }
      int before = variables;
      stages.get(i).run();
      if (variables - before > MOST_STEPS) {
        throw new IllegalStateException(name + i + " has " + (variables - before) + " steps");
      }
      line(loops ? "}}" : "}");
    }
  }

  private static void rows(int first, int end, IntConsumer row) {
    for (int i = first; i < end; i++) {
      row.accept(i);
    }
  }

  /** Row i of the factors, by bordering, and its share of the two traces. */
  private void factor(int i) {
    eliminate(i);
    if (i > 0) {
      gather(i);
    }
  }

  /** The row's pivot, and its multiples of the rows before. */
  private void eliminate(int i) {
    if (i == 0) {
      store(factor(0, 0), let("broadcast(FLOATS, -1f).div(%s)", normal(0, 0)));
      store("f, x + BOUND", load(factor(0, 0)));
      return;
    }
    String[] w = new String[i + 1];
    w[0] = let("%s.sub(%s)", normal(i, 0), normal(0, 0));
    store(excess(i), w[0]);
    for (int j = 1; j <= i; j++) {
      w[j] = let("%s.sub(%s).sub(%s)", normal(i, j), normal(i, 0), load(excess(j)));
    }
    store("f, x + SPREAD", i == 1 ? w[i] : let("%s.add(%s)", load("f, x + SPREAD"), w[i]));
    String[] m = new String[i];
    for (int j = i - 1; j >= 0; j--) {
      w[j] = times(j, w);
      m[j] = let("%s.mul(%s)", w[j], load(factor(j, j)));
      store(factor(i, j), m[j]);
    }
    String pivot = w[i];
    for (int k = 0; k < i; k++) {
      pivot = fma(m[k], w[k], pivot);
    }
    store(factor(i, i), let("broadcast(FLOATS, -1f).div(%s.abs())", pivot));
  }

  /** Turns those multiples into the row of M. */
  private void gather(int i) {
    String[] m = new String[i];
    Arrays.setAll(m, j -> load(factor(i, j)));
    for (int j = 0; j < i - 1; j++) {
      for (int k = j + 1; k < i; k++) {
        m[j] = fma(m[k], fresh(factor(k, j)), m[j]);
      }
      store(factor(i, j), m[j]);
    }
    String first = neighbourBasis(i, 0);
    String squares = "broadcast(FLOATS, 1f)";
    for (int j = 1; j < i; j++) {
      squares = fma(m[j], m[j], squares);
    }
    store(
        "f, x + BOUND", fma(fma(first, first, squares), load(factor(i, i)), load("f, x + BOUND")));
  }

  /** Row i of M times a vector. */
  private String times(int i, String[] vector) {
    String sum = vector[i];
    for (int k = 0; k < i; k++) {
      sum = fma(load(factor(i, k)), vector[k], sum);
    }
    return sum;
  }

  /** An entry of M with the change of basis undone, which touches only column 0. */
  private String neighbourBasis(int i, int j) {
    if (j > 0) {
      return load(factor(i, j));
    }
    return named(
        "first " + i,
        () -> {
          String first = let("%s.sub(1f)", load(factor(i, 0)));
          for (int k = 1; k < i; k++) {
            first = let("%s.sub(%s)", first, load(factor(i, k)));
          }
          return first;
        });
  }

  /** Adds row i's term of (Mn)ᵀD⁻¹(Mb). */
  private void substitute(int i) {
    String[] n = new String[i + 1];
    String[] b = new String[i + 1];
    for (int k = 0; k <= i; k++) {
      n[k] = difference(k);
      b[k] = rightSide(k);
    }
    String term = let("%s.mul(%s)", times(i, n), times(i, b));
    String pivot = load(factor(i, i));
    String sum = "predictions, x";
    store(sum, i == 0 ? let("%s.mul(%s)", term, pivot) : fma(term, pivot, load(sum)));
  }

  private String difference(int i) {
    return i == 0
        ? neighbour(0)
        : named("n " + i, () -> let("%s.sub(%s)", neighbour(i), neighbour(0)));
  }

  private String rightSide(int i) {
    return named(
        "b " + i,
        () ->
            i == 0
                ? let("%s.sub(%s)", target(0), normal(0, 0))
                : let("%s.sub(%s).sub(%s)", target(i), target(0), load(excess(i))));
  }

  /** The fitted prediction, and the mean of the neighbours that may replace it. */
  private void finish() {
    store("predictions, x", let("%s.sub(%s)", neighbour(0), load("predictions, x")));
    String sum = difference(1);
    for (int i = 2; i < ORDER; i++) {
      sum = let("%s.add(%s)", sum, difference(i));
    }
    store("f, x + MEAN", let("%s.mul(1f / %d).add(%s)", sum, ORDER, neighbour(0)));
  }

  /** Turns the trace of G⁻¹ into the bound on the condition number, and scales the spread by it. */
  private void bound() {
    String largest = normal(0, 0);
    for (int i = 1; i < ORDER; i++) {
      largest = larger(largest, normal(i, i));
    }
    String trace = let("%s.neg()", load("f, x + BOUND"));
    store("f, x + BOUND", let("%s.mul(%s.mul(%d))", trace, largest, ORDER));
    store("f, x + SPREAD", let("%s.mul(%s)", trace, load("f, x + SPREAD")));
  }

  /** ‖G‖₁. No entry is negative. */
  private void norm() {
    String largest = "";
    for (int i = 0; i < ORDER; i++) {
      String sum = normal(i, 0);
      for (int j = 1; j < ORDER; j++) {
        sum = let("%s.add(%s)", sum, normal(Math.max(i, j), Math.min(i, j)));
      }
      largest = i == 0 ? sum : larger(largest, sum);
    }
    store("f, CONDITION", largest);
  }

  /** Adds the magnitudes in row i of the lower half of G⁻¹ to its row sums. */
  private void invert(int i) {
    String[] scaled = new String[ORDER];
    for (int k = i + 1; k < ORDER; k++) {
      scaled[k] = let("%s.mul(%s)", neighbourBasis(k, i), load(factor(k, k)));
    }
    String sum = "";
    for (int j = 0; j <= i; j++) {
      String pivot = load(factor(i, i));
      String entry = i == j ? pivot : let("%s.mul(%s)", pivot, neighbourBasis(i, j));
      for (int k = i + 1; k < ORDER; k++) {
        entry = fma(scaled[k], neighbourBasis(k, j), entry);
      }
      entry = let("%s.abs()", entry);
      sum = j == 0 ? entry : let("%s.add(%s)", sum, entry);
      store(rowSum(j), i == j ? sum : let("%s.add(%s)", load(rowSum(j)), entry));
    }
  }

  private String largestSum() {
    String largest = load(rowSum(0));
    for (int i = 1; i < ORDER; i++) {
      largest = let("%s.max(%s)", largest, load(rowSum(i)));
    }
    return largest;
  }

  /** For numbers that are never NaN, on which {@code max} would spend several instructions. */
  private String larger(String a, String b) {
    return let("%s.blend(%s, %s.lt(%s))", a, b, a, b);
  }

  private static String factor(int i, int j) {
    return "f, x + " + (i * (i + 1) / 2 + j) + " * WIDTH";
  }

  /** Where G(i, 0) − G(0, 0) is kept. */
  private static String excess(int i) {
    return "f, x + EXCESSES + " + (i - 1) + " * WIDTH";
  }

  private static String rowSum(int i) {
    return "f, SUMS + " + i + " * FLOAT_LANES";
  }

  private String neighbour(int i) {
    return load(
        "pixels, x + " + List.of("up", "level", "down").get(DOWN[i] + 1) + " + " + ACROSS[i]);
  }

  /** As {@code ArStrip.normal}. */
  private String normal(int i, int j) {
    return sum(DOWN[j], ACROSS[j], DOWN[i] - DOWN[j], ACROSS[i] - ACROSS[j]);
  }

  /** As {@code ArStrip.target}. */
  private String target(int i) {
    return i < ORDER / 2
        ? sum(DOWN[i], ACROSS[i], -DOWN[i], -ACROSS[i])
        : sum(0, 0, DOWN[i], ACROSS[i]);
  }

  private String sum(int row, int column, int down, int across) {
    String sums = List.of("above", "here", "below").get(row + 1);
    return load(sums + ", x + (" + (5 * down + across) + " * PITCH + " + (1 + column) + ")");
  }

  private String fma(String a, String b, String c) {
    return let("%s.fma(%s, %s)", a, b, c);
  }

  private String load(String place) {
    return named(place, () -> let("fromArray(FLOATS, %s)", place));
  }

  /** Loads again what was loaded long ago, which is cheaper than spilling it. */
  private String fresh(String place) {
    held.remove(place);
    return load(place);
  }

  private void store(String place, String value) {
    line("%s.intoArray(%s);", value, place);
    held.put(place, value);
  }

  private String named(String name, Supplier<String> make) {
    if (!held.containsKey(name)) {
      held.put(name, make.get());
    }
    return held.get(name);
  }

  private String let(String format, Object... arguments) {
    String name = "v" + variables++;
    line("FloatVector %s = %s;", name, String.format(Locale.ROOT, format, arguments));
    return name;
  }

  private void line(String format, Object... arguments) {
    source.append(String.format(Locale.ROOT, format, arguments)).append('\n');
  }
}
