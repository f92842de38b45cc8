"""Faults with no one cause, each in many forms, so that what is merely unnatural costs too."""

import cv2
import numpy as np

from .arrays import Floats, Image, Random
from .pixels import between, normal, pick, reach, resize, to_image


def _field(image: Image, grain: float, random: Random) -> Floats:
    """Smooth noise of deviation about 1, with features `grain` pixels apart."""
    height, width = image.shape[:2]
    coarse = normal(random, int(height / grain) + 2, int(width / grain) + 2, 1)
    return resize(np.ascontiguousarray(coarse), width, height, cv2.INTER_CUBIC)


def _wave(image: Image, period: float, random: Random) -> Floats:
    angle = pick(random, (0, np.pi / 2, random.uniform(0, np.pi)))
    rows = np.arange(len(image), dtype=np.float32)[:, None] * np.float32(np.sin(angle))
    columns = np.arange(image.shape[1], dtype=np.float32) * np.float32(np.cos(angle))
    return np.sin((rows + columns) * np.float32(2 * np.pi / period))


def warp(image: Image, strength: float, random: Random) -> Image:
    """Ripples, heat haze and jitter."""
    grain = between(1, 24, random.random() ** 0.6) * reach(image)
    distance = np.float32(between(0.7, 4, strength) * grain**0.3)
    waves = grain > 4 and random.random() < 0.6
    down, across = np.indices(image.shape[:2], np.float32)
    for places in pick(random, ((down, across), (down, across), (across,))):
        places += distance * (
            1.4 * _wave(image, 2.5 * grain, random) if waves else _field(image, grain, random)
        )
    return cv2.remap(image, across, down, cv2.INTER_LINEAR, borderMode=cv2.BORDER_REFLECT)


def marks(image: Image, strength: float, random: Random) -> Image:
    """Scratches, hairs, rain, dust and blots."""
    marked = image.copy()
    size = np.array(image.shape[1::-1])
    length = pick(random, (0, 0.03, 0.1, 0.3, 0.6)) * size.mean()
    thickness = max(1, round(between(1, 3 if length else 14, random.random()) * reach(image)))
    covered = between(0.005, 0.1, strength) * size.prod()
    slant, spread = random.uniform(0, np.pi), pick(random, (0.02, 0.3, 3))
    bend, edge = pick(random, (0, 0, 0.4)), pick(random, (cv2.LINE_8, cv2.LINE_AA))
    colours = pick(random, ([[240] * 3], [[15] * 3], [[240] * 3, [15] * 3], None))
    for _ in range(min(1500, 3 + int(covered / (thickness * (length + thickness))))):
        angles = random.normal(slant, spread) + np.cumsum(random.normal(0, bend, 7))
        steps = np.stack([np.sin(angles), np.cos(angles)], 1) * length / 6
        path = (random.random(2) * size + np.cumsum(steps, 0) - 3 * steps[0]).astype(np.int32)
        colour = pick(random, colours) if colours else random.integers(256, size=3).tolist()
        cv2.polylines(marked, [path], False, colour, thickness + (not length), edge)
    return marked


def interference(image: Image, strength: float, random: Random) -> Image:
    """Gratings, grids and mottling, in gray or in colour."""
    period = between(2.5, 30, random.random()) * reach(image)
    first, second = (_wave(image, period * random.uniform(0.9, 1.1), random) for _ in range(2))
    pattern = pick(random, (first, first + second, np.sign(first * second), None))
    pattern = _field(image, period, random) if pattern is None else pattern
    tint = pick(random, (np.ones(3), np.ones(3), random.normal(0, 1, 3)))
    tint = tint / np.abs(tint).max() * between(7, 60, strength)
    return to_image(image + pattern[..., None] * tint.astype(np.float32))


def misfilter(image: Image, strength: float, random: Random) -> Image:
    """A filter that nobody would choose."""
    side = pick(random, (3, 5, 9))
    kernel = random.normal(0, 1, (side, side)) * (random.random((side, side)) < 0.6)
    kernel = (kernel - kernel.mean()) / (np.linalg.norm(kernel) + 1e-6) * between(0.9, 6, strength)
    kernel[side // 2, side // 2] += 1
    return cv2.filter2D(image, -1, kernel)
