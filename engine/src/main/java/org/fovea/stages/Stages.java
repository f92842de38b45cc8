package org.fovea.stages;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.fovea.FsiOptions;
import org.fovea.Picture;
import org.fovea.Predictor;
import org.fovea.kernels.Backend;
import org.fovea.kernels.HostKernels;
import org.fovea.kernels.Kernels;
import org.fovea.kernels.Moments;
import org.fovea.kernels.Offload;
import org.fovea.kernels.Pending;
import org.fovea.kernels.PictureKernels;
import org.fovea.kernels.Plane;
import org.fovea.kernels.Raster;
import org.fovea.kernels.Region;
import org.fovea.kernels.Taps;
import org.fovea.kernels.TileGrid;
import org.fovea.kernels.Tiles;
import org.fovea.pixels.Draft;
import org.fovea.pixels.NetworkView;
import org.fovea.pixels.Pictures;
import org.jspecify.annotations.Nullable;

/**
 * One picture on its way through the kernels. It remembers the stages that metrics have in common,
 * and uploads the picture only when a kernel first needs it. For one thread.
 */
public final class Stages implements AutoCloseable {
  private final Draft draft;
  private final Pixels pixels;
  private final Supplier<Kernels> opener;
  private final Supplier<Backend> host;
  private final StageClock clock;
  private final List<Stages> derived = new ArrayList<>();
  private final List<Plane> pyramid = new ArrayList<>();
  private final Map<Predictor, Plane> predictions = new EnumMap<>(Predictor.class);
  private final Map<Integer, Pending<Moments>> moments = new HashMap<>();
  private final Map<Integer, Pending<Tiles>> tiles = new HashMap<>();
  private final Map<Integer, TileGrid> grids = new HashMap<>();

  private final Map<Reframing, Stages> views = new HashMap<>();
  private final Map<Class<?>, Pending<float[]>> features = new HashMap<>();
  private @Nullable Kernels kernels;
  private @Nullable Stages onHost;
  private @Nullable Stages inside;
  private boolean ownsKernels = true;
  private Provenance provenance = new Provenance();

  /** {@code host} gives a back end on the CPU, for what no GPU has kernels for. */
  public Stages(Draft draft, Supplier<Kernels> opener, Supplier<Backend> host, StageClock clock) {
    this.draft = draft;
    this.opener = opener;
    this.host = host;
    this.clock = clock;
    pixels = new Pixels(this, draft);
  }

  public Draft draft() {
    return draft;
  }

  public int width() {
    return draft.width();
  }

  public int height() {
    return draft.height();
  }

  /** The pixels on the host, where they may first have to be brought. */
  public Picture picture() {
    return pixels.picture();
  }

  /** Whether the pixels lie on a GPU alone, so that any answer about them costs a wait. */
  public boolean isResident() {
    return pixels.resident().isPresent();
  }

  public Pending<Boolean> isFlat() {
    return pixels.isFlat();
  }

  /** The pixels where some columns and rows cross. */
  public Pending<Picture> sampled(int[] columns, int[] rows) {
    return pixels.sampled(columns, rows);
  }

  /** What lies inside its plain borders. */
  public Region borders() {
    return pixels.borders();
  }

  /** See {@link NetworkView}. Borders are cut first. */
  public Picture networkView() {
    return pixels.networkView();
  }

  /** The GPU, if it is trusted with a step. */
  public Optional<PictureKernels> offload(Offload step) {
    return kernels().pictures().filter(gpu -> gpu.trusts(step));
  }

  /** The same picture on {@link HostKernels}. */
  public Stages onHost() {
    if (kernels() instanceof HostKernels) {
      return this;
    }
    Backend cpu = host.get();
    if (onHost == null) {
      onHost = new Stages(Draft.of(picture()), cpu::open, host, clock);
      onHost.provenance = provenance;
    }
    provenance.ranOn(cpu.name());
    return onHost;
  }

  public StageClock clock() {
    return clock;
  }

  public Kernels kernels() {
    if (kernels == null) {
      kernels = opener.get();
    }
    return kernels;
  }

