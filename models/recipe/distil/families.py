"""Families of generated pictures: a clean one, and copies whose order is known."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import cv2
import numpy as np

from . import coding, scenes, sets
from .arrays import Image, Random
from .collect import Family
from .faults import CAUSES, FAULTS, Fault
from .overlays import overlay
from .pixels import pick
from .store import Role, Row

GOOD = 68
"""Rated photographs from this score up stand in for clean ones."""

FAIR = 55
"""From this score up they have enough to lose, and once shrunk they stand in for lossless ones."""

PLAINLY = 0.28
"""The strength from which a fault has a cause that must be named."""

SUBTLE = (
    "sharpen overexpose cast wrong_hues miswire jpeg_2000 video warp marks tear comb band".split()
)

TILED_RATINGS = len(sets.RATED_SETS)
"""The source of ratings that a picture has from the photographs that it was made of."""


class Generator:
    def __init__(self, data: Path, images: list[sets.Rated]) -> None:
        self.lossless = {tuning: sets.lossless(data, images, tuning) for tuning in (False, True)}
        self.rated = sorted(
            (image for image in images if not image.reference and not image.tuning),
            key=lambda image: image.score,
        )
        self.fair = {
            tuning: [
                image
                for image in images
                if not image.reference and image.tuning == tuning and image.score >= FAIR
            ]
            for tuning in (False, True)
        }
        self.first_good = sum(image.score < GOOD for image in self.rated)

    def coded(self, number: int, random: Random) -> Family:
        """Compressed copies at the size of the large view, for the first `dense` to put on one
        scale.
        """
        tuning = number % 10 == 0
        photographs = self.lossless[tuning]
        photograph = sets.read(photographs[number * 37 % len(photographs)])
        return compressed(photograph, tuning, 4, random)

    def for_dense(self, number: int, random: Random) -> Family:
        """What `dense` must learn to see, or to overlook, and a few rated photographs to hold
        it in place.
        """
        if number % 2:
            rated = pick(random, self.rated)
            return _large(
                [(Row(Role.RATED, False, kind="held", score=rated.score), sets.read(rated.file))]
            )
        size = scenes.NATIVE if random.random() < 0.4 else scenes.any_size(random)
        clean = scenes.compose(
            lambda: sets.read(pick(random, self.lossless[number % 24 == 0])), size, random
        )
        family = [(Row(Role.CLEAN, number % 24 == 0), clean)]
        family.append(_lossy_copy(family[0], random))
        faults = _drawn(
            [fault for fault in FAULTS if not fault.coded and fault.cause != "blurred"], 4, random
        )
        for fault in (*faults, FAULTS[0]):
            family.append(
                _damaged(family[0], fault, random.uniform(0.2, 0.75), int(random.integers(2**31)))
            )
        family.append(
            (
                Row(Role.ALIKE, family[0][0].tuning, kind="overlay", twin=len(family) - 1),
                overlay(family[-1][1], random),
            )
        )
        return _large(family)

    def varied(self, number: int, random: Random) -> Family:
        """The faults that are easiest to mistake for a photograph's own character."""
        tuning = number % 12 == 0
        size = (random.integers(420, 800), random.integers(400, 640))
        if random.random() < 0.15:
            size = (random.integers(1400, 2000), random.integers(900, 1400))
        if random.random() < 0.35:
            clean = scenes.varied(sets.read(pick(random, self.lossless[tuning])), size, random)
            family = [(Row(Role.CLEAN, tuning, causes=dict.fromkeys(CAUSES, False)), clean)]
        else:
            clean = scenes.unblocked(sets.read(pick(random, self.fair[tuning]).file), size, random)
            family = [(Row(Role.CLEAN, tuning), clean)]
        family += [_lossy_copy(family[0], random) for _ in range(2)]
        subtle = [fault for fault in FAULTS if fault.change.__name__ in SUBTLE]
        for fault in _drawn(subtle, 4, random):
            strength = random.uniform(0.25, 0.7)
            family.append(_damaged(family[0], fault, strength, int(random.integers(2**31))))
        return family

    def general(self, number: int, random: Random) -> Family:
        size = scenes.any_size(random)
        if number % 8 == 1:
            return self._plain(number % 128 == 1, size, random)
        if number % 8 == 2:
            return self._rated_scene(random.integers(len(self.rated)), size, random)
        family = self._family(number % 16 == 0, size, random)
        family[0][0].large = family[0][0].role == Role.CLEAN and random.random() < (
            0.6 if max(size) > 800 else 0.1
        )
        return family

    def _rated_scene(self, rank: int, size: tuple[int, int], random: Random) -> Family:
        """A picture of any size, from photographs that people rated alike."""
        alike = self.rated[max(0, rank - 15):rank + 15]
        row = Row(Role.RATED, False, source=TILED_RATINGS, score=self.rated[rank].score)
        return [(row, scenes.compose(lambda: sets.read(pick(random, alike).file), size, random))]

    def _plain(self, tuning: bool, size: tuple[int, int], random: Random) -> Family:
        image = scenes.plain(sets.read(pick(random, self.lossless[tuning])), size, random)
        causes = {cause: cause == "plain" for cause in CAUSES}
        copy = coding.jpeg_at(image, random.uniform(85, 96), random)
        return [
            (Row(Role.CLEAN, tuning, kind="plain", causes=causes), image),
            (Row(Role.ALIKE, tuning, kind="plain", twin=0, causes=causes), copy),
        ]

    def _family(self, tuning: bool, size: tuple[int, int], random: Random) -> Family:
        healthy = {cause: False for cause in CAUSES}
        if tuning or random.random() < 0.5:
            clean = scenes.compose(
                lambda: sets.read(pick(random, self.lossless[tuning])), size, random
            )
            family = [(Row(Role.CLEAN, tuning, causes=healthy), clean)]
            family += [_lossy_copy(family[0], random) for _ in range(2)]
        else:
            rank = random.integers(
                pick(random, (self.first_good,) * 3 + (len(self.rated) // 3,)), len(self.rated)
            )
            family = self._rated_scene(rank, size, random)
            family[0][0].causes = healthy if rank >= self.first_good else {}
            family.append(_lossy_copy(family[0], random))
        faults = _drawn(FAULTS, 7, random)
        for fault in faults[:2]:
            variety = int(random.integers(2**31))
            milder = random.uniform(0, 0.8)
            family.append(_damaged(family[0], fault, milder, variety))
            row, image = _damaged(
                family[0], fault, min(1, milder + random.uniform(0.15, 0.4)), variety
            )
            family.append((replace(row, twin=len(family) - 1), image))
        for fault in faults[2:6]:
            row, image = _damaged(
                family[0], fault, random.uniform(0.1, 0.85), int(random.integers(2**31))
            )
            saved = not fault.coded and random.random() < 0.25
            family.append(
                (
                    replace(row, kind=row.kind + " saved"),
                    coding.jpeg_at(image, random.uniform(80, 95), random),
                )
                if saved
                else (row, image)
            )
        family.append(_mixed(family[-1], faults[6], random))
        return family + [_alike(family, random)]


def compressed(photograph: Image, tuning: bool, copies: int, random: Random) -> Family:
    clean = scenes.compose(lambda: photograph, scenes.NATIVE, random)
    family = [(Row(Role.CLEAN, tuning, causes=dict.fromkeys(CAUSES, False)), clean)]
    for fault in _drawn([fault for fault in FAULTS if fault.coded], copies, random):
        family.append(_damaged(family[0], fault, random.random(), int(random.integers(2**31))))
    return _large(family)


def _drawn(faults: Sequence[Fault], count: int, random: Random) -> list[Fault]:
    odds = np.array([fault.often for fault in faults])
    return [faults[i] for i in random.choice(len(faults), count, False, odds / odds.sum())]


def _large(family: Family) -> Family:
    return [(replace(row, large=True), image) for row, image in family]


def _lossy_copy(parent: tuple[Row, Image], random: Random) -> tuple[Row, Image]:
    """Never better than its original, and hardly worse."""
    first, clean = parent
    kind, code, low = pick(
        random, (("light jpeg", coding.jpeg_at, 48),) * 2 + (("light webp", coding.webp_at, 60),)
    )
    quality = random.uniform(low, 96)
    margin = (0.8 + (96 - quality) / 16) * (1 if first.role == Role.CLEAN else 0.4)
    causes = first.causes if quality > 70 else {}
    return Row(
        Role.DAMAGED, first.tuning, kind=kind, margin=margin, causes=causes, coded=True
    ), code(clean, quality, random)


def _damaged(
    parent: tuple[Row, Image], fault: Fault, strength: float, variety: int
) -> tuple[Row, Image]:
    first, clean = parent
    image = np.ascontiguousarray(fault.change(clean, strength, np.random.default_rng(variety)))
    # A fault that finds nothing to spoil, such as wrong hues in a gray scene, costs nothing.
    distance = cv2.norm(image, clean) / np.sqrt(clean.size)
    seen = min(
        1, distance / (12 if fault.change.__name__ in ("wrong_hues", "oversaturate") else 2.5)
    )
    causes = {
        cause: known for cause, known in first.causes.items() if cause not in fault.arguable.split()
    }
    causes.pop(fault.cause, None)
    if fault.cause and strength >= PLAINLY and seen == 1:
        causes[fault.cause] = True
    margin = (3 + 30 * strength) * fault.cost * seen
    row = Row(
        Role.DAMAGED,
        first.tuning,
        kind=fault.change.__name__,
        strength=strength,
        margin=float(margin),
        causes=causes,
        coded=fault.coded,
    )
    return row, image


def _mixed(parent: tuple[Row, Image], fault: Fault, random: Random) -> tuple[Row, Image]:
    """A second fault may hide the first, so only the second's cause is known."""
    row, image = _damaged(parent, fault, random.uniform(0.1, 0.6), int(random.integers(2**31)))
    causes = {cause: True for cause, there in row.causes.items() if there and cause == fault.cause}
    margin = max(parent[0].margin, row.margin) * 0.8
    return (
        replace(
            row, kind="mixed", margin=margin, causes=causes, coded=row.coded and parent[0].coded
        ),
        image,
    )


def _alike(family: Family, random: Random) -> tuple[Row, Image]:
    """A caption matters most on a blurred picture, in which it is the one sharp thing."""
    blurred = [place for place, (row, _) in enumerate(family) if row.causes.get("blurred")]
    twin = (
        pick(random, blurred)
        if blurred and random.random() < 0.85
        else pick(random, (0, 0, *range(len(family))))
    )
    row, image = family[twin]
    mirror = random.random() < 0.08
    changed = np.ascontiguousarray(image[:, ::-1]) if mirror else overlay(image, random)
    return (
        Row(
            Role.ALIKE,
            row.tuning,
            kind="mirror" if mirror else "overlay",
            twin=twin,
            causes=row.causes,
        ),
        changed,
    )
