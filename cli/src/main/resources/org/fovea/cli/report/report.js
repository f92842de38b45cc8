"use strict";
// Users' text only ever becomes text nodes and attribute values.
const data = JSON.parse(document.getElementById("data").textContent);
const main = document.querySelector("main");
const scale = data.scales[0];
const PAGE_ROWS = 100;
const OPEN_VIDEOS = 3;
const NEAR_THE_CUT = 9;

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node[name] = value;
    else node.setAttribute(name, value);
  }
  for (const child of children.flat(2)) node.append(child);
  return node;
}
const html = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

const count = n => n.toLocaleString("en-US");
const several = (n, noun) => `${count(n)} ${noun}${n === 1 ? "" : "s"}`;
const score = value => (value === null ? "–" : value.toFixed(scale.high - scale.low > 20 ? 1 : 2));
const tick = value => String(Number(value.toPrecision(3)));

function clock(seconds, decimals = 1) {
  const whole = Number(seconds.toFixed(decimals));
  const rest = (whole % 60).toFixed(decimals).padStart(decimals ? 3 + decimals : 2, "0");
  const minutes = Math.floor(whole / 60);
  return minutes < 60 ? `${minutes}:${rest}` : `${Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, "0")}:${rest}`;
}

function histogram({ model, low, high, counts, higherIsBetter }, noun) {
  const [width, floor, left] = [620, 124, 14];
  const step = (width - 2 * left) / counts.length;
  const most = Math.max(1, ...counts);
  const at = share => tick(low + share * (high - low));
  const bars = counts.map((n, i) => {
    const height = n ? Math.max(2, (n / most) * (floor - 6)) : 0;
    return svg("rect", { class: "bar", x: left + i * step + 1, y: floor - height, width: step - 2, height, rx: 1.5 },
      svg("title", {}, `${at(i / counts.length)}–${at((i + 1) / counts.length)}: ${several(n, noun)}`));
  });
  const ticks = [0, 0.25, 0.5, 0.75, 1].map(share =>
    svg("text", { x: left + share * (width - 2 * left), y: floor + 16, "text-anchor": "middle" }, at(share)));
  return html("div", { class: "histogram" },
    html("h2", {}, `Scores of all ${noun}s `, html("small", { class: "soft" }, `${model}, ${higherIsBetter ? "higher" : "lower"} is better`)),
    svg("svg", { viewBox: `0 0 ${width} ${floor + 20}`, role: "img", "aria-label": "Histogram of scores" },
      svg("path", { class: "grid", d: `M${left} ${floor}H${width - left}` }), bars, ticks));
}

// The five grades of the scale on which people rated the pictures that the shipped models learned from.
const GRADES = ["bad", "poor", "fair", "good", "excellent"];

function guide() {
  const at = i => tick(scale.low + (i / GRADES.length) * (scale.high - scale.low));
  const grades = scale.higherIsBetter ? GRADES : [...GRADES].reverse();
  return html("section", { class: "guide" }, html("h2", {}, "Reading the scale"),
    html("div", { class: "grades" }, grades.map((grade, i) =>
      html("div", { class: grade }, html("b", {}, grade), ` ${at(i)}–${at(i + 1)}`))),
    html("p", { class: "soft" }, "A score predicts the mean rating that people would give a photograph. The grades are a rough guide: "
      + "compare pictures of like size and subject, and make little of a few points. Drawings, text and plain scenes may score low with no fault."),
    data.notes.map(note => html("p", { class: "note" }, `In this run, ${note}.`)));
}

function overview(title, figures, noun) {
  main.append(
    html("h1", {}, title),
    html("p", { class: "soft" }, "Measured by Fovea"),
    html("section", { class: "overview" },
      html("div", { class: "figures" }, figures.map(([value, label]) =>
        html("div", {}, html("b", {}, value), html("span", { class: "soft" }, label)))),
      html("div", {}, data.scales.map(each => histogram(each, noun)))),
    guide());
}

