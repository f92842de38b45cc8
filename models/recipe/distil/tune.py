"""Teaches the starting network what it lacks. One or two cores do for this.

Only the branch of the fragments learns, with the head. The traces of codecs and of noise show
there, and the overview's branch, which knows scenes, can then forget nothing.
"""

import copy
from collections.abc import Callable

import numpy as np
import torch
from torch import Tensor

from .facts import PACK
from .losses import Losses
from .muon import Muon
from .small import Small
from .store import Columns, Encoder, joined

PACKS = {
    "ratings": 2400,
    "contents": 1500,
    "families": 2200,
    "copies": 1600,
    "noise": 700,
    "pairs": 450,
    "wrecks": 350,
}
"""How many of each kind are made."""

BATCH = {
    "ratings": 2,
    "contents": 1,
    "families": 2,
    "copies": 1.7,
    "noise": 0.6,
    "pairs": 0.4,
    "wrecks": 0.3,
}
"""How many of each kind a step takes, on average."""

STEPS = 4000
FILTER_RATE = 0.0022
HEAD_RATE = 4e-4
AVERAGING = 0.995


def encoder(start: Small) -> Encoder:
    """Keeps the overview's features, the mosaic, and what the starting network says."""

    def encode(overviews: Tensor, mosaics: Tensor) -> Columns:
        scene = start.overview(overviews)
        said = start.outputs(torch.cat([scene, start.fragments(mosaics)], 1))
        return {"scene": scene, "mosaic": mosaics, "start": said}

    return encode


def draw(
    shards: dict[str, list[Columns]],
    scale: float,
    random: np.random.Generator,
    batch: dict[str, float] = BATCH,
) -> Columns:
    packs = []
    for kind, own in shards.items():
        for _ in range(int(scale * batch[kind] + random.random())):
            shard = own[random.integers(len(own))]
            first = PACK * int(random.integers(len(shard["parent"]) // PACK))
            packs.append({name: column[first:first + PACK] for name, column in shard.items()})
    return joined(packs)


def pace(step: int, steps: int) -> float:
    """A short rise, and a long fall to nothing."""
    return min((step + 1) / 80, 1, 1.4 * (1 - step / steps))


def tune(
    start: Small,
    shards: dict[str, list[Columns]],
    losses: Losses,
    steps: int,
    report: Callable[[int, Small], None],
) -> Small:
    """The mean of the network over its last steps."""
    network = copy.deepcopy(start).train()
    network.hidden.eval()
    averaging = torch.optim.swa_utils.get_ema_multi_avg_fn(AVERAGING)
    mean = torch.optim.swa_utils.AveragedModel(network, multi_avg_fn=averaging, use_buffers=True)
    learning = [*network.fragments.parameters(), *network.hidden.parameters()]
    learning += [*network.head.parameters(), *losses.parameters()]
    muon = Muon([weights for weights in learning if weights.dim() == 4])
    adam = torch.optim.AdamW([w for w in learning if w.dim() < 4], HEAD_RATE, (0.9, 0.98))
    random = np.random.default_rng(0)
    for step in range(steps):
        batch = draw(shards, 1, random)
        features = torch.cat([batch["scene"], network.fragments(shuffled(batch, random))], 1)
        losses(network.outputs(features), batch).backward()
        torch.nn.utils.clip_grad_norm_(learning, 3)
        muon.step(FILTER_RATE * pace(step, steps))
        adam.param_groups[0]["lr"] = HEAD_RATE * pace(step, steps)
        adam.step()
        adam.zero_grad()
        mean.update_parameters(network)
        if (step + 1) % 400 == 0:
            report(step + 1, mean.module.eval())
    return mean.module.eval()


def shuffled(batch: Columns, random: np.random.Generator) -> Tensor:
    """Shuffles the fragments, so that no mosaic is learnt by heart."""
    mosaics = batch["mosaic"]
    count, side = mosaics.shape[:2]
    pieces = mosaics.view(count, 4, side // 4, 4, side // 4, 3).transpose(2, 3).flatten(1, 2)
    pieces = pieces[:, random.permutation(16)]
    return pieces.unflatten(1, (4, 4)).transpose(2, 3).reshape(mosaics.shape)


def features(network: Small, shards: dict[str, list[Columns]]) -> dict[str, Columns]:
    """The same packs, with the network's features in place of what it takes."""

    @torch.no_grad()
    def of(shard: Columns) -> Columns:
        fine = torch.cat([network.fragments(part) for part in shard["mosaic"].split(PACK)])
        facts = {name: column for name, column in shard.items() if name not in ("scene", "mosaic")}
        return facts | {"features": torch.cat([shard["scene"], fine], 1)}

    return {kind: joined([of(shard) for shard in own]) for kind, own in shards.items()}
