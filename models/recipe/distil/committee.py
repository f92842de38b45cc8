"""Small fully connected networks that vote, as the engine's `Committee` runs them."""

from dataclasses import dataclass

import torch
import torch.nn.functional as F
from torch import Tensor, nn

from .arrays import Floats
from .modelfile import ModelFile

LINEAR = 0
RELU = 4
"""As the engine numbers its activations."""

PREFIX = "regressor/"


class Member(nn.Module):
    def __init__(
        self, inputs: int, hidden: tuple[int, ...], outputs: int = 1, dropout: float = 0
    ) -> None:
        super().__init__()
        self.inputs = inputs
        self.dropout = dropout
        widths = (inputs, *hidden, outputs)
        self.layers = nn.ModuleList(nn.Linear(*pair) for pair in zip(widths, widths[1:]))

    def forward(self, signal: Tensor, draw: Tensor | None = None) -> Tensor:
        """Rows of one draw lose the same inputs, or the dropout would swamp their differences."""
        if draw is not None:
            masks = (torch.rand(16, self.inputs) >= self.dropout) / (1 - self.dropout)
            signal = signal * masks[draw % len(masks)]
        for place, layer in enumerate(self.layers):
            signal = layer(F.relu(signal) if place else signal)
        return signal.squeeze(1)

    def rescale(self, gain: float, offset: float | Tensor = 0) -> "Member":
        self.layers[-1].weight.mul_(gain)
        self.layers[-1].bias.mul_(gain).add_(offset)
        return self

    def stored(self) -> dict[str, Tensor]:
        arrays = {}
        for place, layer in enumerate(self.layers):
            arrays[f"weights{place}"] = layer.weight
            arrays[f"biases{place}"] = layer.bias
            hidden = place + 1 < len(self.layers)
            arrays[f"activation{place}"] = torch.tensor([RELU if hidden else LINEAR])
        return arrays


@dataclass(frozen=True)
class Standard:
    """Brings each feature, or its root, to mean 0 and deviation 1."""

    roots: bool
    offsets: Tensor
    factors: Tensor

    @staticmethod
    def of(features: Tensor, roots: bool = False) -> "Standard":
        deviations, means = torch.std_mean(_root(features) if roots else features, 0)
        return Standard(roots, means, (deviations > 1e-4) / deviations.clamp(min=0.01))

    def then(self, other: "Standard") -> "Standard":
        return Standard(
            self.roots,
            torch.cat([self.offsets, other.offsets]),
            torch.cat([self.factors, other.factors]),
        )

    def __call__(self, features: Tensor) -> Tensor:
        return ((_root(features) if self.roots else features) - self.offsets) * self.factors


def _root(features: Tensor) -> Tensor:
    return features.abs().sqrt().copysign(features)


@dataclass(frozen=True)
class Seat:
    member: Member
    vote: float
    skipped: int = 0
    """How many features come before those that the member reads."""


@dataclass(frozen=True)
class Committee:
    """Its score is centre + spread × the weighted mean of the members' outputs."""

    standard: Standard
    seats: list[Seat]
    centre: float
    spread: float

    def __call__(self, features: Tensor) -> Tensor:
        inputs = self.standard(features)
        total = torch.stack(
            [
                seat.vote * seat.member(inputs[:, seat.skipped:][:, :seat.member.inputs])
                for seat in self.seats
            ]
        ).sum(0)
        return self.centre + self.spread * total / sum(seat.vote for seat in self.seats)

    def stored(self) -> dict[str, Floats]:
        arrays = {
            "compression": torch.tensor([self.standard.roots]),
            "offsets": self.standard.offsets,
            "factors": self.standard.factors,
            "score-scale": torch.tensor([self.centre, self.spread]),
            "votes": torch.tensor([seat.vote for seat in self.seats]),
        }
        for place, seat in enumerate(self.seats):
            own = seat.member.stored() | {"skipped": torch.tensor([seat.skipped])}
            arrays |= {f"member{place}/{name}": values for name, values in own.items()}
        return {PREFIX + name: values.float().numpy() for name, values in arrays.items()}

    @staticmethod
    def read(model: ModelFile) -> "Committee":
        """For the models that `fovea train` writes."""
        arrays = {
            name.removeprefix(PREFIX): torch.from_numpy(values)
            for name, values in model.parameters.items()
        }
        seats = []
        for place, vote in enumerate(arrays["votes"].tolist()):
            hidden = tuple(len(arrays[f"member{place}/biases{layer}"]) for layer in range(2))
            member = Member(len(arrays["offsets"]), hidden).requires_grad_(False)
            for name, values in member.stored().items():
                values.copy_(arrays[f"member{place}/{name}"].view(values.shape))
            seats.append(Seat(member, vote))
        standard = Standard(bool(arrays["compression"]), arrays["offsets"], arrays["factors"])
        return Committee(standard, seats, *arrays["score-scale"].tolist())