// Fine faults of a large frame do not show in its thumbnail, so that opens a part of it at full scale.
function enlargeable({ image, closeUp }, caption) {
  const open = () => {
    const box = html("dialog", { "aria-label": caption, onclose: () => box.remove() },
      html("div", { class: "scroll", tabindex: 0 }, html("img", { src: closeUp || image, alt: caption })),
      html("div", { class: "tools" }, html("p", {}, `${caption}: ${closeUp ? "the middle of the frame" : "the frame"}, at full scale`),
        html("button", { autofocus: "", onclick: () => box.close() }, "Close")));
    main.append(box);
    box.showModal();
  };
  return html("button", { class: "enlarge", "aria-label": `Enlarge ${caption}`, onclick: open }, html("img", { src: image, alt: caption }));
}

const thumbnail = (picture, value, caption, causes = []) =>
  html("figure", { title: caption }, picture,
    html("figcaption", {}, html("b", {}, score(value)), " ", html("small", {}, caption)),
    causes.length ? chips(causes) : []);

const kindOf = segment => (segment.fade ? "fade" : segment.kind);
const faultsOf = video => video.segments.filter(segment => !segment.fade);
const times = segment => [segment.start, segment.end].map(time => clock(time, segment.end - segment.start < 0.25 ? 2 : 1)).join("–");
const span = segment => `${kindOf(segment)} ${times(segment)}`;
const chip = (kind, text) => html("span", { class: `chip ${kind}` }, text);
const chips = kinds => html("div", { class: "chips" }, kinds.map(kind => chip(kind, kind)));
const percent = share => (share === null ? "–" : share > 0 && share < 0.001 ? "<0.1%" : `${(100 * share).toFixed(1)}%`);

function segmentFigure(segment, pictures) {
  const frames = segment.last_frame > segment.first_frame
    ? `frames ${segment.first_frame}–${segment.last_frame}` : `frame ${segment.first_frame}`;
  return html("figure", { tabindex: -1, title: `${segment.start_timecode} to ${segment.end_timecode}` },
    enlargeable(pictures, span(segment)),
    html("figcaption", {}, chip(kindOf(segment), span(segment))),
    html("small", { class: "soft" }, `${segment.start_timecode}, ${frames}`));
}

function timeline(detail, segments, onPick) {
  const [width, top, floor, left, right] = [1100, 14, 170, 34, 22];
  const end = segments.reduce((latest, s) => Math.max(latest, s.end), Math.max(detail.end, detail.start + 0.04));
  const x = time => left + ((time - detail.start) / (end - detail.start)) * (width - left - right);
  const y = value => floor - ((value - scale.low) / (scale.high - scale.low)) * (floor - top);
  const chart = svg("svg", { class: "timeline", viewBox: `0 0 ${width} ${floor + 22}`, role: "img", "aria-label": "Score over time" });
  for (const share of [0, 0.25, 0.5, 0.75, 1]) {
    const value = scale.low + share * (scale.high - scale.low);
    chart.append(svg("path", { class: "grid", d: `M${left} ${y(value)}H${width - right}` }),
      svg("text", { x: left - 6, y: y(value) + 4, "text-anchor": "end" }, tick(value)));
  }
  const rough = (end - detail.start) / 10;
  const step = [0.1, 0.2, 0.5, 1, 2, 5, 10, 30, 60, 120, 300, 600, 900, 1800].find(s => s >= rough) || 3600 * Math.ceil(rough / 3600);
  for (let i = Math.ceil(detail.start / step); i * step <= end; i++) {
    chart.append(svg("text", { x: x(i * step), y: floor + 17, "text-anchor": "middle" }, clock(i * step, step < 1 ? 1 : 0)));
  }
  for (const segment of segments) {
    const box = { x: x(segment.start), width: Math.max(2, x(segment.end) - x(segment.start)) };
    chart.append(svg("g", { class: `segment ${kindOf(segment)}`, onclick: () => onPick(segment) }, svg("title", {}, span(segment)),
      svg("rect", { class: "band", ...box, y: top, height: floor - top }),
      svg("rect", { class: "mark", ...box, y: top - 8, height: 6, rx: 2 })));
  }
  // Blank and fading frames have no score, so the line breaks there.
  const runs = [];
  detail.points.forEach((point, i) => {
    const broken = i === 0 || segments.some(s => ["black", "flat"].includes(s.kind) && s.start > detail.points[i - 1][0] && s.start <= point[0]);
    if (broken) runs.push([]);
    runs[runs.length - 1].push(point);
  });
  const path = (points, field) => points.map(p => `${x(p[0]).toFixed(1)} ${y(p[field]).toFixed(1)}`).join("L");
  chart.append(
    svg("path", { class: "spread", d: runs.map(run => `M${path(run, 2)}L${path([...run].reverse(), 3)}Z`).join("") }),
    svg("path", { class: "trace", d: runs.map(run => `M${path(run, 1)}h0`).join("") }));
  return chart;
}

