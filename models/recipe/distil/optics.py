"""Faults of lenses, sensors, exposure and editing."""

import cv2
import numpy as np

from .arrays import Floats, Image, Random
from .pixels import (
    LEVELS,
    SMOOTH,
    between,
    change_colour,
    curve,
    gaussian,
    normal,
    pick,
    reach,
    resize,
    to_image,
)


def _convolve(image: Image, kernel: Floats) -> Image:
    blurred: Image = cv2.filter2D(image, -1, kernel / kernel.sum())
    return blurred


def blur(image: Image, strength: float, random: Random) -> Image:
    sigma = between(0.55, 9, strength) * reach(image)
    if random.random() < 0.15:
        side = round(sigma * 1.7) * 2 + 1
        boxed: Image = cv2.blur(image, (side, side))
        return boxed
    return gaussian(image, sigma)


def defocus(image: Image, strength: float, random: Random) -> Image:
    radius = between(1.1, 13, strength) * reach(image)
    offsets = np.arange(-int(radius) - 1, int(radius) + 2, dtype=np.float32)
    return _convolve(image, np.clip(radius + 0.5 - np.hypot(offsets, offsets[:, None]), 0, 1))


def shake(image: Image, strength: float, random: Random) -> Image:
    length = between(3.5, 40, strength) * reach(image)
    start = pick(random, (0, np.pi / 2, *random.uniform(0, np.pi, 3)))
    angles = start + np.cumsum(random.normal(0, pick(random, (0, 0.08, 0.2)), 96))
    path = np.cumsum([np.sin(angles), np.cos(angles)], 1) * length / 96
    path -= path.mean(1, keepdims=True)
    half = int(np.abs(path).max()) + 1
    kernel = np.zeros((2 * half + 1, 2 * half + 1), np.float32)
    np.add.at(kernel, tuple(np.round(path).astype(int) + half), 1)
    return _convolve(image, kernel)


def _through_smaller(image: Image, factor: float, down: int, up: int) -> Image:
    height, width = image.shape[:2]
    return resize(resize(image, width / factor, height / factor, down), width, height, up)


def enlarge(image: Image, strength: float, random: Random) -> Image:
    return _through_smaller(
        image, between(1.6, 9, strength) * reach(image), cv2.INTER_AREA, pick(random, SMOOTH)
    )


def pixelate(image: Image, strength: float, random: Random) -> Image:
    factor = between(2, 16, strength) * reach(image)
    down = pick(random, (cv2.INTER_AREA, cv2.INTER_LINEAR, cv2.INTER_NEAREST))
    return _through_smaller(
        image, round(factor) if random.random() < 0.6 else factor, down, cv2.INTER_NEAREST
    )


def denoise(image: Image, strength: float, random: Random) -> Image:
    """The waxy look of too much noise reduction."""
    waxy: Image = cv2.medianBlur(image, 2 * round(between(1, 7, strength)) + 1)
    return waxy


def noise(image: Image, strength: float, random: Random) -> Image:
    field = normal(random, len(image), image.shape[1], pick(random, (1, 3, 3)))
    return to_image(image + field * np.float32(between(3, 70, strength)))


def grain(image: Image, strength: float, random: Random) -> Image:
    """A sensor's noise: clumped, and stronger in the light or in the dark."""
    field = gaussian(
        normal(random, len(image), image.shape[1], pick(random, (1, 3))), random.uniform(0.4, 1.3)
    )
    field = field.reshape(*image.shape[:2], -1) * np.float32(
        between(3, 40, strength) / field[:200, :200].std()
    )
    gains = pick(random, (LEVELS * 0 + 1, 0.3 + 1.2 * np.sqrt(LEVELS), 1.4 - LEVELS))
    return to_image(image + field * cv2.LUT(image, gains))


def colour_noise(image: Image, strength: float, random: Random) -> Image:
    return change_colour(image, lambda own: grain(noise(own, strength, random), strength, random))


def impulses(image: Image, strength: float, random: Random) -> Image:
    count = round(between(0.0008, 0.15, strength) * image.size / 3)
    spotted = image.copy().reshape(-1, 3)
    channels = pick(random, (1, 3))
    spotted[random.integers(len(spotted), size=count)] = 255 * random.integers(
        2, size=(count, channels)
    )
    return spotted.reshape(image.shape)


def darken(image: Image, strength: float, random: Random) -> Image:
    gain = between(0.68, 0.08, strength)
    return curve(
        image,
        pick(
            random,
            (LEVELS * gain,) * 3 + (LEVELS ** (0.8 / gain**0.9), LEVELS**1.3 * gain**0.8),
        ),
    )


def overexpose(image: Image, strength: float, random: Random) -> Image:
    gain = between(1.35, 5, strength)
    lifted = (LEVELS + 0.12 + 0.55 * strength, LEVELS * gain**0.6 + 0.05 + 0.3 * strength)
    return curve(image, pick(random, (LEVELS * gain,) * 3 + lifted))


