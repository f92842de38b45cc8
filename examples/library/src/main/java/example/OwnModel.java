package example;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import org.fovea.Engine;
import org.fovea.Metric;
import org.fovea.Model;
import org.fovea.Picture;
import org.fovea.Source;
import org.fovea.training.Evaluator;
import org.fovea.training.RatedSet;
import org.fovea.training.Trainer;
import org.fovea.training.Verdict;

/**
 * Trains a model, tests it on other pictures, and scores with it. In place of pictures that people
 * rated, it compresses tiles of one photograph and takes each JPEG quality as the rating.
 */
public final class OwnModel {
  private static final int TILE = 128;
  private static final int[] QUALITIES = {5, 15, 40, 90};

  private OwnModel() {}

  /** Takes a photograph of at least 256 pixels a side, and a folder to work in. */
  public static void main(String[] arguments) throws IOException {
    Path folder = Path.of(arguments[1]);
    try (Engine engine = Engine.open()) {
      Picture photograph = engine.decode(Source.of(Path.of(arguments[0])));
      RatedSet training = ratedTiles(photograph, 0, folder.resolve("training"));
      RatedSet testing = ratedTiles(photograph, TILE, folder.resolve("testing"));

      Path file = folder.resolve("own.fovea");
      Trainer.train(engine, Metric.BQIC, training).save(file);
      Model model = Model.load(file);

      Verdict verdict = Evaluator.evaluate(engine, testing, model);
      System.out.printf(Locale.ROOT, "SROCC %.2f%n", verdict.figures().srocc());

      for (RatedSet.Image image : testing.images().subList(0, QUALITIES.length)) {
        double score = engine.score(Source.of(image.file()), model).orThrow();
        System.out.printf(Locale.ROOT, "quality %.0f scores %.1f%n", image.score(), score);
      }
    }
  }

  /** Writes one row of tiles at each quality, and their label file. */
  private static RatedSet ratedTiles(Picture photograph, int top, Path folder) throws IOException {
    Files.createDirectories(folder);
    StringBuilder labels = new StringBuilder("image,score,group\n");
    for (int left = 0; left + TILE <= photograph.width(); left += TILE) {
      Picture tile = tile(photograph, left, top);
      String scene = left + "-" + top;
      for (int quality : QUALITIES) {
        String name = scene + "-" + quality + ".jpg";
        Files.write(folder.resolve(name), tile.toJpeg(quality));
        labels.append(name + "," + quality + "," + scene + "\n");
      }
    }
    return RatedSet.read(Files.writeString(folder.resolve("labels.csv"), labels));
  }

  private static Picture tile(Picture whole, int left, int top) {
    int[] pixels = new int[TILE * TILE];
    Arrays.setAll(pixels, i -> whole.pixels()[(top + i / TILE) * whole.width() + left + i % TILE]);
    return Picture.ofRgb(pixels, TILE, TILE);
  }
}
