"""Fits the members that turn features into a score, with the small network frozen."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import numpy.typing as npt
import torch
from torch import Tensor, nn

from .arrays import Indices
from .committee import Member
from .corpus import Corpus, Sampler
from .faults import CAUSES
from .objective import Objective, cause_loss

Usable = npt.NDArray[np.bool_]


@dataclass(frozen=True)
class Plan:
    hidden: tuple[int, ...]
    dropout: float
    steps: int
    rate: float
    decay: float
    jitter: float
    orders: float = 1
    """How much the known orders count against the ratings."""
    scaling: float = 0.3
    sparing: float = 3
    """How much a penalty on an ordinary photograph counts."""
    share: float = 1
    """Under 1, it must keep the orders by a wider margin, since its partners in the vote may
    not.
    """


def _minimise(weights: list[nn.Parameter], plan: Plan, loss: Callable[[], Tensor]) -> None:
    adam = torch.optim.AdamW(
        [
            {"params": [own for own in weights if own.dim() > 1], "weight_decay": plan.decay},
            {"params": [own for own in weights if own.dim() < 2], "weight_decay": 0},
        ]
    )
    schedule = torch.optim.lr_scheduler.OneCycleLR(
        adam, plan.rate, plan.steps, pct_start=0.05, cycle_momentum=False
    )
    for _ in range(plan.steps):
        adam.zero_grad(set_to_none=True)
        loss().backward()
        adam.step()
        schedule.step()


class Jitter:
    """Moves features some way from one clean picture toward another, and so makes new scenes with
    the same faults. There are too few lossless photographs to learn the orders without it.
    """

    def __init__(self, features: Tensor, places: Indices, sampler: Sampler, reach: float) -> None:
        heads = [family[0] for family in sampler.families]
        self.scenes = features[places[[row for row in heads if not sampler.corpus.kind[row]]]]
        self.reach = reach

    def __call__(self, inputs: Tensor, draw: Tensor) -> Tensor:
        count = int(draw[-1]) + 1
        start, end = self.scenes[torch.randint(len(self.scenes), (2, count))]
        return inputs + ((end - start) * self.reach * torch.rand(count, 1))[draw]


def fit(features: Tensor, objective: Objective, usable: Usable, plan: Plan, seed: int) -> Member:
    torch.manual_seed(seed)
    member = Member(features.shape[1], plan.hidden, 1, plan.dropout)
    objective.reset()
    sampler = Sampler(objective.corpus, usable, np.random.default_rng(seed))
    jitter = Jitter(features, np.arange(len(features)), sampler, plan.jitter)

    def loss() -> Tensor:
        batch = sampler.batch(96, 18, 6)
        inputs, draw = features[batch.rows], torch.from_numpy(batch.draw)
        outputs = member(inputs, draw)
        moved = plan.share * member(jitter(inputs, draw), draw)
        return (
            objective.ratings(outputs, batch)
            + 0.2 * objective.anchoring(outputs, batch)
            + plan.scaling * objective.scaling(outputs, batch)
            + plan.orders * objective.orders(moved, batch)
            + 0.9 * objective.lossless_wins(moved, batch)
        )

    _minimise([*member.parameters(), *objective.parameters()], plan, loss)
    return member.requires_grad_(False)


def fit_penalty(
    features: Tensor, others: Tensor, objective: Objective, usable: Usable, plan: Plan
) -> Member:
    """A member that can only lower the others' vote, and leaves ordinary photographs alone.

    `features` and `others` have a row for each picture whose large view was measured.
    """
    torch.manual_seed(1)
    corpus = objective.corpus
    places = corpus.large
    member = Member(features.shape[1], plan.hidden, 1, plan.dropout)
    last = member.layers[-1].requires_grad_(False)
    nn.init.constant_(last.weight, -1)
    nn.init.zeros_(last.bias)
    usable = usable & (places >= 0)
    sampler = Sampler(corpus, usable, np.random.default_rng(1))
    jitter = Jitter(features, places, sampler, plan.jitter)
    ordinary = places[usable & (corpus.first == np.arange(len(usable)))]

    def loss() -> Tensor:
        batch = sampler.batch(0, 16, 6)
        rows, draw = places[batch.rows], torch.from_numpy(batch.draw)
        outputs = others[rows] + member(jitter(features[rows], draw), draw)
        # Jittered twice, since real photographs vary more than these few do.
        some, own = features[sampler.random.choice(ordinary, 64)], torch.arange(64)
        spared = member(jitter(jitter(some, own), own), own)
        return (
            plan.orders
            * (objective.orders(outputs, batch) + objective.lossless_wins(outputs, batch))
            + plan.scaling * objective.scaling(outputs, batch)
            - plan.sparing * spared.mean()
        )

    _minimise([weights for weights in member.parameters() if weights.requires_grad], plan, loss)
    return member.requires_grad_(False)


def fit_causes(features: Tensor, corpus: Corpus, usable: Usable, plan: Plan) -> Member:
    torch.manual_seed(1)
    member = Member(features.shape[1], plan.hidden, len(CAUSES), plan.dropout)
    known = torch.nonzero(torch.from_numpy(usable) & (corpus.causes >= 0).any(1))[:, 0]
    sampler = Sampler(corpus, usable, np.random.default_rng(1))
    jitter = Jitter(features, np.arange(len(features)), sampler, plan.jitter)
    draw = torch.arange(192)

    def loss() -> Tensor:
        rows = known[torch.randint(len(known), draw.shape)]
        return cause_loss(member(jitter(features[rows], draw), draw), corpus.causes[rows])

    _minimise(list(member.parameters()), plan, loss)
    return member.requires_grad_(False)
