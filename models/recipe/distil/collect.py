"""Fills the stores: each picture's statistics and view, and for some what ResNet-50 makes of it."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np
import torch

from . import sets
from .arrays import Image, Random
from .measure import HALF, Engine
from .pixels import resize
from .resnet import ResNet
from .store import COMPONENTS, Arrays, Role, Row, Store

Family = list[tuple[Row, Image]]

COMPONENT_PICTURES = 200
CROPS = (3, 1, 2)
"""Further views of each image of each rated set, cut a little so that other fragments are taken."""


class Collector:
    def __init__(
        self, engine: Engine, teacher: ResNet, images: list[sets.Rated], work: Path
    ) -> None:
        self.engine = engine
        self.teacher = teacher
        file = work / "components.pt"
        if not file.exists():
            torch.save(self._components(images), file)
        self.centre, self.axes = torch.load(file)

    def _components(self, images: list[sets.Rated]) -> tuple[torch.Tensor, torch.Tensor]:
        """The main axes of ResNet's last map, half whitened: the strong ones lead, but do not
        drown the rest.
        """
        sample = images[:: len(images) // COMPONENT_PICTURES]
        cells = torch.cat(
            [self.teacher.run(resize(sets.read(image.file), HALF, HALF)).cells for image in sample]
        )
        variances, axes = (part[..., -COMPONENTS:] for part in torch.linalg.eigh(cells.T.cov()))
        return cells.mean(0), axes / variances**0.25 / variances.sqrt().mean().sqrt()

    def fill(
        self, folder: Path, count: int, make: Callable[[int, Random], Family], seed: int
    ) -> None:
        store = Store(folder)
        store.drop_unfinished()
        for number in range(len(store.families), count):
            family = make(number, np.random.default_rng([seed, number]))
            store.add([(row, self._arrays(row, image)) for row, image in family])
            if number % 200 == 0:
                print(f"{folder.name}: {number} of {count}", flush=True)

    def _arrays(self, row: Row, image: Image) -> Arrays:
        row.size = (image.shape[1], image.shape[0])
        measured = self.engine.measure(image, row.large)
        arrays: Arrays = {"statistics": measured.statistics, "view": measured.view}
        if measured.large is not None:
            arrays["large"] = measured.large
        if row.taught:
            seen = self.teacher.run(measured.view[:HALF])
            arrays |= {
                "pooled": seen.pooled,
                "cells": ((seen.cells - self.centre) @ self.axes).numpy(),
            }
        return arrays


def rated_family(rated: sets.Rated, random: Random) -> Family:
    image = sets.read(rated.file)
    row = Row(Role.RATED, rated.tuning, source=rated.source, score=rated.score)
    family = [(replace(row, taught=True), image)]
    for _ in range(0 if rated.tuning else CROPS[rated.source]):
        top, bottom, left, right = random.integers(1, 28, 4)
        family.append((replace(row), image[top:-bottom, left:-right]))
    return family


def held_out_family(rated: sets.Rated) -> Family:
    row = Row(Role.RATED, False, large=True, source=rated.source, score=rated.score)
    return [(row, sets.read(rated.file))]