  public Raster raster() {
    return pixels.raster();
  }

  public Plane gray() {
    return gray(0);
  }

  /** Gray, halved {@code level} times with no rounding. */
  public Plane gray(int level) {
    while (pyramid.size() <= level) {
      pyramid.add(
          pyramid.isEmpty()
              ? kernels().gray(raster())
              : kernels().halve(pyramid.get(pyramid.size() - 1)));
    }
    return pyramid.get(level);
  }

  /** The prediction of gray, at the usual sparsity. */
  public Plane prediction(Predictor predictor) {
    return predictions.computeIfAbsent(predictor, key -> predict(gray(), key));
  }

  public Plane predict(Plane gray, Predictor predictor) {
    return predictor == Predictor.AR
        ? kernels().predictAr(gray)
        : kernels().predictSparse(gray, FsiOptions.DEFAULT.sparsity());
  }

  /** The moments of the MSCN coefficients of {@link #gray(int)}. */
  public Pending<Moments> mscnMoments(int level) {
    return moments.computeIfAbsent(
        level,
        key -> {
          try (Plane coefficients = kernels().mscn(gray(key))) {
            return kernels().moments(coefficients);
          }
        });
  }

  /** The tiles of {@link #gray(int)}. The first two levels have tiles that cover the same area. */
  public TileGrid grid(int level) {
    return grids.computeIfAbsent(level, key -> kernels().tiles(gray(key), key == 0 ? 16 : 8));
  }

  /** Reads a {@link #grid} back whole. */
  public Pending<Tiles> tiles(int level) {
    return tiles.computeIfAbsent(level, key -> kernels().download(grid(key)));
  }

  /** Features that are asked for once. Metrics that have the same extractor share them. */
  public Pending<float[]> features(Class<?> extractor, Supplier<Pending<float[]>> queue) {
    return features.computeIfAbsent(extractor, key -> queue.get());
  }

  /** The stages of a changed picture. */
  public Stages view(Reframing change) {
    return views.computeIfAbsent(
        change,
        key -> {
          OptionalDouble factor = key.factor(width(), height());
          return factor.isPresent() && isResident()
              ? scaled(factor.getAsDouble())
              : of(key.of(picture()));
        });
  }

  /** The stages of what lies inside its {@link #borders}. */
  public Stages inside() {
    if (inside == null) {
      Region box = borders();
      if (box.width() == width() && box.height() == height()) {
        inside = this;
      } else if (isResident()) {
        inside =
            resampled(
                Taps.picking(IntStream.range(box.left(), box.left() + box.width()).toArray()),
                Taps.picking(IntStream.range(box.top(), box.top() + box.height()).toArray()));
      } else {
        inside = of(pixels.inside().picture());
      }
    }
    return inside;
  }

  private Stages scaled(double factor) {
    int across = Pictures.scaled(width(), factor);
    int down = Pictures.scaled(height(), factor);
    if (factor == 1) {
      return this;
    }
    return across > width()
        ? resampled(Taps.cubic(width(), across), Taps.cubic(height(), down))
        : resampled(Taps.area(width(), across), Taps.area(height(), down));
  }

  private Stages resampled(Taps across, Taps down) {
    PictureKernels gpu = pixels.resident().orElseThrow();
    Raster made = gpu.resample(raster(), across, down);
    Stages view = derived(Pixels.draftOf(made, gpu));
    view.pixels.adopt(made);
    return view;
  }

  private Stages of(Picture changed) {
    return changed.equals(picture()) ? this : derived(Draft.of(changed));
  }

  private Stages derived(Draft changed) {
    Stages view = new Stages(changed, this::kernels, host, clock);
    view.ownsKernels = false;
    view.provenance = provenance;
    derived.add(view);
    return view;
  }

  /** Shared by the picture and all its views. */
  public Provenance provenance() {
    return provenance;
  }

  @Override
  public void close() {
    derived.forEach(Stages::close);
    Optional.ofNullable(onHost).ifPresent(Stages::close);
    if (kernels != null && ownsKernels) {
      kernels.close();
    }
  }
}
