package org.fovea.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fovea.BackendChoice;
import org.fovea.EngineOptions;
import org.fovea.Fixtures;
import org.fovea.Metric;
import org.fovea.Model;
import org.fovea.Picture;
import org.fovea.Result;
import org.fovea.ScoreOptions;
import org.fovea.ScreenListener;
import org.fovea.ScreenOptions;
import org.fovea.Source;
import org.fovea.Status;
import org.fovea.VideoResult;
import org.fovea.View;
import org.fovea.image.jpeg.JpegDecoder;
import org.fovea.inference.FakeRuntime;
import org.fovea.input.InputException;
import org.fovea.input.SizeGate;
import org.fovea.kernels.Backend;
import org.fovea.kernels.Coded;
import org.fovea.kernels.Kernels;
import org.fovea.kernels.Offload;
import org.fovea.kernels.PictureKernels;
import org.fovea.kernels.Yuv;
import org.fovea.kernels.YuvMatrix;
import org.fovea.kernels.selection.Backends;
import org.fovea.pixels.Borders;
import org.fovea.pixels.Decoded;
import org.fovea.pixels.NetworkView;
import org.fovea.pixels.OpenCv;
import org.fovea.pixels.Orientation;
import org.fovea.pixels.Pictures;
import org.fovea.stages.Task;
import org.fovea.testkit.Footage;
import org.fovea.testkit.StandInDriver;
import org.fovea.testkit.TestData;
import org.fovea.video.screening.Screening;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The steps that keep a picture on the GPU, each against the host's own. */
class OffloadsTest extends OnStandIn {
  private static final EngineOptions CUDA =
      EngineOptions.defaults().withBackend(BackendChoice.CUDA).withThreads(2);
  private static final int[][] LAYOUTS = {{1, 1}, {2, 1}, {2, 2}, {1, 2}, {4, 1}, {0, 0}};
  private static final Model FUSED = Model.shipped(Metric.FUSED);

  private static Source jpeg(Random random, int largest) {
    int[] layout = LAYOUTS[random.nextInt(LAYOUTS.length)];
    Picture sample = Fixtures.ENGINE.decode(Source.of(TestData.project("samples/1-sharp.png")));
    Picture picture =
        Pictures.crop(sample, 0, 0, 41 + random.nextInt(largest), 41 + random.nextInt(largest));
    return Source.of(
        Arrays.toString(layout) + picture.width() + "x" + picture.height(),
        OpenCv.jpeg(picture, layout[0], layout[1], random.nextInt(4) == 0));
  }

  private static List<Result<Double>> scores(
      EngineOptions options, List<Source> sources, Model model, ScoreOptions scoring) {
    try (Pipeline pipeline = new Pipeline(options, FakeRuntime.overCpuProvider())) {
      Task<Double> task = pipeline.scoring(model, scoring);
      return pipeline.workers().map(sources, source -> pipeline.analyzer().analyse(source, task));
    }
  }

  private static void agree(
      EngineOptions options,
      List<Source> sources,
      Model model,
      ScoreOptions scoring,
      String backend,
      double tolerance) {
    assertThat(scores(options, sources, model, scoring))
        .zipSatisfy(
            scores(CUDA.withBackend(BackendChoice.REFERENCE), sources, model, scoring),
            (row, right) -> {
              assertThat(row.status()).as(row.path()).isEqualTo(right.status());
              if (right.status() == Status.OK) {
                assertThat(row.backend()).as(row.path()).isEqualTo(backend);
                assertThat(row.orThrow())
                    .as(row.path())
                    .isCloseTo(right.orThrow(), within(tolerance));
              }
            });
  }

  private static void onGpu(BiConsumer<Kernels, PictureKernels> test) {
    try (Backend cuda = Backends.cuda(Devices.cudaOptions(CUDA.withDevices(List.of(0))));
        Kernels kernels = cuda.open()) {
      test.accept(kernels, kernels.pictures().orElseThrow());
    }
  }

  private static int[] opaque(int[] pixels) {
    return Arrays.stream(pixels).map(pixel -> pixel | 0xFF000000).toArray();
  }

