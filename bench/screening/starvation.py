"""
Makes the labelled frames from which `screen` learns to tell a starved codec from a fed one.
docs/video-faults.md has the commands. It needs ffmpeg with five encoders, NumPy and OpenCV.
"""

import argparse
import csv
import random
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import cv2
import numpy as np

import overlays
from footage import Clip, Frames, decode, encode

LENGTH = 14
TAKEN = (1, 12)
# Smears build up over seconds, so every second stretch of a clip is long.
LONG = 64
TAKEN_OF_LONG = (22, 35, 48, 61)
WIDTHS = [176, 320, 320, 480, 480, 480, 640, 640, 854, 1280]
# Each encoder's options, and the ranges of its setting that are fed and that are starved.
ENCODERS = [
    ("-c:v libx264 -crf {0}", (18, 33), (43, 51)),
    ("-c:v libx265 -crf {0} -x265-params log-level=error:pools=none", (20, 33), (43, 51)),
    ("-c:v libx265 -crf {0} -x265-params log-level=error:pools=none", (20, 33), (43, 51)),
    ("-c:v libvpx-vp9 -crf {0} -qmin {0} -b:v 0 -cpu-used 5", (15, 38), (60, 63)),
    ("-c:v libaom-av1 -crf {0} -qmin {0} -b:v 0 -cpu-used 8 -usage realtime", (15, 38), (60, 63)),
    ("-c:v mpeg4 -q:v {0}", (2, 7), (26, 31)),
]


def filmed(file: Path, rng: random.Random) -> Frames:
    """A pan over a photograph, in which one part moves another way."""
    picture = cv2.imread(str(file))[:, :, ::-1]
    scale = min(rng.choice(WIDTHS) * 1.15 / max(picture.shape), 2.5)
    picture = cv2.resize(picture, None, fx=scale, fy=scale,
                         interpolation=cv2.INTER_AREA if scale < 1 else cv2.INTER_CUBIC)
    # Blur and darkness are faults too, but no codec's.
    if rng.random() < 0.15:
        picture = cv2.GaussianBlur(picture, (0, 0), rng.uniform(1, 5))
    if rng.random() < 0.1:
        picture = (picture * rng.uniform(0.2, 0.6)).astype(np.uint8)
    height, width = (max(64, int(side / 1.15) // 2 * 2) for side in picture.shape[:2])
    part = np.zeros((height, width, 1), np.uint8)
    cv2.circle(part, (rng.randrange(width), rng.randrange(height)), height // 3, 1, -1)
    speeds = [[rng.gauss(0, rng.choice([0.2, 1, 3])) for _ in range(3)] for _ in range(2)]

    def moved(speed: list[float], index: int) -> Frames:
        matrix = cv2.getRotationMatrix2D((width / 2, height / 2), speed[2] * index / 8, 1)
        matrix[:, 2] += np.array(speed[:2]) * index - 0.06 * width
        return cv2.warpAffine(picture, matrix, (width, height), flags=cv2.INTER_CUBIC,
                              borderMode=cv2.BORDER_REFLECT)

    return np.stack([np.where(part, *(moved(own, i) for own in speeds)) for i in range(LENGTH)])


def rows(source: Clip | Path, number: int, folder: Path) -> list[tuple[str, int, str]]:
    rng = random.Random(number)
    length, taken = (LENGTH, TAKEN) if number % 8 else (LONG, TAKEN_OF_LONG)
    frames = source.stretch(rng, length).copy() if isinstance(source, Clip) else filmed(source, rng)
    if rng.random() < 0.3:
        overlays.draw(frames, rng)
    group = source.path.name if isinstance(source, Clip) else source.name
    found = []
    for rating in (100, 0):
        options, fed, starved = rng.choice(ENCODERS)
        file = folder / f"{number}.mkv"
        encode(frames, file, 0, *options.format(rng.randint(*(fed if rating else starved))).split())
        copy = decode(file, frames.shape[2], frames.shape[1])
        file.unlink()
        for index in taken:
            if index < len(copy) and copy[index].std() > 4:
                name = f"{number}-{rating}-{index}.png"
                cv2.imwrite(str(folder / name), copy[index][:, :, ::-1])
                found.append((name, rating, group))
    return found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--clips", nargs="+", type=Path, required=True, help="with no fault")
    parser.add_argument("--pictures", nargs="+", type=Path, required=True, help="folders")
    parser.add_argument("--count", type=int, default=1000, help="scenes; a quarter are from clips")
    parser.add_argument("--to", type=Path, required=True)
    given = parser.parse_args()
    given.to.mkdir(parents=True, exist_ok=True)
    rng = random.Random(1)
    clips = [Clip.probe(path) for path in given.clips]
    pictures = [
        sorted(file for file in folder.rglob("*") if file.suffix.lower() in (".jpg", ".png"))
        for folder in given.pictures
    ]
    sources = [rng.choice(clips) if number % 4 == 0 else rng.choice(rng.choice(pictures))
               for number in range(given.count)]
    with ThreadPoolExecutor(2) as pool, (given.to / "labels.csv").open("w", newline="") as labels:
        writer = csv.writer(labels)
        writer.writerow(["image", "mos", "group"])
        for found in pool.map(lambda own: rows(own[1], own[0], given.to), enumerate(sources)):
            writer.writerows(found)


if __name__ == "__main__":
    main()
