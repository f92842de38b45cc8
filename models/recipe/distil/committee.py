"""A model's regressor as the engine stores it: small networks whose outputs are added up."""

import copy
from dataclasses import dataclass

import torch
from torch import Tensor, nn

from .arrays import Floats
from .small import Small

LINEAR, RELU = 0, 4
"""The engine's numbers for activations."""

POINTS_PER_OCTAVE = 40
"""What a picture loses each time that its side halves under 300 pixels.

Shrinking hides faults, so a thumbnail looks flawless to the networks. No rated set has one, and
this is a rule: a round figure that outweighs what shrinking gains.
"""


@dataclass(frozen=True)
class Member:
    """Linear layers with a ReLU between them."""

    layers: list[nn.Linear]
    skipped: int = 0
    """How many features come before those that it reads."""
    weight: float = 1


def head_of(network: Small, outputs: slice) -> list[nn.Linear]:
    """Some outputs of the network's head, with its normalisation folded in."""
    norm, first = network.hidden[0], copy.deepcopy(network.hidden[1])
    first.weight.data /= (norm.running_var + norm.eps).sqrt()
    first.bias.data -= first.weight.data @ norm.running_mean
    return [first, linear(network.head.weight[outputs], network.head.bias[outputs])]


def output(layers: list[nn.Linear], features: Tensor) -> Tensor:
    """The first output of a head."""
    return layers[1](layers[0](features).relu())[:, 0]


def linear(weights: Tensor, biases: Tensor) -> nn.Linear:
    layer = nn.Linear(weights.shape[1], len(weights))
    layer.weight.data, layer.bias.data = weights.detach().clone(), biases.detach().clone()
    return layer


def smallness(place: int, spread: float) -> Member:
    """The member that reads the engine's last feature."""
    return Member([linear(torch.tensor([[-POINTS_PER_OCTAVE / spread]]), torch.zeros(1))], place)


def stored(members: list[Member], features: int, centre: float, spread: float) -> dict[str, Floats]:
    """The parameters of a model whose output is centre + spread × the members' weighted sum."""
    arrays = {
        "compression": torch.zeros(1),
        "offsets": torch.zeros(features),
        "factors": torch.ones(features),
        # The engine takes a weighted mean.
        "score-scale": torch.tensor([centre, spread * sum(own.weight for own in members)]),
        "votes": torch.tensor([own.weight for own in members]),
    }
    for place, member in enumerate(members):
        arrays[f"member{place}/skipped"] = torch.tensor([member.skipped])
        for depth, layer in enumerate(member.layers):
            activation = LINEAR if layer is member.layers[-1] else RELU
            arrays[f"member{place}/weights{depth}"] = layer.weight
            arrays[f"member{place}/biases{depth}"] = layer.bias
            arrays[f"member{place}/activation{depth}"] = torch.tensor([activation])
    return {f"regressor/{name}": own.detach().float().numpy() for name, own in arrays.items()}
