"""The three committees that ship: those of `fused`, of `dense` and of the causes."""

from dataclasses import replace

import torch
from torch import Tensor

from . import heads
from .committee import Committee, Seat, Standard
from .corpus import Corpus
from .heads import Plan, Usable
from .measure import RESNET_FEATURES, STATISTICS
from .objective import CENTRE, SPREAD, Objective

CALMING = 0.3
JOINT = Plan((128, 48), 0.15, 3000, 3e-3, 0.3, 0.6)
STATISTICS_ALONE = Plan((192, 64), 0.1, 4000, 3e-3, 0.3, 0.7, orders=0.5)
STATISTICS_VOTE = 0.45
"""The network knows its own training images too well, so much of the vote goes past it."""

RESNET_VOTE = 0.55
RESNET_MEMBERS = 2
"""Of the first model's three, which keeps the file under 5 MB."""
PARTNERS = (
    replace(JOINT, jitter=0.8, orders=1.3, share=0.6),
    replace(STATISTICS_ALONE, orders=0.9, share=0.6),
)
PENALTY = Plan((32, 4), 0.2, 1000, 4e-4, 2, 0.6, orders=1.5, scaling=0.1)

CAUSES = Plan((192, 64), 0.1, 6000, 3e-3, 0.2, 0.3)
CAUSE_DOUBT = 2
"""Taken from each logit, since training counts a miss thrice and most pictures have no fault."""


def _pair(
    inputs: Tensor, objective: Objective, usable: Usable, plans: tuple[Plan, Plan], seed: int
) -> list[Seat]:
    """A member on all the features of `fused`, and one on the statistics. Their votes sum to 1."""
    joint = heads.fit(inputs, objective, usable, plans[0], seed)
    alone = heads.fit(inputs[:, :STATISTICS], objective, usable, plans[1], seed)
    return [Seat(joint, 1 - STATISTICS_VOTE), Seat(alone, STATISTICS_VOTE)]


def fused(features: Tensor, objective: Objective, usable: Usable) -> Committee:
    """It leaves the varied scenes out. With them and stricter orders, 5% more of the faults cost
    points, but SROCC fell by up to 0.02 and deinterlacing could raise a score by 9.
    """
    standard = Standard.of(features)
    inputs, plans = standard(features), (JOINT, STATISTICS_ALONE)
    usable = usable & (objective.corpus.store != "varied")
    seats = [seat for seed in range(2) for seat in _pair(inputs, objective, usable, plans, seed)]
    return Committee(standard, seats, CENTRE, SPREAD)


def dense(features: Tensor, objective: Objective, usable: Usable, first: Committee) -> Committee:
    """The first `dense`, which knows the ratings; members like those of `fused`, which know the
    faults; and a penalty for what they miss together.
    """
    own = Standard.of(features, roots=True)
    gain, offset = first.spread / SPREAD, (first.centre - CENTRE) / SPREAD
    seats = [
        Seat(seat.member.rescale(gain, offset), RESNET_VOTE / RESNET_MEMBERS)
        for seat in first.seats[:RESNET_MEMBERS]
    ]
    seats += [
        Seat(seat.member, (1 - RESNET_VOTE) * seat.vote, RESNET_FEATURES)
        for seat in _pair(own(features), objective, usable, PARTNERS, 2)
    ]
    standard, large = first.standard.then(own), with_resnet(features, objective.corpus)
    others = Committee(standard, seats, 0, 1)(large)
    penalty = heads.fit_penalty(standard(large), others, objective, usable, PENALTY)
    # The penalty has as many votes as all the rest, so that it adds to their mean.
    return Committee(standard, [*seats, Seat(penalty, 1)], CENTRE, 2 * SPREAD)


def with_resnet(features: Tensor, corpus: Corpus) -> Tensor:
    """The features of `dense`, for the pictures whose large view was measured."""
    return torch.cat([corpus.column("large"), features[corpus.large >= 0]], 1)


def causes(features: Tensor, corpus: Corpus, usable: Usable) -> Committee:
    standard = Standard.of(features)
    member = heads.fit_causes(standard(features), corpus, usable, CAUSES)
    return Committee(standard, [Seat(member.rescale(1, -CAUSE_DOUBT), 1)], 0, 1)
