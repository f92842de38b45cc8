package org.fovea.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fovea.Cause;
import org.fovea.Engine;
import org.fovea.Explanation;
import org.fovea.Fault;
import org.fovea.FrameResult;
import org.fovea.Metric;
import org.fovea.Model;
import org.fovea.Result;
import org.fovea.Segment;
import org.fovea.Status;
import org.fovea.VideoResult;
import org.fovea.cli.output.Figures;
import org.fovea.cli.report.ImageReport;
import org.fovea.cli.report.VideoReport;
import org.fovea.testkit.Chromium;
import org.fovea.testkit.Footage;
import org.fovea.testkit.Footage.Shot;
import org.fovea.testkit.Run;
import org.fovea.testkit.TestData;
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
        Chromium.flags(
            Files.createTempDirectory(folder, "profile"), "--allow-file-access-from-files");
    String dom = Run.checked(TestData.program("chromium"), flags, "--dump-dom", page.toUri());
    Matcher result = Pattern.compile("<title>result:(.*?):end").matcher(dom);
    assertThat(result.find()).as(dom).isTrue();
    return URLDecoder.decode(result.group(1), UTF_8);
  }

  @Test
  void aScreeningShowsItsTimelineAndAThumbnailForEachSegment() throws IOException {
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
          $('img').every(image => image.naturalWidth === 320), $('figcaption').map(caption => caption.textContent),
          $('[src]:not([src^="data:"])').length, column(1).length, column(1)[1]].join('|');
        """))
        .isEqualTo(
            "black 0:01.0–0:01.6,noisy 0:03.0–0:03.6|40|true|black 0:01.0–0:01.6,noisy 0:03.0–0:03.6|0|2|"
                + clip);
  }

  @Test
  void videosAreRankedByTheirFaultsAndNotByAFade() throws IOException {
    Path plain = new Footage().then(Shot.MOVING, 2).saveAs(folder.resolve("plain.y4m"));
    Path faded =
        Footage.transcode(
            plain, "-vf format=yuv420p,fade=out:15:15 -c:v ffv1", folder.resolve("faded.mkv"));
    Path struck =
        new Footage()
            .then(Shot.MOVING, 0.4)
            .then(Shot.BLACK, 0.08)
            .then(Shot.MOVING, 0.32)
            .saveAs(folder.resolve("struck.y4m"));
    Cli.rows(0, "screen", faded, struck, "--report", folder.resolve("report.html"));
    assertThat(
            evaluate(
                """
        const first = $('.video h2')[0].textContent.includes('struck');
        $('.link')[1].click();
        const folded = $('details')[0].open;
        $('.segment')[0].dispatchEvent(new Event('click'));
        $('details .enlarge')[0].click();
        const enlarged = $('dialog')[0].open && $('dialog img').length === 1;
        $('dialog button')[0].click();
        document.querySelector('iframe').width = 390;
        return [first && enlarged && !$('dialog[open]').length && $('html')[0].scrollWidth <= 390, $('.figures b')[0].textContent, column(8), column(9), $('.video').length, folded,
          $('details')[0].open, $('details img').length].join('|');
        """))
        .isEqualTo("true|1 of 2|10.0%,0.0%|glitch,|1|false|true|1");
  }

  @Test
  void aGateIsChosenByScoreAndCauseAndGivesItsCommand() throws IOException {
    ImageReport report = new ImageReport(List.of(Model.shipped(Metric.FUSED)));
    report.add(List.of(scored("darkroom/fine.png", 70)));
    report.add(List.of(scored("night.png", 60, Cause.DARK)));
    report.add(
        List.of(
            scored(TestData.project("samples/1-sharp.png").toString(), 30, Cause.LOW_CONTRAST)));
    save(report);
    assertThat(
            evaluate(
                """
        const outcomes = [$('.outcome')[0].textContent, $('.under img').length, $('.over img').length];
        $('#cut')[0].value = 30;
        $('#cut')[0].dispatchEvent(new Event('input'));
        $('input[value=dark]')[0].click();
        $('select')[0].value = 'dark';
        $('select')[0].dispatchEvent(new Event('change'));
        document.querySelector('iframe').width = 390;
        return [...outcomes, $('.outcome')[0].textContent, $('.over img').length, $('code')[0].textContent, column(1),
          $('.note')[0].textContent, $('html')[0].scrollWidth <= 390].join('|');
        """))
        .isEqualTo(
            "Drops 1 of 3 (33.3%): 1 under the cut-off.|1|0|Drops 1 of 3 (33.3%): 1 by cause or content.|1|"
                + "fovea filter in --min-score 30 --reject dark --kept kept.txt|night.png|In this run, sizes <i>differ.|true");
  }

  private void save(ImageReport report) throws IOException {
    try (Engine engine = Engine.open()) {
      Files.writeString(
          folder.resolve("report.html"),
          report.html(engine, 2, List.of("sizes <i>differ"), "fovea filter in"));
    }
  }

  @Test
  void aReportNamesCausesAndMixedSizesWithoutChangingTheRows() throws IOException {
    Path page = folder.resolve("report.html");
    Path blurred = Cli.picture(folder.resolve("blurred.png"), 1, 4);
    assertThat(
            Cli.rows(
                0, "score", blurred, TestData.project("samples/1-sharp.png"), "--report", page))
        .noneMatch(row -> row.has("causes"));
    assertThat(page).content().contains("[\"blurred\"").containsOnlyOnce("sizes run from 144x128");
  }

  private static Result<Double> scored(String path, double score, Cause... causes) {
    return Result.builder(path, Metric.FUSED, "")
        .size(640, 480)
        .explanation(Optional.of(new Explanation(Set.of(causes), Map.of(), Optional.empty())))
        .build(Optional.of(score));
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
        $('input[type=search]')[0].value = 'ONERROR';
        $('input[type=search]')[0].dispatchEvent(new Event('input'));
        return [rising[0] < rising[3], rising[4], best, $('.gate img').filter(image => image.naturalWidth).length === 4, column(1)].join('|');
        """))
        .isEqualTo("true|–|1-sharp.png|true|" + HOSTILE);
  }

  @Test
  void aHundredThousandImagesMakeOnePageOfRows() throws IOException {
    ImageReport report = new ImageReport(List.of(Model.shipped(Metric.FUSED)));
    for (int i = 0; i < 100_000; i++) {
      report.add(List.of(scored(i + ".jpg", 100 - i / 1000.0)));
    }
    save(report);
    assertThat(
            evaluate(
                "$('.tools button')[1].click(); return [column(1).length, column(1)[0], $('*').length < 2000].join('|');"))
        .isEqualTo("100|99899.jpg|true");
  }

  @Test
  void aTwoHourFilmMakesASmallPageThatStillShowsOneBadFrame() throws IOException {
    VideoReport report = new VideoReport(Model.shipped(Metric.FUSED));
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
            List.of(new Segment(Fault.FROZEN, 4000, 4002, false, 0, 0, "", "")),
            "",
            "",
            Optional.empty(),
            OptionalDouble.empty(),
            OptionalDouble.empty(),
            false,
            Optional.empty()),
        new Figures(List.of(new Figures.Figure("", "", 0, 0)), List.of()));
    assertThat(Files.size(Files.writeString(folder.resolve("report.html"), report.html(List.of()))))
        .isLessThan(100_000);
    assertThat(
            evaluate(
                "return [$('.spread')[0].getBBox().height > 100, $('.band')[0].getBBox().width, $('.video .chip')[0].textContent].join('|');"))
        .isEqualTo("true|2|frozen 1:06:40.0–1:06:42.0");
  }
}
