"""
Measures `fovea screen` on real clips that have no fault of their own: how many planted faults it
finds, how many false alarms it raises, and how well it finds the cuts where clips were joined.
docs/video-faults.md has the method. It needs ffmpeg with x264, NumPy, OpenCV and PySceneDetect.
"""

import argparse
import json
import random
import re
import subprocess
from collections import Counter
from dataclasses import astuple, dataclass
from pathlib import Path
from typing import Any

import scenedetect

import films
from faults import FAULTS, LENGTH, plant
from footage import RATE, Clip

# Seconds by which either edge of a hit may be off.
SLACK = 0.2 + 1e-3
PEERS = [
    scenedetect.AdaptiveDetector,
    scenedetect.ContentDetector,
    scenedetect.HashDetector,
    scenedetect.HistogramDetector,
]
FFMPEG_KINDS = {"black": "black", "frozen": "freeze"}


@dataclass(frozen=True)
class Span:
    kind: str
    start: float
    end: float


@dataclass(frozen=True)
class Case:
    name: str
    overlaid: bool
    file: str
    start: float
    end: float

    def is_hit(self, spans: list[Span]) -> bool:
        right = [span for span in spans if span.kind in FAULTS[self.name].kinds]
        if self.name == "fade":
            return bool(right) and len(right) == len(spans)
        if self.name.startswith(("starved", "codec-blur")):
            covered = sum(
                max(0.0, min(span.end, self.end) - max(span.start, self.start)) for span in right
            )
            return covered >= 0.75 * (self.end - self.start)
        return any(
            abs(span.start - self.start) <= SLACK and abs(span.end - self.end) <= SLACK
            for span in right
        )

    def strays(self, spans: list[Span]) -> list[Span]:
        return [
            span
            for span in faulty(spans)
            if span.end <= self.start - SLACK or span.start >= self.end + SLACK
        ]


def faulty(spans: list[Span]) -> list[Span]:
    return [span for span in spans if span.kind != "fade"]


def screen(fovea: str, files: list[str], *options: str) -> dict[str, list[Span]]:
    command = [fovea, "screen", "--format", "jsonl", *options, *files]
    lines = subprocess.run(
        command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
    ).stdout.splitlines()
    rows = [json.loads(line) for line in lines]
    if len(rows) != len(files):
        raise SystemExit(f"{fovea} gave {len(rows)} rows for {len(files)} files")
    return {
        row["path"]: [
            Span("fade" if s.get("fade") else s["kind"], s["start"], s["end"])
            for s in row["segments"]
        ]
        for row in rows
    }


def ffmpeg_spans(file: str, seconds: float) -> list[Span]:
    """FFmpeg's two detectors at their default levels, with Fovea's least durations."""
    command = [
        "ffmpeg",
        "-nostdin",
        "-threads",
        "1",
        "-i",
        file,
        "-an",
        "-vf",
        "blackdetect=d=0.4,freezedetect=d=1",
        "-f",
        "null",
        "-",
    ]
    log = subprocess.run(
        command, stderr=subprocess.PIPE, text=True, errors="replace", check=True
    ).stderr
    spans = []
    for kind, word in FFMPEG_KINDS.items():
        starts, ends = (
            [float(t) for t in re.findall(rf"{word}_{edge}: ?([\d.]+)", log)]
            for edge in ("start", "end")
        )
        spans += [Span(kind, start, end) for start, end in zip(starts, [*ends, seconds])]
    return spans


def planted(clips: list[Clip], folder: Path, names: list[str], count: int, seed: int) -> list[Case]:
    """Each case has a seed of its own, so a folder from an earlier run is used again."""
    cases = []
    for name in names:
        for number in range(count):
            note = folder / f"{name}-{seed}-{number}.json"
            if not note.exists():
                file, start, end = plant(
                    name, clips, random.Random(note.stem), number % 2 == 1, note
                )
                note.write_text(json.dumps([name, number % 2 == 1, str(file), start, end]))
            cases.append(Case(*json.loads(note.read_text())))
    return cases


def report_faults(fovea: str, cases: list[Case], verbose: bool) -> None:
    ours = screen(fovea, [case.file for case in cases])
    print("| Planted | Fovea, bare | Fovea, overlaid | FFmpeg, bare | FFmpeg, overlaid |")
    print("|---|---|---|---|---|")
    for name in dict.fromkeys(case.name for case in cases):
        groups = [
            [case for case in cases if case.name == name and case.overlaid == o]
            for o in (False, True)
        ]
        cells = [
            f"{sum(case.is_hit(ours[case.file]) for case in group)} of {len(group)}"
            for group in groups
        ]
        for group in groups:
            if FAULTS[name].kinds[0] in FFMPEG_KINDS:
                hits = sum(case.is_hit(ffmpeg_spans(case.file, LENGTH / RATE)) for case in group)
                cells.append(f"{hits} of {len(group)}")
            else:
                cells.append("")
        print(f"| {name} | {' | '.join(cells)} |")
    sound = sum(LENGTH / RATE - (case.end - case.start) for case in cases)
    strays = sum(len(case.strays(ours[case.file])) for case in cases)
    print(f"\nFalse alarms in the {sound / 60:.1f} minutes around the planted faults: {strays}")
    for case in cases:
        if verbose and (not case.is_hit(ours[case.file]) or case.strays(ours[case.file])):
            print(case, ours[case.file])


