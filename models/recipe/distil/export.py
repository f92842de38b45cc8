"""Writes the small network as ONNX. The engine's own interpreter knows just the operators used
here.
"""

from pathlib import Path
from typing import Any

import numpy as np
import onnx
import torch
from onnx import TensorProto, helper, numpy_helper

from .measure import HALF, VIEW_SHAPE
from .student import CELL, FEATURES, VARIANCE_FLOOR, Block, Branch, Student, Unit


class Graph:
    def __init__(self) -> None:
        self.nodes: list[onnx.NodeProto] = []
        self.constants: list[onnx.TensorProto] = []

    def node(self, operator: str, *inputs: str, **attributes: Any) -> str:
        output = f"{operator.lower()}{len(self.nodes)}"
        self.nodes.append(helper.make_node(operator, inputs, [output], **attributes))
        return output

    def constant(self, values: torch.Tensor) -> str:
        name = f"constant{len(self.constants)}"
        self.constants.append(
            numpy_helper.from_array(np.ascontiguousarray(values.detach().numpy()), name)
        )
        return name

    def convolution(
        self, signal: str, weight: torch.Tensor, bias: torch.Tensor, stride: int, pad: int
    ) -> str:
        return self.node(
            "Conv",
            signal,
            self.constant(weight),
            self.constant(bias),
            strides=[stride] * 2,
            pads=[pad] * 4,
        )

    def unit(self, signal: str, unit: Unit) -> str:
        """The normalisation is folded into the filters."""
        norm, convolution = unit.norm, unit.convolution
        assert norm.running_var is not None and norm.running_mean is not None
        gains = norm.weight / (norm.running_var + norm.eps).sqrt()
        return self.convolution(
            signal,
            convolution.weight * gains[:, None, None, None],
            norm.bias - gains * norm.running_mean,
            convolution.stride[0],
            convolution.kernel_size[0] // 2,
        )

    def branch(self, signal: str, branch: Branch) -> list[str]:
        # The network was trained on blue, green and red; the engine sends red first.
        signal = self.node(
            "Softsign",
            self.convolution(signal, branch.front.weight.flip(1), branch.front.bias, CELL, 0),
        )
        for stage in branch.stages:
            if isinstance(stage, Block):
                inner = self.node("Relu", self.unit(signal, stage.first))
                signal = self.node("Relu", self.node("Add", self.unit(inner, stage.second), signal))
            else:
                assert isinstance(stage, Unit)
                signal = self.node("Relu", self.unit(signal, stage))
        mean = self.node("GlobalAveragePool", signal)
        off = self.node("Sub", signal, mean)
        variance = self.node("GlobalAveragePool", self.node("Mul", off, off))
        return [
            mean,
            self.node(
                "Sqrt", self.node("Add", variance, self.constant(torch.tensor([VARIANCE_FLOOR])))
            ),
        ]


def write(network: Student, file: Path) -> None:
    graph = Graph()
    pixels = graph.node(
        "Transpose", graph.node("Cast", "pixels", to=TensorProto.FLOAT), perm=[0, 3, 1, 2]
    )
    graph.nodes.append(helper.make_node("Split", [pixels], ["overview", "fragments"], axis=2))
    pooled = graph.branch("overview", network.overview) + graph.branch(
        "fragments", network.fragments
    )
    graph.nodes.append(
        helper.make_node("Flatten", [graph.node("Concat", *pooled, axis=1)], ["features"])
    )
    whole = helper.make_graph(
        graph.nodes,
        f"overview and fragments of {HALF} pixels",
        [helper.make_tensor_value_info("pixels", TensorProto.UINT8, ["batch", *VIEW_SHAPE])],
        [helper.make_tensor_value_info("features", TensorProto.FLOAT, ["batch", FEATURES])],
        graph.constants,
    )
    model = helper.make_model(whole, ir_version=7, opset_imports=[helper.make_opsetid("", 13)])
    onnx.checker.check_model(model)
    file.write_bytes(model.SerializeToString())
