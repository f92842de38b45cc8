"""Reads and writes short stretches of video through the ffmpeg program."""

import json
import random
import subprocess
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

# Frames, rows, columns and RGB.
Frames = NDArray[np.uint8]

RATE = 25
LONG_SIDE = 480
# Stretches come from this many frames at the start of a clip, which are held in memory.
MOST_FRAMES = 1300


def ffmpeg(*arguments: object, data: bytes = b"") -> bytes:
    command = ["ffmpeg", "-v", "fatal", "-y", "-threads", "1", *map(str, arguments)]
    return subprocess.run(command, input=data, stdout=subprocess.PIPE, check=True).stdout


def decode(path: Path, width: int, height: int) -> Frames:
    raw = ffmpeg(
        "-i",
        path,
        "-an",
        "-vsync",
        "passthrough",
        "-vf",
        f"scale={width}:{height}",
        "-frames:v",
        MOST_FRAMES,
        "-f",
        "rawvideo",
        "-pix_fmt",
        "rgb24",
        "-",
    )
    return np.frombuffer(raw, np.uint8).reshape(-1, height, width, 3)


def encode(
    frames: Frames, path: Path, crf: int, *options: object, preset: str = "veryfast"
) -> None:
    _, height, width, _ = frames.shape
    ffmpeg(
        "-f",
        "rawvideo",
        "-pix_fmt",
        "rgb24",
        "-s",
        f"{width}x{height}",
        "-r",
        RATE,
        "-i",
        "-",
        "-c:v",
        "libx264",
        "-preset",
        preset,
        "-threads",
        1,
        "-crf",
        crf,
        "-pix_fmt",
        "yuv420p",
        *options,
        path,
        data=frames.tobytes(),
    )


@dataclass(frozen=True)
class Clip:
    """A file of real footage that has no fault of its own."""

    path: Path
    width: int
    height: int
    seconds: float

    @staticmethod
    def probe(path: Path) -> "Clip":
        command = [
            "ffprobe",
            "-v",
            "fatal",
            "-select_streams",
            "v:0",
            "-show_streams",
            "-show_format",
            "-of",
            "json",
        ]
        found = json.loads(
            subprocess.run([*command, str(path)], stdout=subprocess.PIPE, check=True).stdout
        )
        stream = found["streams"][0]
        return Clip(path, stream["width"], stream["height"], float(found["format"]["duration"]))

    @cached_property
    def frames(self) -> Frames:
        scale = min(1.0, LONG_SIDE / max(self.width, self.height))
        width, height = (2 * round(side * scale / 2) for side in (self.width, self.height))
        return decode(self.path, width, height)

    def stretch(self, rng: random.Random, count: int) -> Frames:
        """Up to `count` frames in a row, from a random place. They cannot be changed."""
        start = rng.randint(0, max(0, len(self.frames) - count))
        return self.frames[start:start + count]


def steps(frames: Frames) -> NDArray[np.int16]:
    """How far each of a sample of pixels changes from frame to frame."""
    return np.abs(np.diff(frames[:, ::3, ::3, 1].astype(np.int16), axis=0))
