package org.fovea.metric.vnm;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.fovea.FoveaException;
import org.fovea.Picture;
import org.fovea.Source;
import org.fovea.image.ImageDecoder;
import org.fovea.input.InputException;
import org.fovea.input.SizeGate;
import org.fovea.kernels.BlockBasis;
import org.fovea.models.algebra.FastIca;
import org.fovea.models.algebra.Matrix;
import org.fovea.pixels.Pictures;

/** Learns vnm's filters from undistorted photographs (the paper's section II). */
final class NeuronMatrix {
  private static final int PATCHES = 10_000;
  private static final int SIDE = BlockBasis.SIDE;

  private NeuronMatrix() {}

  /** Takes an equal share of random patches from each picture. */
  static float[] learn(List<Source> photographs, SizeGate gate, long seed) {
    if (photographs.isEmpty()) {
      throw new FoveaException("there are no pictures to learn the matrix from");
    }
    SplittableRandom random = new SplittableRandom(seed);
    List<float[]> patches = new ArrayList<>();
    for (int i = 0; i < photographs.size(); i++) {
      long quota = (i + 1L) * PATCHES / photographs.size();
      if (patches.size() < quota) {
        Picture picture = read(photographs.get(i), gate);
        while (patches.size() < quota) {
          patches.add(
              patch(
                  picture,
                  random.nextInt(picture.width() - SIDE + 1),
                  random.nextInt(picture.height() - SIDE + 1)));
        }
      }
    }
    return FastIca.learn(Matrix.ofRows(patches), BlockBasis.ROWS, seed).values();
  }

  private static Picture read(Source source, SizeGate gate) {
    try {
      return Pictures.mirroredTo(ImageDecoder.decode(source, gate), SIDE);
    } catch (InputException e) {
      throw new FoveaException("cannot learn the matrix from " + e.about(source.name()), e);
    }
  }

  private static float[] patch(Picture picture, int left, int top) {
    float[] samples = new float[BlockBasis.LENGTH];
    float sum = 0;
    for (int i = 0; i < samples.length; i++) {
      int pixel = picture.pixels()[(top + i / SIDE % SIDE) * picture.width() + left + i % SIDE];
      samples[i] = pixel >> (16 - i / (SIDE * SIDE) * 8) & 255;
      sum += samples[i];
    }
    for (int i = 0; i < samples.length; i++) {
      samples[i] -= sum / samples.length;
    }
    return samples;
  }
}