function videoCard(detail) {
  const video = data.rows[detail.row];
  const faults = faultsOf(video);
  const figures = new Map();
  video.segments.forEach((segment, i) => detail.images[i].image && figures.set(segment, segmentFigure(segment, detail.images[i])));
  const shown = segments => html("div", { class: "thumbs" }, segments.filter(s => figures.has(s)).map(s => figures.get(s)));
  const fades = video.segments.filter(segment => segment.fade);
  const folded = html("details", {}, html("summary", { class: "soft" }, `${several(fades.length, "fade")}, not counted as faults`), shown(fades));
  const unshown = faults.filter(segment => !figures.has(segment));
  const pick = segment => {
    folded.open ||= segment.fade;
    figures.get(segment)?.focus();
  };
  return html("section", { class: "video" },
    html("h2", {}, video.path, " ", html("small", { class: "soft" },
      `${video.width}×${video.height}, ${several(video.frames, "frame")}, mean ${score(video.mean)}`,
      faults.length ? `, faulty for ${percent(video.faulty_share)} of its time` : "")),
    video.error ? html("p", { class: "error" }, video.error) : [],
    html("div", { class: "scroll", tabindex: 0 }, timeline(detail, video.segments, pick)),
    faults.length ? shown(faults) : [
      html("p", { class: "soft" }, detail.worst.length ? "No fault found. Its lowest-scoring frames:" : "No fault found."),
      html("div", { class: "thumbs" }, detail.worst.map(f => thumbnail(enlargeable(f, `at ${clock(f.time)}`), f.score, `at ${clock(f.time)}`)))],
    unshown.length ? html("div", { class: "chips" }, unshown.map(s => chip(s.kind, span(s)))) : [],
    fades.length ? folded : []);
}

function tally(wordsOf) {
  const counts = new Map();
  for (const row of data.rows) for (const word of new Set(wordsOf(row))) counts.set(word, (counts.get(word) || 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1]);
}

// Only one page of rows is in the document at a time, however many there are.
// The first column is the name, and a column with "words" can be filtered by one of them.
function table(title, columns, firstSort) {
  const order = new Intl.Collator("en", { numeric: true });
  let [shown, sorted, sign, page] = [data.rows, null, 1, 0];
  const body = html("tbody", {});
  const position = html("span", { class: "soft" });
  const turn = by => () => { page += by; draw(); };
  const back = html("button", { onclick: turn(-1) }, "Previous");
  const next = html("button", { onclick: turn(1) }, "Next");
  const filter = html("input", { type: "search", placeholder: "Filter by name", "aria-label": "Filter by name", oninput: arrange });
  const menus = columns.filter(column => column.words).map(column => [column,
    html("select", { "aria-label": column.name, onchange: arrange }, html("option", { value: "" }, `${column.name}: any`),
      tally(column.words).map(([word, n]) => html("option", { value: word }, `${word} (${count(n)})`)))]);
  const style = column => ({ class: column.numeric ? "number" : "" });
  const heads = columns.map(column => html("th", style(column), html("button", { onclick: () => sortBy(column) }, column.name)));

  function sortBy(column) {
    sign = sorted === column ? -sign : column.highFirst ? -1 : 1;
    sorted = column;
    heads.forEach((head, i) => head.setAttribute("aria-sort", columns[i] !== column ? "none" : sign > 0 ? "ascending" : "descending"));
    arrange();
  }
  function arrange() {
    const wanted = filter.value.toLowerCase();
    const compare = (a, b) => (a === null) - (b === null) || sign * (sorted.numeric || sorted.highFirst ? a - b : order.compare(a, b));
    shown = data.rows.filter(row => columns[0].key(row).toLowerCase().includes(wanted)
        && menus.every(([column, menu]) => !menu.value || column.words(row).includes(menu.value)))
      .map(row => [sorted.key(row), row]).sort((a, b) => compare(a[0], b[0])).map(pair => pair[1]);
    page = 0;
    draw();
  }
  function draw() {
    const from = page * PAGE_ROWS;
    const rows = shown.slice(from, from + PAGE_ROWS);
    body.replaceChildren(...rows.map(row => html("tr", {}, columns.map(c => html("td", style(c), (c.show || c.key)(row))))));
    position.textContent = rows.length ? `${count(from + 1)}–${count(from + rows.length)} of ${count(shown.length)}` : "No rows";
    back.disabled = page === 0;
    next.disabled = from + PAGE_ROWS >= shown.length;
    back.hidden = next.hidden = data.rows.length <= PAGE_ROWS;
  }
  sortBy(firstSort);
  return html("section", {}, html("div", { class: "tools" }, html("h2", {}, title), filter, menus.map(pair => pair[1]), position, back, next),
    html("div", { class: "scroll" }, html("table", {}, html("thead", {}, html("tr", {}, heads)), body)));
}

