"""What the generators of faults have in common."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import cv2
import numpy as np
import numpy.typing as npt

from .arrays import Floats, Image, Random

Change = Callable[[Image, float, Random], Image]
"""Strength runs from 0, barely visible, to 1, ruinous.

What is drawn at random does not depend on it.
"""

T = TypeVar("T")
LEVELS = np.arange(256, dtype=np.float32) / 255
SMOOTH = (cv2.INTER_LINEAR, cv2.INTER_CUBIC, cv2.INTER_LANCZOS4)


def between(mildest: float, harshest: float, strength: float) -> float:
    return float(mildest * (harshest / mildest) ** strength)


def pick(random: Random, choices: Sequence[T]) -> T:
    return choices[random.integers(len(choices))]


def to_image(values: npt.NDArray[Any]) -> Image:
    image: Image = cv2.convertScaleAbs(np.maximum(values, 0))
    return image


def curve(image: Image, table: npt.NDArray[Any]) -> Image:
    """Maps levels through a table from 0 to 1, with one column or one for each channel."""
    mapped: Image = cv2.LUT(
        image, np.clip(table * 255 + 0.5, 0, 255).astype(np.uint8).reshape(1, 256, -1)
    )
    return mapped


def resize(
    image: npt.NDArray[Any], width: float, height: float, method: int = cv2.INTER_AREA
) -> npt.NDArray[Any]:
    size = (max(1, round(width)), max(1, round(height)))
    resized: npt.NDArray[Any] = cv2.resize(image, size, interpolation=method)
    return resized


def gaussian(image: npt.NDArray[Any], sigma: float) -> npt.NDArray[Any]:
    blurred: npt.NDArray[Any] = cv2.GaussianBlur(image, (0, 0), sigma)
    return blurred


def normal(random: Random, height: int, width: int, channels: int) -> Floats:
    """Noise of deviation 1.

    A large field repeats a small one, which no view or statistic can tell.
    """
    tile = random.standard_normal((min(height, 397), min(width, 401), channels), np.float32)
    return np.tile(tile, (-(-height // len(tile)), -(-width // tile.shape[1]), 1))[:height, :width]


def reach(image: Image) -> float:
    """How much wider a fault must be in a large picture to show as plainly."""
    return float(max(1.0, max(image.shape) / 700) ** 0.4)


def change_colour(image: Image, change: Callable[[Image], Image]) -> Image:
    """Takes the colour from the changed picture, and keeps the picture's own luma."""
    planes = cv2.cvtColor(change(image), cv2.COLOR_BGR2YCrCb)
    planes[..., 0] = cv2.cvtColor(image, cv2.COLOR_BGR2GRAY)
    joined: Image = cv2.cvtColor(planes, cv2.COLOR_YCrCb2BGR)
    return joined
