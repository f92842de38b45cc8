"""Runs the ResNet-50 that `fovea models install` wrote, for the maps that the engine does not
give out.
"""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import onnx
import onnx.numpy_helper
import torch
import torch.nn.functional as F

from .arrays import Floats, Image

LAYERS = ("pool1", "res2c", "res3d", "res4c", "res4f")
MEANS = torch.tensor([103.939, 116.779, 123.68])
CELLS = 12
MAP_CHANNELS = 1024


@dataclass(frozen=True)
class Seen:
    pooled: Floats
    """Each channel's mean and deviation, in the order of the features of `dense`."""
    cells: torch.Tensor
    """Roots of the last layer, one row for each of its cells."""


class ResNet:
    def __init__(self, file: Path) -> None:
        graph = onnx.load(str(file)).graph
        self.weights = {
            tensor.name: torch.from_numpy(onnx.numpy_helper.to_array(tensor).copy()).to_mkldnn()
            for tensor in graph.initializer
        }
        names = [node.output[0] for node in graph.node]
        self.nodes = list(graph.node)[: names.index(LAYERS[-1]) + 1]
        for node in self.nodes:
            if node.op_type == "Conv":
                # In oneDNN's own layout, or every call would first copy them into it.
                stride, pad = _geometry(node)
                self.weights[node.input[1]] = torch.ops.aten.mkldnn_reorder_conv2d_weight(
                    self.weights[node.input[1]], [pad, pad], [stride, stride], [1, 1], 1
                )
        self.last_use = {name: step for step, node in enumerate(self.nodes) for name in node.input}

    @torch.no_grad()
    def run(self, image: Image) -> Seen:
        maps = {
            "data": (torch.from_numpy(image.astype(np.float32)) - MEANS)[None]
            .permute(0, 3, 1, 2)
            .to_mkldnn()
        }
        pooled = []
        for step, node in enumerate(self.nodes):
            inputs = [
                self.weights[name]
                if name in self.weights
                else maps.pop(name)
                if self.last_use[name] == step
                else maps[name]
                for name in node.input
            ]
            output = maps[node.output[0]] = _apply(node, inputs)
            if node.output[0] in LAYERS:
                pooled.append(_mean_and_deviation(output.to_dense()))
        return Seen(
            np.concatenate(pooled),
            output.to_dense().sqrt()[0].permute(1, 2, 0).reshape(-1, MAP_CHANNELS),
        )


def _geometry(node: onnx.NodeProto) -> tuple[int, int]:
    sizes = {attribute.name: attribute.ints[0] for attribute in node.attribute}
    return sizes["strides"], sizes["pads"]


def _apply(node: onnx.NodeProto, inputs: list[torch.Tensor]) -> torch.Tensor:
    if node.op_type == "Conv":
        return F.conv2d(inputs[0], inputs[1], inputs[2], *_geometry(node))
    if node.op_type == "MaxPool":
        return F.max_pool2d(inputs[0], 3, 2, ceil_mode=True)
    return inputs[0].relu_() if node.op_type == "Relu" else inputs[0].add_(inputs[1])


def _mean_and_deviation(layer: torch.Tensor) -> Floats:
    rows = layer[0].flatten(1)
    mean, square = rows.mean(1), rows.square().mean(1)
    both: Floats = (
        torch.stack([mean, (square - mean * mean).clamp(min=0).sqrt()], 1).flatten().numpy()
    )
    return both
