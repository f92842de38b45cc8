"""Packs of samples, each of which teaches one thing."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

import cv2
import numpy as np

from . import camera, coding, damage, drawn, grades, scenes, sets
from .arrays import Image, Random
from .facts import CAUSES, PACK, SOUND, Relation, Sample
from .faults import FAULTS
from .overlays import overlay
from .pixels import LEVELS, between, curve, normal, pick, resize, to_image
from .sets import Pair, Part, Rated, read
from .view import without_margins

GOOD = 66
"""Rated photographs from this score up have no fault."""

FAIR = 52
"""From this score up they have enough to lose."""

RATED_SHARES = (0.27, 0.62, 0.11)
ALWAYS_WORSE = [
    fault
    for fault in FAULTS
    if fault.cause in ("noisy", "blocky", "banded", "combed") or fault.coded
]
"""What cannot improve even a poor photograph, as more light or contrast can."""


def _seed(random: Random) -> int:
    return int(random.integers(2**31))


def _mirrored(image: Image) -> Image:
    return cv2.flip(image, 1)


class Lessons:
    def __init__(self, data: Path, rated: list[Rated], pairs: list[Pair], part: Part) -> None:
        self.rated = rated
        own = [(place, image) for place, image in enumerate(rated) if image.part == part]
        self.sources = [
            [place for place, image in own if image.source == source]
            for source in range(len(sets.RATED_SETS))
        ]
        real = [image for _, image in own if not image.reference]
        self.any = [image.file for image in real]
        self.fair = [image.file for image in real if image.score >= FAIR]
        self.good = [image.file for image in real if image.score >= GOOD]
        self.lossless = sets.lossless(data, rated, part)
        folders = [folder.name for folder in (data / "unrated").iterdir()]
        self.unrated = {name: sets.unrated(data, name, part) for name in folders}
        self.web = [file for name in sets.WEB for file in self.unrated[name]]
        lists = sorted({pair.source for pair in pairs if pair.part == part})
        self.pairs = [[p for p in pairs if p.part == part and p.source == name] for name in lists]

    def kinds(self) -> dict[str, Callable[[Random], list[Sample]]]:
        return {
            "ratings": self.ratings,
            "contents": self.contents,
            "families": self.families,
            "copies": self.copies,
            "large-copies": self.large_copies,
            "smooth-copies": partial(self.large_copies, smooth=True),
            "vivid-copies": self.vivid_copies,
            "roundings": self.roundings,
            "grades": self.graded,
            "noise": self.noise,
            "pairs": self.real_pairs,
            "wrecks": self.wrecks,
        }

    def ratings(self, random: Random, shares: tuple[float, ...] = RATED_SHARES) -> list[Sample]:
        """Each rated image as it is, and mirrored with other fragments."""
        pack: list[Sample] = []
        while len(pack) < PACK:
            # No scene of LIVE falls in the tuning part.
            place = pick(random, self.sources[random.choice(3, p=shares)] or self.sources[1])
            rated = self.rated[place]
            image = _remade(rated, random) if rated.remade else read(rated.file)
            if random.random() < 0.4:
                image = scenes.crop(image, 0.85, random)
            first = Sample(image, _seed(random), anchor=0 if rated.reference else 1, rated=place)
            # Mirrored about a multiple of 16, so that a codec's blocks keep their places.
            twin = _mirrored(image[:, :image.shape[1] & ~15])
            alike = replace(first, image=twin, places=_seed(random), relation=Relation.ALIKE)
            pack += [first, replace(alike, parent=len(pack))]
        return pack

    def contents(self, random: Random) -> list[Sample]:
        """Sound pictures of every kind."""
        return [self._sound(random) for _ in range(PACK)]

    def _sound(self, random: Random) -> Sample:
        kind = pick(
            random,
            ("web",) * 7 + ("dtd", "products", "apps") * 2
            + ("clothes", "document", "document", "drawing", "chart", "rare"),
        )
        if kind == "rare":
            kind = pick(random, ("papers", "papers", "gophers", "terminals", "night"))
        image, content = self._content(kind, random)
        if content != "photo" or kind == "products":
            if random.random() < 0.3:
                zoom = max(between(0.5, 1.1, random.random()), 256 / min(image.shape[:2]))
                image = resize(image, image.shape[1] * zoom, len(image) * zoom)
            if random.random() < 0.4:
                image = coding.jpeg_at(image, random.uniform(72, 96), random)
            image = without_margins(image)
        else:
            image = scenes.crop(_mirrored(image) if random.random() < 0.5 else image, 0.85, random)
        unsure: dict[str, dict[str, bool]] = {"clothes": {"noisy": False}, "night": {}}
        causes = unsure.get(kind, SOUND) | {"cut-off": False}
        if kind != "products":
            causes["plain"] = False
        anchor = 1 if content == "photo" else 0.3
        presumed = kind in ("web", "clothes", "dtd")
        return Sample(
            image, _seed(random), anchor=anchor, content=content, causes=causes, presumed=presumed
        )

    def _content(self, kind: str, random: Random) -> tuple[Image, str]:
        def one(name: str) -> Image:
            return read(pick(random, self.web if name == "web" else self.unrated[name]))

        if kind == "document":
            return drawn.document(one(pick(random, ("dtd", "web"))), random), "document"
        if kind == "drawing":
            return drawn.drawing(one("gophers"), one("web"), random), "graphic"
        if kind == "chart":
            return drawn.chart(random), "graphic"
        contents = {"papers": "document", "gophers": "graphic", "apps": "screen"}
        return one(kind), (contents | {"terminals": "screen"}).get(kind, "photo")

    def _pristine(self, size: tuple[int, int], random: Random) -> Sample:
        """A sound photograph with no trace of a codec."""
        way = random.random()
        if way < 0.2:
            image = scenes.compose(lambda: read(pick(random, self.lossless)), size, random)
        elif way < 0.4:
            image = scenes.varied(read(pick(random, self.lossless)), size, random)
        else:
            file = pick(random, pick(random, (self.good, self.good, self.fair, self.web)))
            image = scenes.unblocked(read(file), size, random)
            if random.random() < 0.5:
                image = scenes.varied(image, size, random)
        sure = way < 0.2
        return Sample(image, _seed(random), content="photo", causes=SOUND, presumed=not sure)

    def copies(self, random: Random) -> list[Sample]:
        """Lossy copies never win, even where the codec has smoothed some grain away."""
        pack: list[Sample] = []
        for first in (0, PACK // 2):
            pristine = random.random() < 0.88
            size = scenes.any_size(random)
            parent = self._pristine(size, random) if pristine else self._sound(random)
            pack.append(replace(parent, anchor=0))
            for _ in range(PACK // 2 - 1):
                pack.append(replace(damage.lossy_copy(parent, pristine, random), parent=first))
        return pack

    def large_copies(self, random: Random, smooth: bool = False) -> list[Sample]:
        """The same where the view shrinks the picture, which blurs a codec's traces.

        A part stands for the picture. Neither grain nor a codec would show in the overview.
        """
        pack: list[Sample] = []
        for first in (0, PACK // 2):
            clean = self._pristine(scenes.NATIVE, random)
            part = scenes.smooth(clean.image, random) if smooth else clean.image
            parent = replace(clean, image=scenes.grainy(part, random), scene=clean.image)
            copies = (damage.lossy_copy(parent, True, random) for _ in range(PACK // 2 - 1))
            side = len(clean.image) * between(0.96, 0.55, random.random() ** 1.5)
            pack += [
                replace(own, image=resize(own.image, side, side), parent=first, anchor=0.15)
                for own in (parent, *copies)
            ]
        return pack

    def vivid_copies(self, random: Random) -> list[Sample]:
        """The same for fine colour, which pictures that were once JPEGs have lost."""
        pack: list[Sample] = []
        for first in (0, PACK // 2):
            parent = self._pristine(scenes.NATIVE, random)
            if random.random() < 0.3:
                texture = read(pick(random, self.unrated["dtd"]))
                parent.image = scenes.unblocked(texture, scenes.NATIVE, random)
            parent.image = scenes.vivid(parent.image, random)
            copies = (damage.lossy_copy(parent, True, random) for _ in range(PACK // 2 - 1))
            pack += [replace(own, parent=first, anchor=0.15) for own in (parent, *copies)]
        return pack

    def roundings(self, random: Random) -> list[Sample]:
        """Two decoders of a JPEG differ by one level in some pixels, which must not count."""
        pack: list[Sample] = []
        while len(pack) < PACK:
            image = read(pick(random, pick(random, (self.any, self.web))))
            first = Sample(scenes.crop(image, 0.7, random), _seed(random), anchor=1)
            height, width = first.image.shape[:2]
            errors = normal(random, height, width, 1) * random.uniform(0.25, 0.45)
            other = replace(first, image=to_image(first.image + errors), relation=Relation.SAME)
            pack += [first, replace(other, parent=len(pack))]
        return pack

    def graded(self, random: Random) -> list[Sample]:
        """Equal damage costs about the same in any good photograph."""
        pack: list[Sample] = []
        while len(pack) < PACK:
            if random.random() < 0.55:
                image = scenes.crop(read(pick(random, self.lossless)), 0.75, random)
            else:
                image = scenes.unblocked(read(pick(random, self.good)), scenes.NATIVE, random)
            image = _mirrored(image) if random.random() < 0.5 else image
            for copy in (grades.distorted(image, random) for _ in range(2)):
                pack.append(Sample(copy, _seed(random), grade=grades.grade(copy, image)))
        return pack

    def families(self, random: Random) -> list[Sample]:
        """A picture of any quality, copies with faults, and one of them under a caption."""
        way, faults = random.random(), list(FAULTS)
        if way < 0.4:
            first = self._pristine(scenes.any_size(random), random)
        elif way < 0.6:
            image = read(pick(random, self.good))
            first = Sample(image, _seed(random), anchor=1, content="photo", causes=SOUND)
        elif way < 0.85:
            first = self._sound(random)
            if first.content != "photo":
                faults = [fault for fault in FAULTS if fault.coded or fault.cause == "noisy"]
        else:
            image = read(pick(random, self.any))
            image = camera.softened(image, random) if random.random() < 0.5 else image
            first, faults = Sample(image, _seed(random), anchor=0.3), ALWAYS_WORSE
        chosen, variety = damage.drawn(faults, 5, random), _seed(random)
        mild = random.uniform(0, 0.65)
        milder = damage.damaged(first, chosen[0], mild, variety)
        harsher = damage.damaged(first, chosen[0], mild + random.uniform(0.15, 0.35), variety)
        step = max(0, harsher.margin - milder.margin) / 2
        pack = [first, milder, replace(harsher, parent=1, relation=Relation.STEP, margin=step)]
        for fault in chosen[1:]:
            copy = damage.damaged(first, fault, random.uniform(0.15, 0.85), variety)
            shot = fault.cause not in ("noisy", "blocky") and random.random() < 0.25
            pack.append(damage.under_camera(copy, random) if shot else copy)
        blurred = [place for place, own in enumerate(pack) if own.causes.get("blurred")]
        twin = pick(random, [*blurred * 4, 0, int(random.integers(len(pack)))])
        captioned = replace(pack[twin], image=overlay(pack[twin].image, random), anchor=0)
        return [*pack, replace(captioned, parent=twin, relation=Relation.ALIKE)]

    def noise(self, random: Random) -> list[Sample]:
        """One scene through one camera, with more and more noise."""
        pack: list[Sample] = []
        for first in (0, PACK // 2):
            files = pick(random, (self.lossless, self.good, self.web, self.fair))
            image = read(pick(random, files))
            soft = random.random() < 0.8
            image = camera.softened(image, random) if soft else scenes.crop(image, 0.6, random)
            seed = _seed(random)
            clean = camera.shoot(image, random.uniform(0, 0.003), seed)
            pack.append(Sample(clean, seed, anchor=0.3, content="photo", causes={"noisy": False}))
            # Noise shows sooner where there is no texture to hide it.
            plain = 3 if soft else 5.5
            for level in np.sort(random.random(PACK // 2 - 1)):
                shot = camera.shoot(image, between(0.008, 0.13, level), seed)
                distance = damage.distance(shot, clean)
                causes = {"noisy": True} if distance > plain else {}
                margin = min(25, 1.3 * distance)
                pack.append(Sample(shot, seed, first, Relation.WORSE, margin, causes=causes))
        return pack

    def real_pairs(self, random: Random) -> list[Sample]:
        pack: list[Sample] = []
        while len(pack) < PACK:
            pair = pick(random, pick(random, self.pairs))
            weak = pair.source.startswith("defocus")
            seed = _seed(random)
            better, worse = (
                _posed(read(file), pair.cause == "noisy", seed)
                for file in (pair.better, pair.worse)
            )
            margin = 1 if weak else 7 if pair.cause == "blurred" else 10
            good = Sample(better, seed, anchor=0.3, content="photo", causes={pair.cause: False})
            causes = {} if weak else {pair.cause: True}
            pack += [good, Sample(worse, seed, len(pack), Relation.WORSE, margin, causes=causes)]
        return pack

    def wrecks(self, random: Random) -> list[Sample]:
        """What no gate may pass, faults in a part of a picture, and plainness, which is none."""
        image = read(pick(random, pick(random, (self.good, self.web, self.lossless))))
        first = Sample(image, _seed(random), anchor=1, content="photo", causes={"cut-off": False})
        ways = (damage.in_part,) * 3 + (damage.cut_off,) * 2 + (damage.nearly_black,)
        sky = scenes.plain(image, scenes.NATIVE, random)
        if random.random() < 0.5:
            sky = coding.jpeg_at(sky, random.uniform(85, 96), random)
        causes = {cause: cause == "plain" for cause in CAUSES}
        plain = Sample(sky, first.places, anchor=0.3, causes=causes)
        return [first, *(way(first, random) for way in ways), plain]


def _posed(image: Image, turned: bool, seed: int) -> Image:
    """Both captures of a pair get the same seed, and so the same pose and colours."""
    random = np.random.default_rng(seed)
    image = scenes.crop(_mirrored(image) if random.random() < 0.5 else image, 0.7, random)
    if turned:
        image = np.ascontiguousarray(np.rot90(image, int(random.integers(4))))
        image = curve(image, LEVELS[:, None] * random.uniform(1, 1.6) * random.uniform(0.85, 1, 3))
    return coding.jpeg_at(image, random.uniform(88, 98), random) if random.random() < 0.4 else image


def _remade(rated: Rated, random: Random) -> Image:
    """One of LIVE's images with white noise or JPEG 2000. It is not the original to the pixel."""
    assert rated.reference and rated.remade
    reference, (distortion, level) = read(rated.reference), rated.remade
    if distortion == "jp2k":
        return coding.jpeg_2000_at(reference, 24 / level, 1)
    field = normal(random, len(reference), reference.shape[1], 3)
    return to_image(reference + field * np.float32(255 * level))
