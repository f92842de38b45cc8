"""What the teachers say: ResNet-50 itself, and feature version 1 of `dense` on top of it."""

import numpy as np
import torch
import torch.nn.functional as F

from .committee import Committee, Standard
from .corpus import Corpus
from .measure import LARGE_SIDE
from .modelfile import ModelFile
from .objective import CENTRE, Objective
from .store import Role

COMPONENTS = 96
RIDGE_COMPONENTS = 400
RIDGE = 400


class Lessons:
    def __init__(self, corpus: Corpus, teacher: ModelFile) -> None:
        self.corpus = corpus
        unknown = torch.from_numpy(corpus.large < 0)
        self.scores = Committee.read(teacher)(corpus.column("large"))[corpus.large]
        self.scores[unknown] = np.nan

    def objective(self, calming: float) -> Objective:
        """`calming` is how far ratings are drawn toward the teacher's opinion."""
        corpus = self.corpus
        heads = torch.from_numpy(corpus.first == np.arange(len(corpus.rows)))
        clean = torch.from_numpy(corpus.role == Role.CLEAN)
        anchors = torch.where(clean, self.scores, corpus.score)
        anchors[~heads | torch.from_numpy(corpus.rated)] = np.nan
        # The teacher takes a picture at its own size, so only those that the view leaves alone
        # count.
        coded = torch.tensor(
            [
                (row.coded or row.role == Role.CLEAN) and set(row.size) == {LARGE_SIDE}
                for row in corpus.rows
            ]
        )
        return Objective(
            corpus, self._calmed(calming), anchors, self.scores.masked_fill(~coded, np.nan)
        )

    def components(self) -> torch.Tensor:
        """The pooled features' principal components, half whitened."""
        components, sizes = self._principal(COMPONENTS)
        components /= sizes.sqrt()
        return components / components.std()

    def _calmed(self, share: float) -> torch.Tensor:
        """Ratings, drawn toward a ridge regression on what ResNet-50 saw. That takes out much of
        the raters' noise, which the small network could only learn by heart.
        """
        corpus = self.corpus
        rows = np.flatnonzero((corpus.lesson >= 0) & ~corpus.tuning)
        inputs = torch.cat(
            [
                Standard.of(corpus.statistics[rows])(corpus.statistics[rows]),
                self._principal(RIDGE_COMPONENTS)[0][corpus.lesson[rows]] / 3,
                10 * F.one_hot(torch.from_numpy(corpus.source[rows])),
            ],
            1,
        )
        whole = torch.from_numpy(corpus.first[rows] == rows)
        known, ratings = inputs[whole], corpus.score[rows][whole] - CENTRE
        gram = known.T @ known + RIDGE * torch.eye(known.shape[1])
        opinions = CENTRE + inputs @ torch.linalg.solve(gram, known.T @ ratings)
        calmed = corpus.score.clone()
        calmed[rows] = calmed[rows].lerp(opinions, share)
        return calmed

    def _principal(self, count: int) -> tuple[torch.Tensor, torch.Tensor]:
        pooled = self.corpus.column("pooled")
        roots = Standard.of(pooled, roots=True)(pooled)
        _, sizes, axes = torch.svd_lowrank(roots[::3], count + 32, 3)
        return roots @ axes[:, :count], sizes[:count]
