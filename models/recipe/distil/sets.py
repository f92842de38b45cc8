"""The pictures to train on."""

import csv
import zlib
from dataclasses import dataclass
from pathlib import Path

import cv2
import numpy as np

from .arrays import Image
from .modelfile import ModelFile, fingerprint
from .pixels import resize

RATED_SETS = ("clive", "biq2021", "live")
TUNING_SHARE = 12
"""One group in this many is kept from the network, to choose settings on."""


@dataclass(frozen=True)
class Rated:
    file: Path
    source: int
    """Its place in RATED_SETS."""
    score: float
    tuning: bool
    reference: Path | None


def read(file: Path) -> Image:
    image: Image | None = cv2.imread(str(file), cv2.IMREAD_COLOR)
    if image is None:
        raise SystemExit(f"cannot read {file}")
    return image


def rated(data: Path, teacher: ModelFile, training: bool = True) -> list[Rated]:
    """The images that the teacher was trained on, or else the rest, which are unseen by both.

    As in `fovea train`, each set's 1st and 99th percentiles are put at 8 and 88.
    """
    seen = set(teacher.seen)
    images = []
    for source, name in enumerate(RATED_SETS):
        folder = data / name
        with open(folder / "labels.csv", newline="", encoding="utf-8-sig") as labels:
            rows = [
                row
                for row in csv.DictReader(labels)
                if (fingerprint(folder / row["image"]) in seen) == training
            ]
        scores = np.array(
            [float(row["score"]) if "score" in row else -float(row["dmos"]) for row in rows]
        )
        worst, best = np.percentile(scores, [1, 99])
        for row, score in zip(rows, 8 + 80 * (scores - worst) / (best - worst)):
            group = row.get("reference") or row.get("group") or row["image"]
            tuning = zlib.crc32(group.encode()) % TUNING_SHARE == 0
            reference = folder / row["reference"] if "reference" in row else None
            images.append(Rated(folder / row["image"], source, float(score), tuning, reference))
    return images


def lossless(data: Path, images: list[Rated], tuning: bool) -> list[Path]:
    """Photographs with no trace of a codec: those to train on, or those to choose settings on."""
    references = {image.reference for image in images if image.reference and image.tuning == tuning}
    folders = ["cid22/validation"] if tuning else ["cid22/training", "cq100"]
    return sorted(references) + [
        file for folder in folders for file in sorted((data / folder).glob("*.png"))
    ]


def unseen(data: Path) -> list[Image]:
    """Lossless photographs for testing alone, with a shorter side of at most 768 pixels."""
    files = [file for name in ("gb82", "clic") for file in sorted((data / name).glob("*.png"))]
    images = [read(file) for file in files]
    factors = [min(1, 768 / min(image.shape[:2])) for image in images]
    return [
        resize(image, image.shape[1] * factor, image.shape[0] * factor)
        for image, factor in zip(images, factors)
    ]