  /** The first GPU has a hardware decoder, and the second has none. */
  @Test
  void jpegsOfEveryLayoutScoreAsOnTheReferenceAndABadOneCostsNoOther() {
    Random random = new Random(1);
    List<Source> sources =
        new ArrayList<>(Stream.generate(() -> jpeg(random, 260)).limit(18).toList());
    byte[] whole = ((Source.Bytes) sources.get(0)).content();
    sources.add(3, Source.of("cut", Arrays.copyOf(whole, whole.length / 2)));
    sources.add(5, Source.of("flat", Picture.ofRgb(new int[64 * 64], 64, 64).toJpeg(90)));
    agree(CUDA, sources, FUSED, ScoreOptions.defaults(), "cuda-nvjpeg", 0.5);
    agree(
        CUDA,
        sources.subList(2, 7),
        Model.shipped(Metric.BQIC),
        ScoreOptions.defaults(),
        "cuda-nvjpeg",
        0.5);
  }

  @Test
  void eachFileOfABatchGetsItsOwnPixelsWhateverElseIsInIt()
      throws InputException, InterruptedException, ExecutionException {
    List<Coded> files = new ArrayList<>();
    for (int i = 0; i < 8; i++) {
      byte[] file = OpenCv.jpeg(Fixtures.leaves(40 + i, 33, i), 1 + i % 2, 2, false);
      files.add(
          JpegDecoder.decode(file, SizeGate.upTo(1), Decoded.Need.CODED)
              .draft()
              .coded()
              .orElseThrow());
    }
    files.add(
        new Coded.Jpeg(
            List.of(ByteBuffer.allocate(99)), files.get(0).sampling(), files.get(0).turn()));
    ExecutorService workers = Executors.newFixedThreadPool(files.size());
    try (Backend cuda = Backends.cuda(Devices.cudaOptions(CUDA.withDevices(List.of(0))))) {
      Function<Coded, Optional<Integer>> checksum =
          file -> {
            try (Kernels kernels = cuda.open()) {
              PictureKernels gpu = kernels.pictures().orElseThrow();
              return gpu.finish(file).map(raster -> Arrays.hashCode(gpu.download(raster).get()));
            }
          };
      List<Optional<Integer>> alone = files.stream().map(checksum).toList();
      assertThat(alone).filteredOn(Optional::isPresent).hasSize(8).doesNotHaveDuplicates();
      List<Future<Optional<Integer>>> together =
          IntStream.range(0, 30 * files.size())
              .mapToObj(i -> workers.submit(() -> checksum.apply(files.get(i % files.size()))))
              .toList();
      for (int i = 0; i < together.size(); i++) {
        assertThat(together.get(i).get()).isEqualTo(alone.get(i % files.size()));
      }
    } finally {
      workers.shutdownNow();
    }
  }

  @Test
  void whatAnotherIdctWouldMoveIsDecodedOnTheCpu() {
    List<Source> sources = List.of(Source.of("a", Fixtures.leaves(130, 128, 1).toJpeg(90)));
    agree(CUDA, sources, Model.shipped(Metric.LLHS), ScoreOptions.defaults(), "cuda", 0.05);
    agree(CUDA, sources, FUSED, ScoreOptions.defaults().withHash(true), "cuda", 0.05);
    agree(CUDA, sources, Model.named("fused@a783207f"), ScoreOptions.defaults(), "vector", 0.05);
  }

  @ParameterizedTest
  @CsvSource({"100, 70", "400, 400"})
  void aPictureIsFittedToItsViewThere(int width, int height) {
    List<Source> sources = List.of(Source.of("a", Fixtures.leaves(231, 163, 1).toJpeg(95)));
    agree(
        CUDA,
        sources,
        FUSED,
        ScoreOptions.defaults().withView(new View(width, height)).withExplain(true),
        "cuda-nvjpeg",
        0.5);
  }

  @ParameterizedTest
  @CsvSource({
    "nvjpeg, JPEG",
    "from_yuv, PLANES",
    "resample, PLANES",
    "border_lines, VIEW",
    "network_view, VIEW",
    "rank_mask, SALIENCY"
  })
  void theSelfCheckFindsAWrongStep(String kernel, Offload step) {
    try (Backend cuda = Backends.cuda(Devices.cudaOptions(CUDA.withDevices(List.of(0))))) {
      assertThat(OffloadCheck.admit(cuda.units().get(0), Offload.PLANES)).isEmpty();
      StandInDriver.breakKernel(0, kernel);
      assertThat(OffloadCheck.admit(cuda.units().get(0), step)).isPresent();
    }
  }

