"""How far a network's outputs are from what is known of a batch."""

import csv
from pathlib import Path

import torch
import torch.nn.functional as F
from torch import Tensor, nn

from .facts import CAUSES, CENTRE, FAULT_CAUSES, PACK, SPREAD, Relation
from .lessons import FAIR, GOOD
from .sets import RATED_SETS, Rated
from .store import Columns

LABELS = Path(__file__).parent.parent / "model-labelled-causes.csv"
LIVE = RATED_SETS.index("live")
POOR = 31
"""Photographs rated under this, about the worst eighth, have some fault."""

PLAIN = 9
"""Plain damage costs at least this many points, however poor the picture was."""


def huber(errors: Tensor, knee: float) -> Tensor:
    return 2 * F.huber_loss(errors, torch.zeros_like(errors), "none", knee)


def mean_where(values: Tensor, weights: Tensor) -> Tensor:
    return (values * weights).sum() / weights.sum().clamp(min=1)


def parents(batch: Columns) -> Tensor:
    """The place in the batch of each sample's parent."""
    places = torch.arange(len(batch["parent"]), device=batch["parent"].device)
    return places // PACK * PACK + batch["parent"]


def _known_causes(images: list[Rated]) -> Tensor:
    with open(LABELS, newline="", encoding="utf-8") as lines:
        labelled = {row["image"]: row["causes"].split() for row in csv.DictReader(lines)}
    known = torch.full((len(images) + 1, len(CAUSES)), -1.0)
    for place, image in enumerate(images):
        if image.reference:
            continue
        absent = ["cut-off", "banded", "combed"]
        if image.score >= GOOD - 4:
            absent += FAULT_CAUSES
        if image.score >= FAIR - 4:
            # People take it for a night or a misty day.
            absent += ["dark", "low-contrast"]
        if image.name in labelled:
            # The labels come from small copies, in which slight blur or noise could hide.
            absent += ["dark", "overexposed", "blocky", "plain"]
        for cause in absent:
            known[place, CAUSES.index(cause)] = 0
        for cause in labelled.get(image.name, []):
            known[place, CAUSES.index(cause)] = 1
    return known


class Losses(nn.Module):
    """The weights here were chosen on the tuning part."""

    def __init__(self, images: list[Rated]) -> None:
        super().__init__()
        # A last row serves the samples that are not rated, whose place is −1.
        self.register_buffer("ratings", torch.tensor([*(image.score for image in images), CENTRE]))
        self.register_buffer("sources", torch.tensor([*(image.source for image in images), 0]))
        self.register_buffer("known", _known_causes(images))
        # The first set gives the scale. Each other set's ratings may lie higher, or wider.
        self.calibration = nn.Parameter(torch.zeros(2, len(RATED_SETS)))

    def forward(self, outputs: Tensor, batch: Columns) -> Tensor:
        return self.of_scores(outputs[:, 0], batch) + 0.6 * self.of_names(outputs[:, 1:], batch)

    def of_scores(self, scores: Tensor, batch: Columns) -> Tensor:
        total = self._ratings(scores, batch) + _orders(scores, batch)
        over = F.relu(scores - (batch["ceiling"] - CENTRE) / SPREAD)
        total = total + 0.15 * mean_where(huber(over, 0.5), batch["ceiling"] < 100)
        return total + _anchor(scores, batch) if "start" in batch else total

    def of_final_scores(self, scores: Tensor, batch: Columns) -> Tensor:
        """For a head alone. It cannot learn new features, so its lessons pull harder."""
        gain, relation = scores - scores[parents(batch)], batch["relation"]
        plain = (relation == Relation.WORSE) & (batch["margin"] > PLAIN)
        grades = self._errors(scores, batch["grade"], torch.full_like(relation, LIVE))
        return (
            self.of_scores(scores, batch)
            + 2 * self._ratings(scores, batch)
            + 0.9 * mean_where(grades, batch["grade"] >= 0)
            + 1.5 * mean_where(F.relu(gain + PLAIN / SPREAD), plain)
            + 5 * mean_where(F.relu(gain), relation == Relation.COPY)
            + 1.2 * mean_where(gain.abs(), relation == Relation.SAME)
        )

    def _ratings(self, scores: Tensor, batch: Columns) -> Tensor:
        source = self.sources[batch["rated"]]
        errors = self._errors(scores, self.ratings[batch["rated"]], source)
        # LIVE's ratings are few, and far less noisy than the others.
        return 0.9 * mean_where(errors, (batch["rated"] >= 0) * torch.where(source == LIVE, 4, 1))

    def _errors(self, scores: Tensor, ratings: Tensor, source: Tensor) -> Tensor:
        gain, offset = 5 * self.calibration[:, source] * (source > 0)
        return huber(scores * (1 + gain) + offset - (ratings - CENTRE) / SPREAD, 1.2)

    def of_names(self, logits: Tensor, batch: Columns) -> Tensor:
        """The causes and the content."""
        named, content = logits.split([len(CAUSES), logits.shape[1] - len(CAUSES)], 1)
        rated = batch["rated"] >= 0
        known = torch.where(rated[:, None], self.known[batch["rated"]], batch["causes"])
        there = known.clamp(min=0)
        errors = F.binary_cross_entropy_with_logits(named, there, reduction="none")
        trust = 1 - 0.5 * batch["presumed"][:, None] * (1 - there)
        causes = 3 * mean_where(errors * trust * (1 + there * (1 + 4 * rated[:, None])), known >= 0)
        real = rated & (self.sources[batch["rated"]] != LIVE)
        poor = real & (self.ratings[batch["rated"]] < POOR)
        some = mean_where(F.softplus(-named[:, :len(FAULT_CAUSES)].max(1).values), poor)
        kinds = torch.where(rated, 0, batch["content"])
        wrong = F.cross_entropy(content, kinds.clamp(min=0), reduction="none")
        return causes + 0.08 * some + 0.5 * mean_where(wrong * (1 + 2 * (kinds > 0)), kinds >= 0)


def _orders(scores: Tensor, batch: Columns) -> Tensor:
    relation, top = batch["relation"], scores[parents(batch)]
    drop = top - scores
    # A picture that is poor already has less to lose.
    room = ((CENTRE + SPREAD * top.detach() - 5) / 65).clamp(0.3, 1)
    margin = batch["margin"] / SPREAD * room
    short = F.relu(margin - drop)
    worse = huber(short, 0.4) + 0.3 * short + 0.1 * huber(F.relu(drop - 2.5 * margin - 0.6), 0.4)
    return (
        1.6 * mean_where(worse, relation == Relation.WORSE)
        + 1.3 * mean_where(short + 0.3 * F.relu(drop - margin - 0.15), relation == Relation.COPY)
        + 0.35 * mean_where(short, relation == Relation.STEP)
        + 0.45 * mean_where(5 * huber(drop, 0.1), relation == Relation.ALIKE)
    )


def _anchor(scores: Tensor, batch: Columns) -> Tensor:
    """Against forgetting. Two views of one rated image are both held to the mean of its scores."""
    start = batch["start"][:, 0]
    twin = torch.arange(len(start), device=start.device) ^ 1
    target = torch.where(batch["rated"] >= 0, (start + start[twin]) / 2, start)
    return 2 * mean_where(huber(scores - target, 0.4), batch["anchor"])
