"""Fits the head for the score, on the tuned network's features.

A step of a head costs little, so it sees far more lessons than the network could.
"""

import numpy as np
import torch
import torch.nn.functional as F
from torch import nn

from .committee import linear, output
from .facts import PACK
from .losses import Losses
from .small import Small
from .store import Columns, Encoder
from .tune import draw, pace

PACKS = {
    "ratings": 2800,
    "grades": 1100,
    "contents": 700,
    "families": 2400,
    "copies": 3200,
    "large-copies": 1800,
    "smooth-copies": 600,
    "vivid-copies": 1000,
    "roundings": 300,
    "noise": 500,
    "pairs": 300,
    "wrecks": 250,
}
BATCH = {
    "ratings": 32.0,
    "grades": 10,
    "contents": 6,
    "families": 24,
    "copies": 17,
    "large-copies": 10,
    "smooth-copies": 4,
    "vivid-copies": 5,
    "roundings": 2.4,
    "noise": 5,
    "pairs": 3,
    "wrecks": 2.4,
}
RUNS = 3
STEPS = 1500
RATE = 8e-4
CALIBRATION_RATE = 2e-3
DROPOUT = 0.2


def encoder(network: Small) -> Encoder:
    return lambda overviews, mosaics: {"features": network.features(overviews, mosaics)}


def fit(
    start: list[nn.Linear], packs: dict[str, Columns], losses: Losses, steps: int
) -> list[nn.Linear]:
    """The mean of several runs. Each starts from the network's own head, which is its anchor."""
    features = torch.cat([own["features"] for own in packs.values()])
    mean, deviation = features.mean(0), features.std(0) + 1e-3
    with torch.no_grad():
        shards = {
            kind: [own | {"start": output(start, own["features"])[:, None]}]
            for kind, own in packs.items()
        }
    runs = [_run(start, shards, mean, deviation, losses, steps, seed) for seed in range(RUNS)]
    return [
        linear(
            torch.stack([own.weight for own in layers]).mean(0),
            torch.stack([own.bias for own in layers]).mean(0),
        )
        for layers in zip(*runs)
    ]


def _run(
    start: list[nn.Linear],
    shards: dict[str, list[Columns]],
    mean: torch.Tensor,
    deviation: torch.Tensor,
    losses: Losses,
    steps: int,
    seed: int,
) -> list[nn.Linear]:
    torch.manual_seed(seed)
    first = linear(start[0].weight * deviation, start[0].bias + start[0].weight @ mean)
    last = linear(start[1].weight, start[1].bias)
    learning = [*first.parameters(), *last.parameters()]
    adam = torch.optim.AdamW(learning, RATE, (0.9, 0.98), weight_decay=0.1)
    adam.add_param_group({"params": losses.parameters(), "weight_decay": 0})
    random = np.random.default_rng(seed)
    for step in range(steps):
        batch = draw(shards, 1, random, BATCH)
        standard = ((batch["features"] - mean) / deviation).unflatten(0, (-1, PACK))
        # Samples that are compared lose the same features.
        kept = standard * F.dropout(torch.ones_like(standard[:, :1]), DROPOUT)
        losses.of_final_scores(output([first, last], kept.flatten(0, 1)), batch).backward()
        for group, rate in zip(adam.param_groups, (RATE, CALIBRATION_RATE)):
            group["lr"] = rate * pace(step, steps)
        adam.step()
        adam.zero_grad()
    weights = first.weight / deviation
    return [linear(weights, first.bias - weights @ mean), last]
