"""Draws what broadcasters put over a picture: subtitles, a logo and a running clock."""

import random

import cv2
import numpy as np

from footage import RATE, Frames

WORDS = "we never saw the harbour again after that long winter when nobody came to visit".split()
WHITE = (255, 255, 255)


def draw(frames: Frames, rng: random.Random) -> None:
    """Draws one, two or all three of them."""
    for overlay in rng.sample([subtitles, logo, clock], rng.randint(1, 3)):
        overlay(frames, rng)


def write(
    frame: Frames,
    text: str,
    place: tuple[float, float],
    scale: float,
    colour: tuple[int, int, int],
    boxed: bool,
) -> None:
    """`place` runs from (0, 0), at the top left, to (1, 1)."""
    (width, height), below = cv2.getTextSize(text, cv2.FONT_HERSHEY_DUPLEX, scale, 1)
    x = int(place[0] * (frame.shape[1] - width))
    y = int(place[1] * (frame.shape[0] - height - below)) + height
    if boxed:
        cv2.rectangle(frame, (x - 3, y - height - 3), (x + width + 3, y + below), (0, 0, 0), -1)
    for ink, thickness in ((0, 0, 0), 3), (colour, 1):
        cv2.putText(
            frame, text, (x, y), cv2.FONT_HERSHEY_DUPLEX, scale, ink, thickness, cv2.LINE_AA
        )


def subtitles(frames: Frames, rng: random.Random) -> None:
    scale = rng.uniform(0.5, 0.75) * frames.shape[2] / 480
    colour = rng.choice([WHITE, WHITE, (255, 235, 40)])
    boxed = rng.random() < 0.3
    stay = rng.randint(30, 90)
    for first in range(0, len(frames), stay):
        lines = [" ".join(rng.sample(WORDS, rng.randint(3, 5))) for _ in range(rng.randint(1, 2))]
        for frame in frames[first:first + stay]:
            for number, line in enumerate(lines):
                write(
                    frame,
                    line,
                    (0.5, 0.94 - number * 36 * scale / frames.shape[1]),
                    scale,
                    colour,
                    boxed,
                )


def logo(frames: Frames, rng: random.Random) -> None:
    _, height, width, _ = frames.shape
    radius = int(min(width, height) * rng.uniform(0.05, 0.08))
    x, y = rng.choice([2 * radius, width - 2 * radius]), rng.choice(
        [2 * radius, height - 2 * radius]
    )
    colour = rng.choice([WHITE, (220, 30, 30), (30, 90, 230)])
    opacity = rng.uniform(0.5, 1)
    for frame in frames:
        marked = frame.copy()
        cv2.circle(marked, (x, y), radius, colour, -1, cv2.LINE_AA)
        cv2.putText(
            marked,
            "TV",
            (x - radius * 3 // 4, y + radius // 3),
            cv2.FONT_HERSHEY_DUPLEX,
            radius / 26,
            (20, 20, 20) if colour == WHITE else WHITE,
            1,
            cv2.LINE_AA,
        )
        np.copyto(frame, cv2.addWeighted(marked, opacity, frame, 1 - opacity, 0))


def clock(frames: Frames, rng: random.Random) -> None:
    place = rng.choice([(0.03, 0.04), (0.97, 0.04), (0.5, 0.04), (0.03, 0.97), (0.97, 0.97)])
    scale = rng.uniform(0.4, 0.65) * max(frames.shape[1:3]) / 480
    boxed = rng.random() < 0.5
    for index, frame in enumerate(frames):
        write(frame, f"10:42:{index / RATE:06.3f}", place, scale, WHITE, boxed)
