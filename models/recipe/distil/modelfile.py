"""Reads and writes Fovea's model file, whose layout docs/training.md gives."""

import hashlib
import io
import struct
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from .arrays import Floats

MAGIC = b"FOVEAMDL" + struct.pack(">i", 1)


@dataclass
class ModelFile:
    card: dict[str, str]
    parameters: dict[str, Floats]
    seen: list[int]

    @staticmethod
    def read(path: Path) -> "ModelFile":
        source = io.BytesIO(path.read_bytes()[len(MAGIC):])

        def count() -> int:
            return int.from_bytes(source.read(4), "big")

        def text() -> str:
            return source.read(count()).decode()

        card = {text(): text() for _ in range(count())}
        parameters = {
            text(): np.frombuffer(source.read(4 * count()), ">f4").astype(np.float32)
            for _ in range(count())
        }
        return ModelFile(card, parameters, np.frombuffer(source.read(8 * count()), ">i8").tolist())

    def write(self, path: Path) -> None:
        body = MAGIC + _count(len(self.card))
        body += b"".join(_text(key) + _text(value) for key, value in self.card.items())
        body += _count(len(self.parameters))
        for name, values in sorted(self.parameters.items()):
            body += _text(name) + _count(values.size) + values.astype(">f4").tobytes()
        body += _count(len(self.seen)) + np.array(sorted(self.seen), ">i8").tobytes()
        path.write_bytes(body + struct.pack(">I", _crc32c(body)))


def fingerprint(image: Path) -> int:
    """What a model records of an image that it was trained on."""
    return int.from_bytes(hashlib.sha256(image.read_bytes()).digest()[:8], "big", signed=True)


def _count(number: int) -> bytes:
    return struct.pack(">i", number)


def _text(text: str) -> bytes:
    return _count(len(text.encode())) + text.encode()


def _crc32c(data: bytes) -> int:
    table = list(range(256))
    for _ in range(8):
        table = [entry >> 1 ^ (0x82F63B78 if entry & 1 else 0) for entry in table]
    crc = 0xFFFFFFFF
    for byte in data:
        crc = table[(crc ^ byte) & 255] ^ crc >> 8
    return crc ^ 0xFFFFFFFF
