import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.fovea.Engine;
import org.fovea.EngineOptions;
import org.fovea.Model;
import org.fovea.Picture;
import org.fovea.Source;
import org.fovea.pixels.Borders;
import org.fovea.pixels.FixedViews;
import org.fovea.pixels.Pictures;
import org.fovea.pixels.Viewing;

/**
 * Measures pictures for distil/measure.py, which holds the other end of the protocol. Version 2's
 * statistics and ResNet-50 features are those of version 1, taken on version 2's views.
 */
public final class Measure {
  private static final Model STATISTICS = Model.named("fused@ebc45139");
  private static final Model RESNET = Model.named("dense@5ff92a05");

  private Measure() {}

  public static void main(String[] arguments) throws IOException {
    DataInputStream in = new DataInputStream(new BufferedInputStream(System.in));
    try (Engine engine = Engine.open(EngineOptions.defaults().withThreads(1))) {
      for (int large = in.read(); large >= 0; large = in.read()) {
        Picture picture = Viewing.of(Borders.cut(read(in)));
        int[] view = FixedViews.overviewAndFragments(picture).pixels();
        ByteBuffer reply = ByteBuffer.allocate(1 << 20).order(ByteOrder.LITTLE_ENDIAN);
        features(engine, STATISTICS, picture, reply);
        for (int pixel : view) {
          reply.putInt(pixel);
        }
        if (large > 0) {
          features(engine, RESNET, FixedViews.within(picture, FixedViews.LARGE), reply);
        }
        System.out.write(reply.array(), 0, reply.position());
        System.out.flush();
      }
    }
  }

  private static Picture read(DataInputStream in) throws IOException {
    int width = in.readInt();
    int[] pixels = new int[width * in.readInt()];
    byte[] bytes = new byte[4 * pixels.length];
    in.readFully(bytes);
    ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asIntBuffer().get(pixels);
    return Picture.ofRgb(pixels, width, pixels.length / width);
  }

  private static void features(Engine engine, Model model, Picture picture, ByteBuffer reply) {
    // The engine refuses a picture of one colour, which the worst faults can leave.
    if (Pictures.isFlat(picture)) {
      picture.pixels()[0] ^= 1;
    }
    for (double value : engine.features(Source.of("picture", picture), model).orThrow().values()) {
      reply.putFloat((float) value);
    }
  }
}
