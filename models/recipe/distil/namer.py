"""Fits a head for the causes and the content alone, on the tuned network's features."""

import copy

import numpy as np
import torch
import torch.nn.functional as F

from .losses import Losses
from .small import Small
from .store import Columns
from .tune import draw, pace

STEPS = 1500
RATE = 6e-4
DROPOUT = 0.1
SCALE = 8
"""It multiplies the batch of `tune`."""


def fit(start: Small, packs: dict[str, Columns], losses: Losses, steps: int) -> Small:
    network = copy.deepcopy(start)
    learning = [*network.hidden.parameters(), *network.head.parameters()]
    adam = torch.optim.AdamW(learning, RATE, (0.9, 0.98), weight_decay=0.05)
    random = np.random.default_rng(0)
    shards = {kind: [own] for kind, own in packs.items()}
    for step in range(steps):
        batch = draw(shards, SCALE, random)
        standard = F.dropout(network.hidden[0](batch["features"]), DROPOUT)
        losses.of_names(network.head(network.hidden[1:](standard))[:, 1:], batch).backward()
        adam.param_groups[0]["lr"] = RATE * pace(step, steps)
        adam.step()
        adam.zero_grad()
    return network
