package org.fovea.kernels.cuda;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** The entry points of the {@code .cu} files. Each is named there as here, in lower case. */
enum Kernel {
  GRAY("colour"),
  CHANNEL("colour"),
  PACK("colour"),
  HALVE("decimation"),
  WAVELET_ENERGIES("decimation"),
  AR_PREDICT("ar"),
  AR_REFINE("ar"),
  OMP_6("omp"),
  OMP_20("omp"),
  OMP_ASSEMBLE("omp"),
  MSCN("mscn"),
  RESIDUAL_HISTOGRAM("histograms"),
  NEIGHBOUR_HISTOGRAMS("histograms"),
  MOMENTS("means"),
  DEGRADATION("means"),
  PROJECT("projection"),
  PROJECT_TOTAL("projection"),
  TILES("texture"),
  RANK_COUNTS("ranking"),
  PATCH_ENERGIES("ranking"),
  SHARPEST("ranking"),
  RANK_MASK("ranking"),
  FROM_YUV("pictures"),
  RESAMPLE("pictures"),
  VARIETY("pictures"),
  BORDER_LINES("views"),
  BORDER_CUT("views"),
  NETWORK_VIEW("views"),
  GBVS_REDUCE("saliency"),
  GBVS_FEATURES("saliency"),
  FILTER_ROWS("saliency"),
  GBVS_WALK("saliency"),
  GBVS_SUM("saliency");

  final String file;

  Kernel(String file) {
    this.file = file + ".cu";
  }

  String symbol() {
    return name().toLowerCase(Locale.ROOT);
  }

  static List<String> files() {
    return Arrays.stream(values()).map(kernel -> kernel.file).distinct().toList();
  }
}
