"""The head of `dense`, on the features of both networks.

The large network costs half a second a picture, so it sees few packs. The head therefore starts as
a mean of the two networks' own scores, and learns only a small correction from the lessons.
"""

from pathlib import Path

import numpy as np
import onnxruntime
import torch
from torch import Tensor, nn

from . import tune
from .committee import Member, linear, output
from .graph import WEIGHTS
from .large import HIDDEN, Large
from .losses import Losses
from .published import SIGLIP
from .small import Small
from .store import Columns, Encoder, joined
from .view import MOSAIC, OVERVIEW

PACKS = {
    "ratings": 40,
    "contents": 12,
    "families": 80,
    "copies": 90,
    "noise": 20,
    "pairs": 16,
    "wrecks": 20,
    "live": 25,
}
STEPS = 400
LARGE_SHARE = 0.6
RIDGE = 50
"""These two were chosen by fitting on half of the packs, and testing on the rest."""


def encoder(graph: Path, work: Path, start: Small) -> Encoder:
    """Keeps what `tune` does, and the features that ONNX Runtime gives for the large network."""
    if not (work / WEIGHTS).exists():
        (work / WEIGHTS).write_bytes(SIGLIP.weights())
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = 1
    folder = "session.model_external_initializers_file_folder_path"
    options.add_session_config_entry(folder, str(work))
    session = onnxruntime.InferenceSession(graph.read_bytes(), options)

    def encode(overviews: Tensor, mosaics: Tensor) -> Columns:
        views = np.zeros((len(overviews), OVERVIEW + MOSAIC, OVERVIEW, 3), np.uint8)
        views[:, :OVERVIEW], views[:, OVERVIEW:, :MOSAIC] = overviews.flip(3), mosaics.flip(3)
        large = np.concatenate([session.run(None, {"pixels": own[None]})[0] for own in views])
        return tune.encoder(start)(overviews, mosaics) | {"large": torch.from_numpy(large)}

    return encode


def members(
    head: list[nn.Linear], transformer: Large, packs: dict[str, Columns], losses: Losses
) -> list[Member]:
    """`head` is that of `fused`, and `packs` have its features, as `tune.features` gives them."""
    batch = joined(list(packs.values()))
    own = linear(transformer.head.weight[:1], transformer.head.bias[:1])
    with torch.no_grad():
        scores = LARGE_SHARE * own(batch["large"])[:, 0]
        scores += (1 - LARGE_SHARE) * output(head, batch["features"])
        inputs = torch.cat([batch["large"], batch["features"]], 1)
    batch["start"] = scores[:, None]
    mean, deviation = inputs.mean(0), inputs.std(0) + 0.02
    standard = (inputs - mean) / deviation
    correction = linear(torch.zeros(1, inputs.shape[1]), torch.zeros(1))
    adam = torch.optim.Adam([*correction.parameters(), *losses.parameters()], 3e-4)
    for step in range(STEPS):
        adam.param_groups[0]["lr"] = 3e-4 * tune.pace(step, STEPS)
        loss = losses.of_scores(scores + correction(standard)[:, 0], batch)
        (loss + RIDGE * correction.weight.square().sum()).backward()
        adam.step()
        adam.zero_grad()
    weights = correction.weight / deviation
    return [
        Member([own], weight=LARGE_SHARE),
        Member(head, HIDDEN, 1 - LARGE_SHARE),
        Member([linear(weights, correction.bias - weights @ mean)]),
    ]