const scoreColumn = (name, key, of = scale) =>
  ({ name, key, numeric: true, highFirst: !of.higherIsBetter, show: row => score(key(row)) });
const problem = error => (error ? html("span", { class: "error" }, error) : "");

const contentOf = row => (row.content ? [row.content] : []);

// It decides as "fovea filter" does: by content, then by cause, then by score.
function gate(ranked) {
  const step = Number(((scale.high - scale.low) / 200).toPrecision(1));
  const slider = html("input", { type: "range", id: "cut", min: Math.floor(scale.low), max: Math.ceil(scale.high), step, oninput: update });
  slider.value = scale.low + 0.4 * (scale.high - scale.low);
  const boxes = (wordsOf, checked) => tally(wordsOf).map(([word, n]) =>
    html("label", {}, html("input", { type: "checkbox", value: word, onchange: update, ...checked }), ` ${word} `, html("small", { class: "soft" }, count(n))));
  const [causes, contents] = [boxes(row => row.causes, {}), boxes(contentOf, { checked: "" })];
  const ticked = labels => labels.map(label => label.firstChild).filter(box => box.checked).map(box => box.value);
  const [value, outcome, command] = [html("b", {}), html("p", { class: "outcome", role: "status" }), html("code", {})];
  const [under, over] = [html("div", { class: "thumbs under" }), html("div", { class: "thumbs over" })];
  const name = row => row.path.split(/[/\\]/).pop();
  const figures = rows => (rows.length ? rows.map(row => thumbnail(html("img", { src: row.image, alt: name(row) }), row.scores[0], name(row), row.causes))
    : [html("p", { class: "soft" }, "None.")]);

  function update() {
    const [cut, rejected, kinds] = [slider.valueAsNumber, ticked(causes), ticked(contents)];
    const narrowed = kinds.length > 0 && kinds.length < contents.length;
    const left = ranked.filter(row => (!narrowed || kinds.includes(row.content)) && !row.causes.some(cause => rejected.includes(cause)));
    const low = left.filter(row => row.scores[0] < cut);
    const dropped = data.rows.length - left.length + low.length;
    const parts = [[low.length, "under the cut-off"], [ranked.length - left.length, "by cause or content"], [data.rows.length - ranked.length, "not scored"]]
      .filter(([n]) => n).map(([n, why]) => `${count(n)} ${why}`);
    value.textContent = slider.value;
    outcome.textContent = `Drops ${count(dropped)} of ${count(data.rows.length)} (${percent(dropped / data.rows.length)})${parts.length ? ": " : ""}${parts.join(", ")}.`;
    under.replaceChildren(...figures(low.filter(row => row.image).slice(-NEAR_THE_CUT).reverse()));
    over.replaceChildren(...figures(left.slice(low.length).filter(row => row.image).slice(0, NEAR_THE_CUT)));
    command.textContent = [data.command, `--min-score ${slider.value}`, rejected.length ? `--reject ${rejected}` : [],
      narrowed ? `--content ${kinds}` : [], "--kept kept.txt"].flat().join(" ");
  }
  update();
  const group = (title, labels) => (labels.length ? html("fieldset", {}, html("legend", { class: "soft" }, title), labels) : []);
  return html("section", { class: "gate" }, html("h2", {}, "Choose a gate"),
    html("div", { class: "cut" }, html("label", { for: "cut" }, "Keep scores from ", value), slider, outcome),
    group("Also drop these causes", causes), group("Keep these kinds of picture", contents),
    html("div", { class: "sides" }, html("div", {}, html("h3", {}, "Just under: dropped"), under), html("div", {}, html("h3", {}, "Just over: kept"), over)),
    html("h3", {}, "The command that does this"), html("pre", { tabindex: 0 }, command));
}

