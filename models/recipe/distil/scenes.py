"""Clean pictures from 256 to 2,000 pixels, made from photographs of about 512."""

from collections.abc import Callable

import cv2
import numpy as np

from .arrays import Image, Random
from .pixels import LEVELS, between, curve, gaussian, normal, pick, resize, to_image

NATIVE = (512, 512)


def any_size(random: Random) -> tuple[int, int]:
    shortest, longest = ((512, 512), (256, 500), (560, 1200), (1300, 2000))[
        random.choice(4, p=[0.42, 0.24, 0.28, 0.06])
    ]
    if shortest == longest:
        return NATIVE
    long = round(between(shortest, longest, random.random()))
    short = max(200, round(long * pick(random, (1, 3 / 4, 2 / 3, 9 / 16))))
    return (long, short) if random.random() < 0.75 else (short, long)


def compose(photograph: Callable[[], Image], size: tuple[int, int], random: Random) -> Image:
    """A small picture is shrunk or cut from one photograph, and a large one is tiled."""
    image = photograph()
    fill = max(size[0] / image.shape[1], size[1] / image.shape[0])
    if fill < 1 and size != NATIVE and random.random() < 0.6:
        image = resize(image, np.ceil(image.shape[1] * fill), np.ceil(image.shape[0] * fill))
    elif fill > 1:
        # Large photographs are softer than small ones, pixel for pixel.
        zoom = min(fill, pick(random, (1, random.uniform(1, 1.5))))
        image = _tiled(
            image, photograph, (int(size[0] / zoom) + 2, int(size[1] / zoom) + 2), random
        )
        image = resize(image, image.shape[1] * zoom, image.shape[0] * zoom, cv2.INTER_CUBIC)
    image = cut(image, size, random)
    return np.ascontiguousarray(image[:, ::-1] if random.random() < 0.5 else image)


