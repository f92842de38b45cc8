"""Joins pieces of real footage into films whose cuts, dissolves and wipes are known."""

import random
from dataclasses import dataclass
from pathlib import Path

import cv2
import numpy as np

import overlays
from footage import Clip, Frames, encode, steps

PIECES = 20
WIDTH, HEIGHT = 480, 270
JOINS = ["cut"] * 6 + ["dissolve"] * 3 + ["wipe"]
SHAKY_SHARE = 0.3


@dataclass(frozen=True)
class Join:
    """A shot may be said to begin at any frame from `first` to `last`."""

    kind: str
    first: int
    last: int


def piece(clips: list[Clip], rng: random.Random) -> tuple[Clip, Frames]:
    """A lit stretch with no sudden change, which might be a cut of the clip's own."""
    for _ in range(500):
        clip = rng.choice(clips)
        frames = clip.stretch(rng, rng.randint(50, 80))
        change = steps(frames).mean(axis=(1, 2))
        if (
            len(frames) >= 50
            and frames[:, ::8, ::8].mean(axis=(1, 2, 3)).min() > 20
            and change.max() < 2 * np.median(change) + 3
        ):
            return clip, np.stack([cv2.resize(frame, (WIDTH, HEIGHT)) for frame in frames])
    raise SystemExit("the clips have no stretch that is lit and has no cut")


def shake(frames: Frames, rng: random.Random) -> None:
    """As from a camera in a running hand: it drifts and turns, and now and then jolts."""
    strength = rng.uniform(3, 10)
    place = np.zeros(3)
    for frame in frames:
        jolt = 4 if rng.random() < 0.06 else 1
        place = 0.85 * place + [rng.gauss(0, jolt * strength) for _ in place]
        matrix = cv2.getRotationMatrix2D((WIDTH / 2, HEIGHT / 2), place[2] / 8, 1.25)
        matrix[:, 2] += place[:2]
        frame[:] = cv2.warpAffine(frame, matrix, (WIDTH, HEIGHT), borderMode=cv2.BORDER_REFLECT)


def blend(kind: str, old: Frames, new: Frames, rng: random.Random) -> Frames:
    share = np.linspace(0, 1, len(old) + 2, dtype=np.float32)[1:-1, None, None, None]
    if kind == "wipe":
        x, y = np.meshgrid(np.linspace(0, 1, WIDTH), np.linspace(0, 1, HEIGHT))
        order = rng.choice([x, 1 - x, y, (x + y) / 2, np.hypot(x - 0.5, y - 0.5) / 0.71])
        share = (order[None, :, :, None] < share).astype(np.float32)
    mixed: Frames = (old * (1 - share) + new * share).astype(np.uint8)
    return mixed


def write(clips: list[Clip], file: Path, overlaid: bool) -> list[Join]:
    """Writes a film in which no piece comes from the same clip as the one before."""
    rng = random.Random(file.stem)
    last = None
    film: list[Frames] = []
    joins = []
    for _ in range(PIECES):
        last, frames = piece([clip for clip in clips if clip != last], rng)
        if rng.random() < SHAKY_SHARE:
            shake(frames, rng)
        if film:
            kind = rng.choice(JOINS)
            overlap = 0 if kind == "cut" else rng.randint(6, 24)
            joins.append(Join(kind, len(film) - overlap, len(film)))
            if overlap:
                frames[:overlap] = blend(kind, np.stack(film[-overlap:]), frames[:overlap], rng)
                del film[-overlap:]
        film.extend(frames)
    whole = np.stack(film)
    if overlaid:
        overlays.draw(whole, rng)
    encode(whole, file, rng.randint(18, 26))
    return joins
