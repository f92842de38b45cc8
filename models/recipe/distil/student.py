"""The small network: one branch for the picture's overview, and one for its fragments."""

import math

import torch
import torch.nn.functional as F
from torch import Tensor, nn

from .measure import HALF

CELL = 4
COEFFICIENTS = 3 * CELL * CELL
OVERVIEW_CHANNELS = 128
FRAGMENT_CHANNELS = 96
FEATURES = 2 * (OVERVIEW_CHANNELS + FRAGMENT_CHANNELS)
VARIANCE_FLOOR = 1e-3


class Front(nn.Module):
    """A fixed 4×4 DCT of luma and chroma, each coefficient brought to about 1 and then compressed.

    Faint traces of a codec are then as large as edges, and need not be dug out of raw pixels.
    """

    def __init__(self, contrast: float) -> None:
        super().__init__()
        places = torch.arange(CELL)
        waves = F.normalize(torch.cos(math.pi * places[:, None] * (places + 0.5) / CELL))
        colours = torch.tensor(
            [[0.114, 0.587, 0.299], [0.5, -0.331, -0.169], [-0.081, -0.419, 0.5]]
        )
        sizes = (
            contrast
            * torch.tensor([1, 0.3, 0.3])[:, None, None]
            / (places[:, None] + places).clamp(min=1) ** 1.2
        )
        sizes[:, 0, 0] = CELL * torch.tensor([128, 30, 30])
        filters = torch.einsum("kc,uy,vx,kuv->kuvcyx", colours, waves, waves, 1 / sizes)
        self.weight = filters.reshape(COEFFICIENTS, 3, CELL, CELL).contiguous(
            memory_format=torch.channels_last
        )
        self.bias = -128 * self.weight.sum((1, 2, 3))

    def forward(self, pixels: Tensor) -> Tensor:
        coefficients = F.conv2d(pixels.float(), self.weight, self.bias, CELL)
        return coefficients.div_(coefficients.abs().add_(1))


class Unit(nn.Module):
    """A convolution and its normalisation."""

    def __init__(self, inputs: int, outputs: int, side: int = 3, stride: int = 1) -> None:
        super().__init__()
        self.convolution = nn.Conv2d(inputs, outputs, side, stride, side // 2, bias=False)
        self.norm = nn.BatchNorm2d(outputs, momentum=0.02)

    def forward(self, signal: Tensor) -> Tensor:
        normalised: Tensor = self.norm(self.convolution(signal))
        return normalised


class Block(nn.Module):
    def __init__(self, channels: int) -> None:
        super().__init__()
        self.first = Unit(channels, channels)
        self.second = Unit(channels, channels)
        nn.init.constant_(self.second.norm.weight, 0.4)

    def forward(self, signal: Tensor) -> Tensor:
        joined: Tensor = self.second(self.first(signal).relu_()).add_(signal)
        return joined


class Branch(nn.Module):
    def __init__(self, contrast: float, *stages: Unit | Block) -> None:
        super().__init__()
        self.front = Front(contrast)
        self.stages = nn.ModuleList(stages)

    def forward(self, pixels: Tensor) -> Tensor:
        signal: Tensor = self.front(pixels)
        for stage in self.stages:
            signal = stage(signal).relu_()
        return signal


class Student(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.overview = Branch(
            40,
            Unit(COEFFICIENTS, 48, 3, 2),
            Block(48),
            Unit(48, 96, 3, 2),
            Block(96),
            Block(96),
            Unit(96, OVERVIEW_CHANNELS, 1),
        )
        self.fragments = Branch(
            10,
            Unit(COEFFICIENTS, 32, 1),
            Unit(32, 48, 3, 2),
            Unit(48, 48),
            Unit(48, 64, 3, 2),
            Unit(64, FRAGMENT_CHANNELS, 1),
        )
        self.to(memory_format=torch.channels_last)

    def forward(self, views: Tensor) -> tuple[Tensor, Tensor]:
        """From bytes, as N×H×W×3, to the features and the overview's last map, as
        N×cells×channels.
        """
        halves = (half.contiguous().permute(0, 3, 1, 2) for half in views.split(HALF, 1))
        maps = [
            branch(half).permute(0, 2, 3, 1).flatten(1, 2)
            for branch, half in zip((self.overview, self.fragments), halves)
        ]
        pooled = []
        for cells in maps:
            mean = cells.mean(1)
            pooled += [
                mean,
                ((cells * cells).mean(1) - mean * mean).clamp(min=0).add(VARIANCE_FLOOR).sqrt(),
            ]
        return torch.cat(pooled, 1), maps[0]