def report_false_alarms(fovea: str, clips: list[Clip], verbose: bool) -> None:
    ours = screen(fovea, [str(clip.path) for clip in clips])
    theirs = [span.kind for clip in clips for span in ffmpeg_spans(str(clip.path), clip.seconds)]
    minutes = sum(clip.seconds for clip in clips) / 60
    print(
        f"False alarms in the {minutes:.1f} minutes of the clips as they are:",
        f"Fovea {sum(len(faulty(spans)) for spans in ours.values())},",
        f"blackdetect {theirs.count('black')}, freezedetect {theirs.count('frozen')}",
    )
    for file, spans in ours.items():
        if verbose and faulty(spans):
            print(file, faulty(spans))


def shot_figures(truth: dict[str, list[films.Join]], found: dict[str, list[int]]) -> str:
    """Every false boundary counts against the hard cuts too. A boundary may be one frame off."""
    hits: Counter[str] = Counter()
    for film, joins in truth.items():
        for join in joins:
            hits[join.kind] += any(join.first - 1 <= at <= join.last + 1 for at in found[film])
    planted_joins = Counter(join.kind for joins in truth.values() for join in joins)
    false = sum(map(len, found.values())) - hits.total()
    overall = 2 * hits.total() / (hits.total() + planted_joins.total() + false)
    hard = 2 * hits["cut"] / (hits["cut"] + planted_joins["cut"] + false)
    cells = [f"{hits[kind]} of {planted_joins[kind]}" for kind in ("cut", "dissolve", "wipe")]
    return f"{' | '.join(cells)} | {false} | {overall:.3f} | {hard:.3f}"


def report_shots(fovea: str, clips: list[Clip], folder: Path, count: int, seed: int) -> None:
    truth = {}
    for number in range(count):
        note = folder / f"film-{seed}-{number}.json"
        film = note.with_suffix(".mp4")
        if not note.exists():
            joins = films.write(clips, film, number % 2 == 1)
            note.write_text(json.dumps([astuple(join) for join in joins]))
        truth[str(film)] = [films.Join(*join) for join in json.loads(note.read_text())]
    shots = folder / "shots.jsonl"
    screen(fovea, list(truth), "--shots", str(shots))
    rows: list[dict[str, Any]] = [json.loads(line) for line in shots.read_text().splitlines()]
    ours = {name: [row["first_frame"] for row in rows if row["path"] == name][1:] for name in truth}
    print("| Detector | Cuts | Dissolves | Wipes | False | F1 | F1 on hard cuts |")
    print("|---|---|---|---|---|---|---|")
    print(f"| Fovea | {shot_figures(truth, ours)} |")
    for peer in PEERS:
        theirs = {
            name: [start.frame_num for start, _ in scenedetect.detect(name, peer())][1:]
            for name in truth
        }
        print(f"| PySceneDetect's {peer.__name__} | {shot_figures(truth, theirs)} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("clips", nargs="+", type=Path, help="two or more files of real footage")
    parser.add_argument(
        "--work", type=Path, required=True, help="a folder for the clips that are made"
    )
    parser.add_argument("--fovea", default=str(Path(__file__).resolve().parents[2] / "fovea"))
    parser.add_argument("--count", type=int, default=20, help="plantings of each fault")
    parser.add_argument(
        "--films", type=int, default=6, help=f"films of {films.PIECES} joined pieces"
    )
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument(
        "--only",
        nargs="+",
        choices=[*FAULTS, "clean", "shots"],
        default=[*FAULTS, "clean", "shots"],
    )
    parser.add_argument(
        "--verbose", action="store_true", help="list the misses and the false alarms"
    )
    options = parser.parse_args()
    options.work.mkdir(parents=True, exist_ok=True)
    clips = [Clip.probe(path) for path in sorted(options.clips)]
    cases = planted(
        clips,
        options.work,
        [name for name in FAULTS if name in options.only],
        options.count,
        options.seed,
    )
    if cases:
        report_faults(options.fovea, cases, options.verbose)
    if "clean" in options.only:
        report_false_alarms(options.fovea, clips, options.verbose)
    if "shots" in options.only:
        report_shots(options.fovea, clips, options.work, options.films, options.seed)


if __name__ == "__main__":
    main()
