"""What is known of a sample, and the order of a network's outputs."""

from dataclasses import dataclass, field
from enum import IntEnum
from typing import Any

import numpy as np
import numpy.typing as npt

from .arrays import Image

FAULT_CAUSES = (
    "blurred",
    "noisy",
    "blocky",
    "dark",
    "overexposed",
    "low-contrast",
    "banded",
    "combed",
)
CAUSES = (*FAULT_CAUSES, "plain", "cut-off")
CONTENTS = ("photo", "graphic", "screen", "document")
OUTPUTS = 1 + len(CAUSES) + len(CONTENTS)
CENTRE = 55.0
SPREAD = 18.0
"""A score is CENTRE + SPREAD × the first output. The others are logits."""

PACK = 8
"""Samples come in packs of this many, and are compared only within their pack."""

SOUND = {cause: False for cause in CAUSES if cause != "plain"}


class Relation(IntEnum):
    """How a sample's score must stand to its parent's."""

    NONE = 0
    WORSE = 1
    COPY = 2
    """A lossy copy: never better, and hardly worse."""
    ALIKE = 3
    STEP = 4
    """A stronger step of the parent's fault."""
    SAME = 5
    """The parent as another decoder rounds it."""


@dataclass
class Sample:
    image: Image
    places: int | None
    """The seed of its fragments' places, which samples that are compared share."""
    parent: int = 0
    """A place in its pack."""
    relation: Relation = Relation.NONE
    margin: float = 0
    """The points by which it must fall under its parent."""
    anchor: float = 0
    """How firmly it is held to the score that the starting network gives it."""
    ceiling: float = 100
    rated: int = -1
    """Its place among the rated images."""
    grade: float = -1
    """The rating that it would have in LIVE."""
    content: str = ""
    causes: dict[str, bool] = field(default_factory=dict)
    """Only those that are plainly there or plainly not."""
    presumed: bool = False
    """Whether its causes are only those of most pictures of its kind."""
    scene: Image | None = None
    """What its overview shows, where the image stands for a part of a large picture."""


def columns(pack: list[Sample]) -> dict[str, npt.NDArray[Any]]:
    """An array for each fact. What is unknown is −1."""
    whole = {name: [getattr(own, name) for own in pack] for name in ("parent", "relation", "rated")}
    whole["content"] = [CONTENTS.index(own.content) if own.content else -1 for own in pack]
    real = {
        name: [getattr(own, name) for own in pack]
        for name in ("margin", "anchor", "ceiling", "grade", "presumed")
    }
    real["causes"] = [[own.causes.get(cause, -1) for cause in CAUSES] for own in pack]
    return {name: np.array(values, np.int64) for name, values in whole.items()} | {
        name: np.array(values, np.float32) for name, values in real.items()
    }
