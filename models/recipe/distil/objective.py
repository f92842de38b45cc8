"""What a score must do: agree with people, keep the known orders, and ignore what does not
matter.
"""

import numpy as np
import torch
import torch.nn.functional as F
from torch import Tensor, nn

from .corpus import SOURCE_SHARES, Batch, Corpus
from .store import Role

CENTRE = 55.0
SPREAD = 18.0
"""A network's output is (score − CENTRE) / SPREAD."""


def mean_where(values: Tensor, chosen: Tensor) -> Tensor:
    return (values * chosen).sum(-1).mean() / chosen.sum().clamp(min=1)


def huber(errors: Tensor, knee: float) -> Tensor:
    return F.huber_loss(errors, torch.zeros_like(errors), "none", knee) * 2


class Objective(nn.Module):
    """Outputs have a column for each row of the batch, and may have a line for each of several
    networks.
    """

    def __init__(self, corpus: Corpus, targets: Tensor, anchors: Tensor, scale: Tensor) -> None:
        """`targets` are scores for rated pictures, `anchors` for clean ones and `scale` for coded
        ones. The last two are NaN where unknown.
        """
        super().__init__()
        self.corpus = corpus
        self.targets = targets
        self.anchors = anchors
        self.scale = scale
        self.damaged = torch.from_numpy(corpus.role == Role.DAMAGED)
        self.alike = torch.from_numpy(corpus.role == Role.ALIKE)
        self.light = torch.from_numpy(np.char.startswith(corpus.kind, "light"))
        # Each set's raters used the scale in their own way. The first set's way is ours.
        self.calibration = nn.Parameter(torch.zeros(2 * len(SOURCE_SHARES)))

    def reset(self) -> None:
        nn.init.zeros_(self.calibration)

    def ratings(self, outputs: Tensor, batch: Batch) -> Tensor:
        source = torch.from_numpy(self.corpus.source[batch.rows])
        gain, offset = self.calibration.view(2, -1)[:, source.clamp(min=0)] * (source > 0)
        errors = outputs * (1 + gain) + offset - (self.targets[batch.rows] - CENTRE) / SPREAD
        rated = torch.from_numpy(self.corpus.rated[batch.rows])
        return mean_where(huber(errors, 1.2), rated) + 0.02 * self.calibration.square().sum()

    def anchoring(self, outputs: Tensor, batch: Batch) -> Tensor:
        return self._near(outputs, self.anchors[batch.rows])

    def scaling(self, outputs: Tensor, batch: Batch) -> Tensor:
        return self._near(outputs, self.scale[batch.rows])

    @staticmethod
    def _near(outputs: Tensor, scores: Tensor) -> Tensor:
        return mean_where(
            huber(outputs - (scores.nan_to_num() - CENTRE) / SPREAD, 0.7), ~scores.isnan()
        )

    def lossless_wins(self, outputs: Tensor, batch: Batch) -> Tensor:
        """A further margin between a lossless photograph and its lightly compressed copy."""
        lossless = torch.from_numpy(self.corpus.role[batch.rows[batch.first]] == Role.CLEAN)
        drop = outputs[batch.first] - outputs
        margin = 1.3 * self.corpus.margin[batch.rows] / SPREAD
        return mean_where(F.relu(margin - drop), self.light[batch.rows] & lossless)

    def orders(self, outputs: Tensor, batch: Batch) -> Tensor:
        rows = batch.rows
        top = outputs[..., batch.first]
        # A poor picture has less to lose.
        room = ((CENTRE + SPREAD * top.detach() - 5) / 65).clamp(0.3, 1)
        margin = self.corpus.margin[rows] / SPREAD * room
        drop = top - outputs
        light = self.light[rows]
        damaged = self.damaged[rows]
        faults = huber(F.relu(margin - drop), 0.4) + 0.15 * huber(
            F.relu(drop - 2.5 * margin - 0.6), 0.4
        )
        copies = F.relu(margin - drop) + 0.3 * F.relu(drop - margin - 0.15)

        step = outputs[..., batch.twin] - outputs
        rise = (
            (self.corpus.strength[rows] - self.corpus.strength[rows[batch.twin]])
            * 20
            / SPREAD
            * room
        )
        ladder = damaged & torch.from_numpy(batch.twin != np.arange(len(rows)))
        return (
            1.6 * mean_where(faults, damaged & ~light)
            + 0.9 * mean_where(copies, light)
            + 0.35 * mean_where(F.relu(rise * (margin > 0.2) - step), ladder)
            + 0.3 * mean_where(huber(step, 0.1) * 5, self.alike[rows])
        )


def cause_loss(logits: Tensor, labels: Tensor) -> Tensor:
    """Labels are 1, 0, or −1 for unknown."""
    losses = F.binary_cross_entropy_with_logits(logits, labels.clamp(min=0), reduction="none")
    return (losses * (labels >= 0) * (1 + 2 * labels.clamp(min=0))).sum() / (
        labels >= 0
    ).sum().clamp(min=1)