function showImages() {
  data.rows = data.rows.map(([path, status, error, size, scores, causes, content, image]) => ({ path, status, error, size, scores, causes, content, image }));
  const ranked = data.rows.filter(row => row.scores[0] !== null).sort((a, b) => a.scores[0] - b.scores[0]);
  const shown = ranked.filter(row => row.image).length;
  if (shown < ranked.length) data.notes.push(`${count(shown)} of the ${count(ranked.length)} scored pictures have a thumbnail, spread evenly from the worst to the best`);
  overview("Image quality report", [
    [count(data.rows.length), "images"], [count(data.rows.length - ranked.length), "not scored"],
    [score(scale.mean), "mean score"], [score(ranked.at(scale.higherIsBetter ? 0 : -1)?.scores[0] ?? null), "worst score"]], "image");
  if (scale.higherIsBetter && ranked.length) main.append(gate(ranked));
  const scores = data.scales.map((each, i) => scoreColumn(each.model.split("@")[0], row => row.scores[i], each));
  main.append(table("All images", [
    { name: "File", key: row => row.path, show: row => [row.image ? html("img", { src: row.image, alt: "" }) : [], row.path] }, ...scores,
    { name: "Causes", key: row => row.causes.join(" ") || null, words: row => row.causes, show: row => chips(row.causes) },
    { name: "Content", key: row => row.content, words: contentOf }, { name: "Size", key: row => row.size },
    { name: "Status", key: row => row.status }, { name: "Error", key: row => row.error, show: row => problem(row.error) }], scores[0]));
}

function showVideos() {
  overview("Video screening report", [
    [`${count(data.rows.filter(v => faultsOf(v).length || v.error).length)} of ${count(data.rows.length)}`, "videos have faults"],
    [count(data.rows.reduce((sum, v) => sum + faultsOf(v).length, 0)), "faulty segments"],
    [count(data.rows.reduce((sum, v) => sum + v.frames, 0)), "frames screened"], [score(scale.mean), "mean score"]], "frame");
  const cards = html("div", {}, data.details.slice(0, OPEN_VIDEOS).map(videoCard));
  const details = new Map(data.details.map(detail => [data.rows[detail.row], detail]));
  const open = video => () => {
    cards.replaceChildren(videoCard(details.get(video)));
    cards.scrollIntoView();
  };
  const kinds = video => [...new Set(faultsOf(video).map(s => s.kind))].map(kind => {
    const n = faultsOf(video).filter(s => s.kind === kind).length;
    return chip(kind, n > 1 ? `${kind} ×${n}` : kind);
  });
  // A video that cannot be read has no share, and is worse than any that can.
  const share = v => v.faulty_share ?? (v.error ? 2 : 0);
  const faulty = { name: "Faulty time", key: share, numeric: true, highFirst: true, show: v => percent(v.faulty_share) };
  const faults = { name: "Faults", key: v => faultsOf(v).length, highFirst: true, words: v => faultsOf(v).map(kindOf),
    show: v => [html("div", { class: "chips" }, kinds(v)), problem(v.error)] };
  main.append(cards, table("All videos", [
    { name: "File", key: v => v.path, show: v => (details.has(v) ? html("button", { class: "link", onclick: open(v) }, v.path) : v.path) },
    { name: "Status", key: v => v.status },
    { name: "Size", key: v => (v.width ? `${v.width}×${v.height}` : "") },
    { name: "Frames", key: v => v.frames, numeric: true, show: v => count(v.frames) },
    scoreColumn("Mean", v => v.mean), scoreColumn("Min", v => v.min), scoreColumn("P5", v => v.p5), faulty, faults], faulty));
}

if (data.kind === "images") showImages();
else showVideos();
