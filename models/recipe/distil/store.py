"""Measured pictures on disk.

They are added a family at a time, so a broken run goes on where it stopped.
"""

import json
import os
from dataclasses import asdict, dataclass, field
from enum import StrEnum
from pathlib import Path
from typing import Any

import numpy as np
import numpy.typing as npt

from . import measure, resnet

COMPONENTS = 128
"""How many principal components of ResNet's last map are kept."""

COLUMNS: dict[str, tuple[type, tuple[int, ...]]] = {
    "statistics": (np.float32, (measure.STATISTICS,)),
    "view": (np.uint8, measure.VIEW_SHAPE),
    "large": (np.float32, (measure.RESNET_FEATURES,)),
    "pooled": (np.float32, (measure.RESNET_FEATURES,)),
    "cells": (np.float16, (resnet.CELLS, resnet.CELLS, COMPONENTS)),
}


class Role(StrEnum):
    RATED = "rated"
    CLEAN = "clean"
    DAMAGED = "damaged"
    """Worse than the family's first picture."""
    ALIKE = "alike"
    """Changed in a way that must not matter."""


@dataclass
class Row:
    """What is known of one picture. Other pictures are named by their place in its family."""

    role: Role
    tuning: bool
    taught: bool = False
    """Whether ResNet-50 has seen its overview, for the small network to learn from."""
    large: bool = False
    """Whether ResNet-50 has seen its large view, as it does in `dense`.

    That takes seven times as long.
    """
    source: int = -1
    score: float = 0.0
    kind: str = ""
    strength: float = 0.0
    margin: float = 0.0
    """The points by which it must fall under the family's first picture."""
    twin: int = -1
    """A milder step of its fault, or the picture that it is alike to."""
    causes: dict[str, bool] = field(default_factory=dict)
    """Only those that are plainly there or plainly not."""
    coded: bool = False
    """Whether its fault is of the kinds on which the first `dense` gives the scale."""
    size: tuple[int, int] = (0, 0)

    def has(self, column: str) -> bool:
        return {"large": self.large, "pooled": self.taught, "cells": self.taught}.get(column, True)


Arrays = dict[str, npt.NDArray[Any]]


class Store:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        folder.mkdir(parents=True, exist_ok=True)
        index = folder / "families.jsonl"
        lines = index.read_text().split("\n")[:-1] if index.exists() else []
        self.families = [[Row(**row) for row in json.loads(line)] for line in lines]
        self.index_bytes = sum(len(line) + 1 for line in lines)

    def drop_unfinished(self) -> None:
        sizes = {
            name: self._length(name) * np.empty(shape, kind).nbytes
            for name, (kind, shape) in COLUMNS.items()
        }
        for name, size in (sizes | {"families.jsonl": self.index_bytes}).items():
            (self.folder / name).touch()
            os.truncate(self.folder / name, size)

    def add(self, family: list[tuple[Row, Arrays]]) -> None:
        for name, (kind, _) in COLUMNS.items():
            with open(self.folder / name, "ab") as file:
                file.writelines(
                    arrays[name].astype(kind).tobytes() for _, arrays in family if name in arrays
                )
        self.families.append([row for row, _ in family])
        with open(self.folder / "families.jsonl", "a") as index:
            index.write(json.dumps([asdict(row) for row, _ in family]) + "\n")

    def column(self, name: str) -> npt.NDArray[Any]:
        kind, shape = COLUMNS[name]
        shape = (self._length(name), *shape)
        return (
            np.memmap(self.folder / name, kind, "r", shape=shape)
            if shape[0]
            else np.empty(shape, kind)
        )

    def _length(self, name: str) -> int:
        return sum(row.has(name) for family in self.families for row in family)