def haze(image: Image, strength: float, random: Random) -> Image:
    kept = between(0.75, 0.14, strength)
    veil = pick(random, (image[::8, ::8].mean() / 255, 0.5, *random.uniform(0.55, 0.92, 2)))
    tint = random.normal(0, pick(random, (0, 0.03)), 3)
    return curve(image, LEVELS[:, None] * kept + (1 - kept) * (veil + tint))


def harshen(image: Image, strength: float, random: Random) -> Image:
    pivot = pick(random, (0.5, np.median(image[::8, ::8]) / 255))
    return curve(image, (LEVELS - pivot) * between(1.6, 7, strength) + pivot)


def sharpen(image: Image, strength: float, random: Random) -> Image:
    sigma = between(0.8, 4, random.random())
    amount = between(1.2, 10, strength) / sigma**0.4
    sharp: Image = cv2.addWeighted(image, 1 + amount, gaussian(image, sigma), -amount, 0)
    return sharp


def ring(image: Image, strength: float, random: Random) -> Image:
    """The ripples of a filter with a hard cut-off."""
    taps = np.sinc(np.arange(-20, 21) * between(0.45, 0.1, strength))
    rippled: Image = cv2.sepFilter2D(image, -1, taps / taps.sum(), taps / taps.sum())
    return rippled


def ghost(image: Image, strength: float, random: Random) -> Image:
    angle, share = random.uniform(0, 2 * np.pi), random.uniform(0.3, 0.5)
    distance = between(3, 24, strength) * reach(image)
    moved = np.roll(
        image, (round(distance * np.sin(angle)), round(distance * np.cos(angle))), (0, 1)
    )
    doubled: Image = cv2.addWeighted(image, 1 - share, moved, share, 0)
    return doubled


def vignette(image: Image, strength: float, random: Random) -> Image:
    offsets = np.linspace(-1, 1, 64, dtype=np.float32)
    squared = (offsets - random.normal(0, 0.15)) ** 2 + (
        offsets[:, None] - random.normal(0, 0.15)
    ) ** 2
    gains = resize(
        np.exp(-between(0.7, 5, strength) * squared),
        image.shape[1],
        image.shape[0],
        cv2.INTER_LINEAR,
    )
    return to_image(image * gains[..., None])


def cast(image: Image, strength: float, random: Random) -> Image:
    direction = random.normal(size=3)
    direction -= direction.mean()
    push = direction / np.abs(direction).max() * between(0.18, 1, strength)
    return curve(
        image, pick(random, (LEVELS[:, None] * np.exp(push), LEVELS[:, None] + 0.35 * push))
    )


def oversaturate(image: Image, strength: float, random: Random) -> Image:
    gray = cv2.cvtColor(cv2.cvtColor(image, cv2.COLOR_BGR2GRAY), cv2.COLOR_GRAY2BGR)
    gain = between(2.2, 8, strength)
    garish: Image = cv2.addWeighted(image, gain, gray, 1 - gain, 0)
    return garish


def wrong_hues(image: Image, strength: float, random: Random) -> Image:
    way = random.integers(4)
    if way == 0:
        return np.ascontiguousarray(
            image[..., pick(random, ([2, 1, 0], [1, 2, 0], [2, 0, 1], [1, 0, 2], [0, 2, 1]))]
        )
    if way == 1:
        gains = np.ones(3)
        gains[random.integers(3)] = 0.3 * max(0, 0.5 - strength)
        return curve(image, LEVELS[:, None] * gains)
    planes = cv2.cvtColor(image, cv2.COLOR_BGR2HSV_FULL)
    planes[..., 0] += np.uint8(round(pick(random, (-1, 1)) * between(35, 128, strength)) % 256)
    turned: Image = cv2.cvtColor(planes, cv2.COLOR_HSV2BGR_FULL)
    return turned


def miswire(image: Image, strength: float, random: Random) -> Image:
    """A wrong colour matrix, under which not even gray stays gray."""
    order = np.eye(3)[random.permutation(3)]
    push = random.permutation([1, random.uniform(-1, 0.3), random.uniform(-0.5, 0)])
    gains = np.exp(push * pick(random, (1, 1, -1)) * between(0.25, 1.1, strength))
    mixed: Image = cv2.transform(image, gains[:, None] * order)
    return mixed


def solarise(image: Image, strength: float, random: Random) -> Image:
    knee = 0.75 - 0.5 * strength
    return curve(
        image,
        pick(random, (np.where(LEVELS > knee, 1 - LEVELS, LEVELS), LEVELS / knee % 1, 1 - LEVELS)),
    )


def fringe(image: Image, strength: float, random: Random) -> Image:
    """Channels, or the colour as a whole, out of register."""
    angle = pick(random, (0, random.uniform(0, 2 * np.pi)))
    shift = np.array([np.sin(angle), np.cos(angle)]) * between(1.2, 14, strength) * reach(image)
    if random.random() < 0.3:
        return change_colour(
            image, lambda own: np.roll(own, np.round(2.5 * shift).astype(int), (0, 1))
        )
    signs = random.permutation([-1, 0, pick(random, (0, 1))])
    return np.dstack(
        [np.roll(image[..., c], np.round(signs[c] * shift).astype(int), (0, 1)) for c in range(3)]
    )
