"""Copies of sound photographs, with the rating that LIVE's viewers would have given them.

LIVE has 23 scenes to learn from, too few to tell a scene's own look from its damage.
"""

import cv2
import numpy as np

from . import coding
from .arrays import Floats, Image, Random
from .pixels import between, gaussian, normal, pick, resize, to_image

STABILISER = 170
"""GMSD's own constant."""

FLAWLESS, SLOPE = 91, 142
"""A line in the root of GMSD, fitted to LIVE's training scenes. Its SROCC there is 0.97."""


def _gradients(image: Image) -> Floats:
    gray = cv2.cvtColor(image, cv2.COLOR_BGR2GRAY).astype(np.float32)
    half = resize(gray, image.shape[1] / 2, len(image) / 2)
    sizes: Floats = cv2.magnitude(cv2.Sobel(half, -1, 1, 0), cv2.Sobel(half, -1, 0, 1)) / 4
    return sizes


def grade(copy: Image, original: Image) -> float:
    """From GMSD: Xue, Zhang, Mou and Bovik, "Gradient Magnitude Similarity Deviation"."""
    one, other = _gradients(copy), _gradients(original)
    similarity = (2 * one * other + STABILISER) / (one**2 + other**2 + STABILISER)
    return float(FLAWLESS - SLOPE * similarity.std() ** 0.5)


def _jpeg(image: Image, strength: float, random: Random) -> Image:
    return coding.jpeg_at(image, between(90, 3, strength**1.3), random)


def _jpeg_2000(image: Image, strength: float, random: Random) -> Image:
    return coding.jpeg_2000_at(image, between(10, 400, strength), 1)


def _blur(image: Image, strength: float, random: Random) -> Image:
    return gaussian(image, between(0.45, 8, strength**1.3))


def _noise(image: Image, strength: float, random: Random) -> Image:
    field = normal(random, len(image), image.shape[1], 3)
    return to_image(image + field * np.float32(between(3, 90, strength)))


def distorted(image: Image, random: Random) -> Image:
    """By one of LIVE's distortions, over the range that it has there."""
    change = pick(random, (_jpeg, _jpeg, _jpeg, _blur, _blur, _jpeg_2000, _noise))
    return change(image, random.random(), random)
