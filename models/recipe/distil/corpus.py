"""All the stores as one table, and the batches that are drawn from it."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import numpy.typing as npt
import torch

from .arrays import Indices, Random
from .faults import CAUSES
from .store import Role, Store

SOURCE_SHARES = (0.2, 0.71, 0.05, 0.04)
"""How often each source of ratings is drawn."""


@dataclass(frozen=True)
class Batch:
    rows: Indices
    first: Indices
    """For each row, the place in the batch of its family's first picture."""
    twin: Indices
    """The same for its twin, or its own place."""
    draw: Indices
    """Rows that were drawn together share a number."""


class Corpus:
    def __init__(self, folders: list[Path]) -> None:
        self.stores = [Store(folder) for folder in folders]
        families = [family for store in self.stores for family in store.families]
        self.rows = rows = [row for family in families for row in family]
        sizes = [len(family) for family in families]
        starts = np.cumsum([0, *sizes[:-1]])
        self.first = np.repeat(starts, sizes)
        self.twin = np.array(
            [i if row.twin < 0 else self.first[i] + row.twin for i, row in enumerate(rows)]
        )
        self.statistics = self.column("statistics")
        self.views = [view for store in self.stores for view in np.asarray(store.column("view"))]
        self.store = np.array(
            [store.folder.name for store in self.stores for own in store.families for _ in own]
        )
        self.source = np.array([row.source for row in rows])
        self.score = torch.tensor([row.score for row in rows])
        self.margin = torch.tensor([row.margin for row in rows])
        self.strength = torch.tensor([row.strength for row in rows])
        self.kind = np.array([row.kind for row in rows])
        self.role = np.array([row.role for row in rows])
        self.tuning = np.array([row.tuning for row in rows])
        self.causes = torch.tensor(
            [[float(row.causes.get(cause, -1)) for cause in CAUSES] for row in rows]
        )
        # A crop of a rated image takes what the teacher saw in the whole.
        own = _places([row.taught for row in rows])
        self.lesson = np.where(self.role == Role.RATED, own[self.first], own)
        self.large = _places([row.large for row in rows])
        self.families = [
            np.arange(start, start + size)
            for start, size in zip(starts, sizes)
            if size > 1 and rows[start + 1].role != Role.RATED
        ]
        # A picture that heads a family was drawn from the good ones, so it is no fair sample of its
        # source.
        self.rated = self.role == Role.RATED
        self.rated[[family[0] for family in self.families]] = False

    def column(self, name: str) -> torch.Tensor:
        return torch.from_numpy(np.concatenate([store.column(name) for store in self.stores]))


def _places(present: list[bool]) -> Indices:
    """Each row's place in a column that only some rows have, or −1."""
    return np.where(present, np.cumsum(present) - 1, -1)


class Sampler:
    def __init__(self, corpus: Corpus, usable: npt.NDArray[np.bool_], random: Random) -> None:
        self.corpus = corpus
        self.random = random
        self.sources = [
            np.flatnonzero(usable & corpus.rated & (corpus.source == source))
            for source in range(len(SOURCE_SHARES))
        ]
        self.families = [family for family in corpus.families if usable[family].all()]

    def batch(self, rated: int, families: int, copies: int) -> Batch:
        counts = self.random.multinomial(rated, SOURCE_SHARES)
        rows = [
            row
            for source, count in zip(self.sources, counts)
            if count
            for row in source[self.random.integers(len(source), size=count)]
        ]
        first, twin, draw = list(range(rated)), list(range(rated)), list(range(rated))
        for number in range(families):
            members = self._members(self.families[self.random.integers(len(self.families))], copies)
            places = {row: len(rows) + place for place, row in enumerate(members)}
            first += [len(rows)] * len(members)
            twin += [places.get(self.corpus.twin[row], places[row]) for row in members]
            draw += [rated + number] * len(members)
            rows += members
        return Batch(np.array(rows), np.array(first), np.array(twin), np.array(draw))

    def _members(self, family: Indices, copies: int) -> list[int]:
        """The first picture and about so many copies, each with its twin."""
        members = {family[0]: None}
        for row in self.random.permutation(family[1:]):
            if len(members) <= copies:
                members |= {self.corpus.twin[row]: None, row: None}
        return list(members)