def _tiled(
    first: Image, photograph: Callable[[], Image], size: tuple[int, int], random: Random
) -> Image:
    width, height = size
    if random.random() < 0.6 or max(size) < 800:
        down, across = max(0, height - first.shape[0]), max(0, width - first.shape[1])
        top, left = random.integers(down + 1), random.integers(across + 1)
        mirrored: Image = cv2.copyMakeBorder(
            first, top, down - top, left, across - left, cv2.BORDER_REFLECT
        )
        return mirrored
    side = min(432, *first.shape[:2])
    return np.vstack(
        [
            np.hstack([cut(photograph(), (side, side), random) for _ in range(-(-width // side))])
            for _ in range(-(-height // side))
        ]
    )


def cut(image: Image, size: tuple[int, int], random: Random) -> Image:
    left, top = random.integers(image.shape[1] - size[0] + 1), random.integers(
        image.shape[0] - size[1] + 1
    )
    return image[top:top + size[1], left:left + size[0]]


def crop(image: Image, least: float, random: Random) -> Image:
    """At least this share of each side, mostly with a codec's blocks left in their places."""
    height, width = (int(side * random.uniform(least, 1)) for side in image.shape[:2])
    top = int(random.integers(len(image) - height + 1))
    left = int(random.integers(image.shape[1] - width + 1))
    if random.random() < 0.8:
        top, left = top & ~7, left & ~7
    return np.ascontiguousarray(image[top:top + height, left:left + width])


def varied(photograph: Image, size: tuple[int, int], random: Random) -> Image:
    """As good photographs also come: a little soft or grainy, flatter, or against a blurred
    ground.
    """
    zoom = between(1, 1.7, random.random())
    larger = resize(
        photograph, photograph.shape[1] * zoom, photograph.shape[0] * zoom, cv2.INTER_LANCZOS4
    )
    image = compose(lambda: larger, size, random)
    if random.random() < 0.3:
        subject = np.zeros((6, 6), np.float32)
        subject[random.integers(3):random.integers(4, 7), random.integers(3):5] = 1
        sharp = resize(subject, *size, cv2.INTER_LINEAR)
        image = cv2.blendLinear(image, gaussian(image, random.uniform(2, 6)), sharp, 1 - sharp)
    gray = cv2.cvtColor(cv2.cvtColor(image, cv2.COLOR_BGR2GRAY), cv2.COLOR_GRAY2BGR)
    colour = random.uniform(0.4, 1.1)
    image = cv2.addWeighted(image, colour, gray, 1 - colour, 0)
    image = curve(image, LEVELS ** between(0.75, 1.6, random.random()) * random.uniform(0.85, 1))
    grain = np.float32(pick(random, (0, 1, 2.5)) * random.random())
    return to_image(image + grain * normal(random, size[1], size[0], pick(random, (1, 3))))


def grainy(image: Image, random: Random) -> Image:
    """With the faint grain that a large photograph keeps from its sensor."""
    spread = between(0.3, 1.3, random.random())
    field = gaussian(normal(random, len(image), image.shape[1], 3), spread)
    field = field[..., :1] + np.float32(random.random() ** 2) * field[..., ::-1]
    return to_image(image + field * np.float32(between(0.25, 3.5, random.random()) / field.std()))


def vivid(image: Image, random: Random) -> Image:
    """With colour that is as fine as its light, which a codec would halve."""
    planes = cv2.cvtColor(image, cv2.COLOR_BGR2YCrCb).astype(np.float32) - 128
    colour, fine = planes[..., 1:], planes - gaussian(planes, random.uniform(0.7, 1.6))
    colour += fine[..., 1:] * random.uniform(0, 2.5) + fine[..., :1] * random.normal(0, 0.15, 2)
    if random.random() < 0.35:
        # One hue stands out of a gray scene.
        along = colour @ random.normal(0, 1, 2).astype(np.float32)
        colour *= np.clip(along - np.quantile(along[::4, ::4], 0.7), 0, 1)[..., None] * 1.4
    colour *= random.uniform(0.9, 1.7)
    joined: Image = cv2.cvtColor(to_image(planes + 128), cv2.COLOR_YCrCb2BGR)
    return joined


def smooth(image: Image, random: Random) -> Image:
    """Soft and misty, as much of a large photograph or a rendering is."""
    soft = gaussian(image, between(0.5, 3, random.random()))
    contrast = random.uniform(0.35, 1)
    return curve(soft, LEVELS[:, None] * contrast + (1 - contrast) * random.uniform(0.2, 0.9, 3))


def unblocked(photograph: Image, size: tuple[int, int], random: Random) -> Image:
    """A photograph that was once a JPEG, shrunk until no block edge is left."""
    factor = max(random.uniform(0.55, 0.85), 160 / min(photograph.shape[:2]))
    smaller = resize(
        photograph,
        photograph.shape[1] * factor,
        photograph.shape[0] * factor,
        pick(random, (cv2.INTER_AREA, cv2.INTER_CUBIC, cv2.INTER_LANCZOS4)),
    )
    return compose(lambda: smaller, size, random)


def plain(photograph: Image, size: tuple[int, int], random: Random) -> Image:
    """A sky or a wall: an even ground, now and then with a small sharp thing on it."""
    width, height = size
    shading = random.normal(0, between(1.5, 16, random.random()), (*random.integers(1, 4, 2), 1))
    colours = pick(
        random, (random.uniform(70, 225) + random.normal(0, 12, 3), np.array([225, 175, 120]))
    )
    corners = (colours + shading * random.uniform(0.5, 1.5, 3)).astype(np.float32)
    ground = resize(resize(corners, 24, 24, cv2.INTER_CUBIC), width, height, cv2.INTER_LINEAR)
    if random.random() < 0.3:
        ground += np.linspace(-1, 1, height, dtype=np.float32)[:, None, None] * np.float32(
            random.normal(0, 25)
        )
    texture = gaussian(normal(random, height, width, 1), random.uniform(0.3, 1))[..., None]
    image = to_image(ground + texture * np.float32(pick(random, (0.1, 1, 2, 3)) * random.random()))
    if random.random() < 0.5:
        side = round(min(size) * random.uniform(0.04, 0.16))
        shape = np.zeros((side, side), np.uint8)
        cv2.fillPoly(shape, [random.integers(side, size=(7, 2), dtype=np.int32)], 1)
        cut(image, (side, side), random)[shape > 0] = resize(photograph, side, side)[shape > 0]
    return image
