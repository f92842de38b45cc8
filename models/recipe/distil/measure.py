"""Has the engine measure pictures, so that training sees exactly what scoring will."""

import struct
import subprocess
from dataclasses import dataclass

import cv2
import numpy as np

from .arrays import Floats, Image

STATISTICS = 311
HALF = 192
VIEW_SHAPE = (2 * HALF, HALF, 3)
LARGE_SIDE = 512
RESNET_FEATURES = 2 * (64 + 256 + 512 + 1024 + 1024)


@dataclass(frozen=True)
class Measured:
    statistics: Floats
    view: Image
    """The small network's input."""
    large: Floats | None
    """ResNet-50's features of the large view, if they were asked for."""


class Engine:
    """A running Measure.java."""

    def __init__(self, command: list[str]) -> None:
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)

    def measure(self, image: Image, large: bool) -> Measured:
        assert self.process.stdin
        self.process.stdin.write(struct.pack(">?ii", large, image.shape[1], image.shape[0]))
        self.process.stdin.write(cv2.cvtColor(image, cv2.COLOR_BGR2BGRA).data)
        self.process.stdin.flush()
        statistics = np.frombuffer(self._read(STATISTICS), np.float32)
        view = self._image(2 * HALF, HALF)
        return Measured(
            statistics,
            view,
            np.frombuffer(self._read(RESNET_FEATURES), np.float32) if large else None,
        )

    def _read(self, words: int) -> bytes:
        assert self.process.stdout
        data = self.process.stdout.read(4 * words)
        if len(data) < 4 * words:
            raise SystemExit("the engine stopped while measuring")
        return data

    def _image(self, height: int, width: int) -> Image:
        pixels = np.frombuffer(self._read(height * width), np.uint8).reshape(height, width, 4)
        image: Image = cv2.cvtColor(pixels, cv2.COLOR_BGRA2BGR)
        return image
