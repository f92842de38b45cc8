package org.fovea.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fovea.Fault;
import org.fovea.FrameResult;
import org.fovea.Metric;
import org.fovea.Model;
import org.fovea.Result;
import org.fovea.Segment;
import org.fovea.Status;
import org.fovea.VideoResult;
import org.fovea.cli.report.ImageReport;
import org.fovea.cli.report.VideoReport;
import org.fovea.image.SizeGate;
import org.fovea.metric.TrainedModel;
import org.fovea.testkit.Footage;
import org.fovea.testkit.Footage.Shot;
import org.fovea.testkit.Run;
import org.fovea.testkit.TestData;
import org.fovea.text.Rows;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The report as headless Chromium shows it. */
class ReportTest {
  private static final String HOSTILE = "<img src=x onerror=alert(1)>@DATA@<!--<script>&amp;\"'";

  @TempDir private Path folder;

  /**
   * Loads the report in a frame, and returns the value of a script in which {@code $} queries it.
   */
  private String evaluate(String script) throws IOException {
    Path page =
        Files.writeString(
            folder.resolve("probe.html"),
            "<meta charset=utf-8><iframe src=report.html width=1200></iframe><script>onload = () => {"
                + " const $ = query => [...frames[0].document.querySelectorAll(query)];"
                + " const column = n => $(`tbody td:nth-child(${n})`).map(cell => cell.textContent);"
                + " document.title = 'result:' + encodeURIComponent((() => {"
                + script
                + "})()) + ':end'; };</script>");
    List<String> flags =
        new ArrayList<>(
            List.of(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--allow-file-access-from-files",
                "--user-data-dir=" + Files.createTempDirectory(folder, "profile")));
    if (System.getProperty("user.name").equals("root")) {
      flags.add("--no-sandbox");
    }
    String dom = Run.checked(TestData.program("chromium"), flags, "--dump-dom", page.toUri());
    Matcher result = Pattern.compile("<title>result:(.*?):end").matcher(dom);
    assertThat(result.find()).as(dom).isTrue();
    return URLDecoder.decode(result.group(1), UTF_8);
  }

  @Test
  void aScreeningShowsItsTimelineSegmentsAndWorstFrames() throws IOException {
    Path clip =
        new Footage()
            .then(Shot.MOVING, 1)
            .then(Shot.BLACK, 0.6)
            .then(Shot.MOVING, 1.4)
            .then(Shot.NOISY, 0.6)
            .saveAs(folder.resolve(HOSTILE + ".y4m"));
    Cli.rows(
        1,
        "screen",
        clip,
        folder.resolve("</script>gone.mp4"),
        "--report",
        folder.resolve("report.html"));
    assertThat(
            evaluate(
                """
        return [$('.timeline .segment title').map(title => title.textContent), $('.bar').length,
          $('img').every(image => image.naturalWidth === 320), $('figcaption')[0].textContent.endsWith('noisy'),
          $('[src]:not([src^="data:"])').length, column(1).length, column(1)[0]].join('|');
        """))
        .isEqualTo("black 0:01.0–0:01.6,noisy 0:03.0–0:03.6|40|true|true|0|2|" + clip);
  }

  @Test
  void theTableOfScoresSortsAndFilters() throws IOException {
    Cli.rows(
        1,
        "score",
        TestData.project("samples"),
        HOSTILE,
        "--report",
        folder.resolve("report.html"));
    assertThat(
            evaluate(
                """
        const rising = column(2);
        $('th button')[1].click();
        const best = column(1)[0].split('/').pop();
        $('input')[0].value = 'ONERROR';
        $('input')[0].dispatchEvent(new Event('input'));
        return [rising[0] < rising[3], rising[4], best, $('img').filter(image => image.naturalWidth).length, column(1)].join('|');
        """))
        .isEqualTo("true|–|1-sharp.png|4|" + HOSTILE);
  }

  @Test
  void aHundredThousandImagesMakeOnePageOfRows() throws IOException {
    ImageReport report = new ImageReport(List.of(Model.shipped(Metric.FUSED)));
    for (int i = 0; i < 100_000; i++) {
      report.add(
          List.of(
              Rows.score(
                  new Result<>(
                      i + ".jpg",
                      Metric.FUSED,
                      Optional.of(100 - i / 1000.0),
                      Status.OK,
                      "",
                      640,
                      480,
                      "",
                      ""))));
    }
    Files.writeString(folder.resolve("report.html"), report.html(SizeGate.upTo(1)));
    assertThat(
            evaluate(
                "$('.tools button')[1].click(); return [column(1).length, column(1)[0], $('*').length < 2000].join('|');"))
        .isEqualTo("100|99899.jpg|true");
  }

  @Test
  void aTwoHourFilmMakesASmallPageThatStillShowsOneBadFrame() throws IOException {
    VideoReport report = new VideoReport(TrainedModel.shipped(Metric.FUSED));
    for (int i = 0; i < 180_000; i++) {
      report.frame(new FrameResult(i, i / 25.0, OptionalDouble.of(i == 99_999 ? 5 : 70), Set.of()));
    }
    OptionalDouble score = OptionalDouble.of(70);
    report.add(
        new VideoResult(
            "film.mkv",
            Metric.FUSED,
            Status.OK,
            "",
            180_000,
            1920,
            1080,
            score,
            score,
            score,
            List.of(new Segment(Fault.FROZEN, 4000, 4002)),
            "",
            ""));
    assertThat(Files.size(Files.writeString(folder.resolve("report.html"), report.html())))
        .isLessThan(100_000);
    assertThat(
            evaluate(
                "return [$('.spread')[0].getBBox().height > 100, $('.band')[0].getBBox().width, $('.video .chip')[0].textContent].join('|');"))
        .isEqualTo("true|2|frozen 1:06:40.0–1:06:42.0");
  }
}