  @Test
  void aWrongDecoderCostsOnlyItself() {
    StandInDriver.breakKernel(0, "nvjpeg");
    List<Source> sources = List.of(jpeg(new Random(2), 50));
    agree(CUDA.withDevices(List.of(0)), sources, FUSED, ScoreOptions.defaults(), "cuda", 0.05);
  }

  @Test
  void yuvGivesTheHostsPixelsAtAnyLayoutDepthAndTurn() {
    Random random = new Random(3);
    onGpu(
        (kernels, gpu) -> {
          for (int i = 0; i < 40; i++) {
            int[] layout = LAYOUTS[i % 5];
            int depth = i % 3 == 0 ? 10 : 8;
            Coded.Sampling sampling =
                new Coded.Sampling(
                    1 + random.nextInt(40), 1 + random.nextInt(20), layout[0], layout[1]);
            byte[] samples = new byte[4000];
            random.nextBytes(samples);
            for (int high = 1; depth > 8 && high < samples.length; high += 2) {
              samples[high] &= 3;
            }
            List<ByteBuffer> planes =
                Stream.of(0, 100, 900)
                    .map(from -> ByteBuffer.wrap(samples, from, 2000).slice())
                    .toList();
            Orientation turn = Orientation.ofExif(1 + i % 8);
            Yuv yuv =
                new Yuv(
                    planes,
                    96,
                    80,
                    sampling,
                    YuvMatrix.of(0.2126, 0.0722, i % 2 == 0, depth),
                    turn.turn());
            assertThat(opaque(gpu.download(gpu.finish(yuv).orElseThrow()).get()))
                .isEqualTo(
                    turn.apply(Picture.ofRgb(yuv.toPixels(), sampling.width(), sampling.height()))
                        .pixels());
          }
        });
  }

  @ParameterizedTest
  @CsvSource({
    "17, 31, 0, 0, 0",
    "700, 230, 0, 40, 41",
    "333, 411, 52, 20, 70",
    "90, 500, 3, 200, 210",
    "2100, 1500, 130, 9, 9",
    "12000, 200, 0, 0, 0"
  })
  void theViewHasTheHostsPixelsInsideAnyBorders(
      int width, int height, int sides, int top, int bottom) {
    int[] pixels = new Random(4).ints(width * height).toArray();
    Arrays.setAll(
        pixels,
        i ->
            Math.min(i % width, width - 1 - i % width) < sides
                ? 0xFFFFFF
                : i / width < top || i / width >= height - bottom
                    ? pixels[i] & 0x010101
                    : pixels[i]);
    Borders.Inside inside = Borders.inside(Picture.ofRgb(pixels, width, height));
    onGpu(
        (kernels, gpu) -> {
          PictureKernels.Sight sight = gpu.sight(kernels.upload(pixels, width, height)).get();
          assertThat(sight.inside()).isEqualTo(inside.region());
          assertThat(
                  Arrays.mismatch(
                      opaque(sight.view()), opaque(NetworkView.of(inside.picture()).pixels())))
              .isNegative();
        });
  }

  @Test
  void aVideoIsScreenedAsOnTheCpu(@TempDir Path folder) throws IOException {
    Path plain =
        new Footage()
            .then(Footage.Shot.MOVING, 0.12)
            .then(Footage.Shot.BLACK, 0.04)
            .saveAs(folder.resolve("a.y4m"));
    Source clip =
        Source.of(
            Footage.transcode(
                plain, "-vf pad=iw:ih+48:0:24 -pix_fmt yuv420p", folder.resolve("a.mp4")));
    List<VideoResult> both = new ArrayList<>();
    for (BackendChoice choice : List.of(BackendChoice.CUDA, BackendChoice.VECTOR)) {
      try (Pipeline pipeline =
          new Pipeline(CUDA.withBackend(choice), FakeRuntime.overCpuProvider())) {
        both.add(
            Screening.run(
                pipeline,
                clip,
                FUSED,
                ScreenOptions.defaults().withThumbnails(true),
                new ScreenListener() {}));
      }
    }
    assertThat(both.get(0).backend()).isEqualTo("cuda");
    assertThat(both.get(0).mean()).hasValueCloseTo(both.get(1).mean().orElseThrow(), within(0.01));
    assertThat(both.get(0).facts()).isEqualTo(both.get(1).facts());
    assertThat(both.get(0).motion()).isEqualTo(both.get(1).motion());
  }
}
