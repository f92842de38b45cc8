"""Faults of storing and sending: too few levels, interlacing and lost data."""

import cv2
import numpy as np
import PIL.Image

from .arrays import Image, Random
from .pixels import LEVELS, between, change_colour, curve, pick, reach, resize, to_image

BAYER = (
    np.array([[0, 8, 2, 10], [12, 4, 14, 6], [3, 11, 1, 9], [15, 7, 13, 5]], np.float32) / 16 - 0.47
)
FILLS = ((128, 128, 128),) * 4 + ((0, 135, 0), (0, 0, 0), (255, 255, 255))
"""What decoders leave where data is missing."""


def band(image: Image, strength: float, random: Random) -> Image:
    step = between(8, 85, strength)
    step = (2 ** round(np.log2(step)) if random.random() < 0.4 else step) / 255
    phase, lift = pick(random, ((0.5, 0), (1e-4, 0.5), (1e-4, 0)))
    table = (np.floor(LEVELS / step + phase) + lift) * step
    if random.random() < 0.2:
        return change_colour(curve(image, table), lambda _: image)
    return curve(image, table)


def palette(image: Image, strength: float, random: Random) -> Image:
    picture = PIL.Image.fromarray(image)
    colours = picture.resize((96, 96), PIL.Image.Resampling.NEAREST).quantize(
        round(between(96, 5, strength))
    )
    dither = pick(random, (PIL.Image.Dither.NONE, PIL.Image.Dither.FLOYDSTEINBERG))
    return np.array(picture.quantize(palette=colours, dither=dither).convert("RGB"))


def dither(image: Image, strength: float, random: Random) -> Image:
    step = np.float32(255 / round(between(10, 1, strength)))
    height, width = image.shape[:2]
    pattern = np.tile(BAYER, (height // 4 + 1, width // 4 + 1))[:height, :width, None]
    return to_image(np.round(image / step + pattern) * step)


def comb(image: Image, strength: float, random: Random) -> Image:
    shift = pick(random, (-1, 1)) * round(between(2, 26, strength) * reach(image))
    moved = np.roll(image, (pick(random, (0, 0, 0, shift // 3)), shift), (0, 1))
    field = random.integers(2)
    combed = image.copy()
    combed[field::2] = moved[field::2]
    return combed


def stripes(image: Image, strength: float, random: Random) -> Image:
    """Lines of the wrong brightness, as from a scanner or a tube."""
    axis = pick(random, (0, 0, 1))
    lines = np.arange(image.shape[axis])
    period = random.integers(2, 9)
    pattern = pick(
        random, (random.random(len(lines)), lines % period == 0, lines % (2 * period) < period)
    )
    gains = (1 - between(0.15, 0.9, strength) * (pattern - pattern.mean() / 2)).astype(np.float32)
    return to_image(image * np.expand_dims(gains, (1 - axis, 2)))


def tear(image: Image, strength: float, random: Random) -> Image:
    """Bands of rows that have slipped sideways."""
    torn = image.copy()
    height, width = image.shape[:2]
    thickest = height * pick(random, (0.01, 0.04, 0.1))
    for _ in range(round(between(5, 30, strength) * (0.05 * height / thickest) ** 0.7)):
        top = random.integers(height)
        rows = slice(top, top + 1 + round(random.random() * thickest))
        torn[rows] = np.roll(
            image[rows], round(random.normal() * width * between(0.02, 0.1, strength)), 1
        )
    return torn


def _last_good_row(image: Image, strength: float) -> int:
    return int(len(image) * (0.85 - 0.6 * strength))


def cut_short(image: Image, strength: float, random: Random) -> Image:
    cut = image.copy()
    fill = pick(random, (*FILLS, tuple(image[-1].mean(0))))
    view = pick(random, (cut,) * 6 + (cut[::-1], cut.transpose(1, 0, 2)))
    view[_last_good_row(view, strength):] = fill
    return cut


def smear(image: Image, strength: float, random: Random) -> Image:
    """The last good rows, drawn down to the bottom."""
    smeared = image.copy()
    view = pick(random, (smeared,) * 6 + (smeared.transpose(1, 0, 2),))
    top = _last_good_row(view, strength)
    period = pick(random, (1, 1, 1, 8, 16))
    view[top:] = view[top - period + np.arange(len(view) - top) % period]
    return smeared


def derail(image: Image, strength: float, random: Random) -> Image:
    """A JPEG after a bad byte: the rest is shifted, and of another colour."""
    derailed = image.copy()
    top = _last_good_row(image, strength)
    moved = np.roll(image[top:], random.integers(image.shape[1]), 1)
    derailed[top:] = curve(
        moved, LEVELS[:, None] + random.choice([-1, 1], 3) * random.uniform(0.08, 0.35, 3)
    )
    return derailed


def lose_blocks(image: Image, strength: float, random: Random) -> Image:
    side = round(pick(random, (8, 16, 16, 32, 48)) * reach(image) ** 2)
    height, width = image.shape[:2]
    grid = (height // side + 1, width // side + 1)
    lost = random.random(grid) < between(0.015, 0.3, strength)
    colours = pick(
        random, (np.full((*grid, 3), pick(random, FILLS)), random.integers(256, size=(*grid, 3)))
    )

    def spread(cells: Image) -> Image:
        return resize(cells, grid[1] * side, grid[0] * side, cv2.INTER_NEAREST)[:height, :width]

    elsewhere = np.roll(image, random.integers(side, 4 * side, 2), (0, 1))
    filling = elsewhere if random.random() < 0.35 else spread(colours.astype(np.uint8))
    patched: Image = cv2.copyTo(filling, spread(lost.astype(np.uint8)), image.copy())
    return patched


def colour_blocks(image: Image, strength: float, random: Random) -> Image:
    """Colour at far too low a resolution, or with far too few levels."""
    height, width = image.shape[:2]
    factor = between(6, 48, strength) * reach(image)
    if random.random() < 0.35:
        step = between(8, 48, strength) / 255
        planes = curve(
            cv2.cvtColor(image, cv2.COLOR_BGR2YCrCb), np.round((LEVELS - 0.5) / step) * step + 0.5
        )
        return change_colour(image, lambda _: cv2.cvtColor(planes, cv2.COLOR_YCrCb2BGR))
    method = pick(random, (cv2.INTER_NEAREST, cv2.INTER_NEAREST, cv2.INTER_LINEAR))
    return change_colour(
        image,
        lambda own: resize(resize(own, width / factor, height / factor), width, height, method),
    )
