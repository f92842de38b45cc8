"""Packs on disk, in shards, so that a broken run goes on where it stopped."""

import multiprocessing
import zlib
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import numpy.typing as npt
import torch
from torch import Tensor

from .arrays import Image, Random
from .facts import Sample, columns
from .view import view

Columns = dict[str, Tensor]
"""Each has a row for each sample."""

Encoder = Callable[[Tensor, Tensor], Columns]
"""What is kept of a pack's overviews and mosaics."""

SHARD = 25
"""The most packs in a shard."""


@dataclass(frozen=True)
class _Job:
    file: Path
    kind: str
    packs: int


_work: list[Callable[[_Job], None]] = []


def _view(sample: Sample) -> tuple[Image, Image]:
    places = None if sample.places is None else np.random.default_rng(sample.places)
    overview, mosaic = view(sample.image, places)
    return overview if sample.scene is None else view(sample.scene)[0], mosaic


def encoded(pack: list[Sample], encoder: Encoder) -> Columns:
    with torch.no_grad():
        kept = encoder(*(torch.from_numpy(np.stack(part)) for part in zip(*map(_view, pack))))
    facts: dict[str, npt.NDArray[Any]] = columns(pack)
    return kept | {name: torch.from_numpy(values) for name, values in facts.items()}


def joined(parts: list[Columns]) -> Columns:
    return {name: torch.cat([part[name] for part in parts]) for name in parts[0]}


def fill(
    folder: Path,
    kinds: dict[str, Callable[[Random], list[Sample]]],
    counts: dict[str, int],
    encoder: Encoder,
) -> dict[str, list[Columns]]:
    """Makes the shards that are missing, and maps all of them into memory, by kind."""

    def work(job: _Job) -> None:
        random = np.random.default_rng(zlib.crc32(f"{folder.name}/{job.file.name}".encode()))
        packs = [encoded(kinds[job.kind](random), encoder) for _ in range(job.packs)]
        torch.save(joined(packs), job.file.with_suffix(".part"))
        job.file.with_suffix(".part").rename(job.file)

    folder.mkdir(parents=True, exist_ok=True)
    jobs = [
        _Job(folder / f"{kind}-{first:05}.pt", kind, min(SHARD, count - first))
        for kind, count in counts.items()
        for first in range(0, count, SHARD)
    ]
    # The processes are forked, so they inherit the work, which could not be pickled.
    _work[:] = [work]
    missing = sorted((job for job in jobs if not job.file.exists()), key=lambda j: j.file.stem[-5:])
    with multiprocessing.get_context("fork").Pool() as pool:
        for _ in pool.imap_unordered(_do, missing):
            pass
    return {
        kind: [torch.load(job.file, mmap=True) for job in jobs if job.kind == kind]
        for kind in counts
    }


def _do(job: _Job) -> None:
    _work[0](job)
