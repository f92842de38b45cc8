"""Trains the small network on ResNet-50's features, on ratings and on generated faults, all at
once.
"""

from pathlib import Path

import cv2
import numpy as np
import numpy.typing as npt
import torch
import torch.nn.functional as F
from torch import Tensor, nn

from . import lessons, student
from .committee import Member, Standard
from .corpus import Batch, Corpus, Sampler
from .faults import CAUSES
from .lessons import Lessons
from .measure import STATISTICS
from .muon import Muon
from .objective import cause_loss
from .resnet import CELLS
from .store import COMPONENTS

BATCH = (31, 3, 5)
"""Rated pictures, families, and copies from each family."""
FILTER_RATE = 0.008
OTHER_RATE = 2e-3
CHECKPOINT_STEPS = 200


class Pupil(nn.Module):
    """The network, with heads that serve only its training."""

    def __init__(self, taught: Lessons) -> None:
        super().__init__()
        self.corpus = taught.corpus
        self.teacher_components = taught.components()
        self.teacher_cells = self.corpus.column("cells")
        self.statistics = Standard.of(self.corpus.statistics)(self.corpus.statistics)
        self.objective = taught.objective(calming=0.55)
        self.network = student.Student()
        self.norm = nn.BatchNorm1d(student.FEATURES, affine=False, momentum=0.02)
        self.cells = nn.Conv2d(student.OVERVIEW_CHANNELS, COMPONENTS, 1)
        self.components = Member(student.FEATURES, (256,), lessons.COMPONENTS)
        self.alone = Member(student.FEATURES, (96,), 1 + len(CAUSES), 0.1)
        self.joint = Member(STATISTICS + student.FEATURES, (96, 32), 1, 0.15)

    def forward(self, batch: Batch, mirrored: npt.NDArray[np.bool_]) -> Tensor:
        """The parts of the loss."""
        corpus, rows = self.corpus, batch.rows
        views = torch.from_numpy(
            np.stack(
                [
                    cv2.flip(corpus.views[row], 1) if flip else corpus.views[row]
                    for row, flip in zip(rows, mirrored)
                ]
            )
        )
        features, overview = self.network(views)
        features = self.norm(features)
        draw = torch.from_numpy(batch.draw)
        alone = self.alone(features, draw)
        outputs = torch.stack(
            [alone[:, 0], self.joint(torch.cat([self.statistics[rows], features], 1), draw)]
        )

        known = corpus.lesson[rows] >= 0
        lesson = corpus.lesson[rows][known]
        cells = self.teacher_cells[lesson].float()
        # A cell's centre lies near its left edge, so its mirror image is nearest to the next cell.
        cells[mirrored[known]] = cells[mirrored[known]][:, :, [CELLS - 1, *range(CELLS - 1, 0, -1)]]
        guessed = F.linear(overview[known], self.cells.weight.flatten(1), self.cells.bias)
        return torch.stack(
            [
                1.5 * F.mse_loss(guessed.view(-1, CELLS, CELLS, COMPONENTS), cells),
                1.5 * F.mse_loss(self.components(features[known]), self.teacher_components[lesson]),
                2 * self.objective.ratings(outputs, batch),
                0.2 * self.objective.anchoring(outputs, batch)
                + 0.3 * self.objective.scaling(outputs, batch),
                self.objective.orders(outputs, batch),
                2 * cause_loss(alone[:, 1:], corpus.causes[rows]),
            ]
        )


def train(taught: Lessons, steps: int, checkpoint: Path) -> student.Student:
    torch.manual_seed(1)
    pupil = Pupil(taught)
    filters = [weights for weights in pupil.network.parameters() if weights.dim() == 4]
    others = [
        weights for weights in pupil.parameters() if all(weights is not other for other in filters)
    ]
    muon = Muon(filters)
    adam = torch.optim.AdamW(
        [
            {"params": [weights for weights in others if weights.dim() > 1], "weight_decay": 0.3},
            {"params": [weights for weights in others if weights.dim() < 2], "weight_decay": 0},
        ]
    )
    done = 0
    if checkpoint.exists():
        done, state, muon.velocities, moments = torch.load(checkpoint)
        pupil.load_state_dict(state)
        adam.load_state_dict(moments)
    corpus = taught.corpus
    random = np.random.default_rng([1, done])
    sampler = Sampler(corpus, ~corpus.tuning, random)
    losses = []
    for step in range(done + 1, steps + 1):
        pace = min(step / 60, 1, 1.4 * (steps + 1 - step) / steps)
        batch = sampler.batch(*BATCH)
        parts = pupil(batch, (random.random(batch.draw[-1] + 1) < 0.5)[batch.draw])
        adam.zero_grad(set_to_none=True)
        parts.sum().backward()
        nn.utils.clip_grad_norm_(pupil.parameters(), 5)
        muon.step(FILTER_RATE * pace)
        for group in adam.param_groups:
            group["lr"] = OTHER_RATE * pace
        adam.step()
        losses.append(parts.detach())
        if step % CHECKPOINT_STEPS == 0 or step == steps:
            draft = checkpoint.with_suffix(".part")
            torch.save((step, pupil.state_dict(), muon.velocities, adam.state_dict()), draft)
            draft.replace(checkpoint)
            means = torch.stack(losses).mean(0).numpy().round(3)
            print(f"network: step {step} of {steps}, losses {means}", flush=True)
            losses = []
    return pupil.network.eval()


@torch.no_grad()
def features(network: student.Student, corpus: Corpus) -> Tensor:
    """Every picture's features for `fused`: the statistics, then the network's."""
    own = [
        network(torch.from_numpy(np.stack(corpus.views[start:start + 16])))[0]
        for start in range(0, len(corpus.views), 16)
    ]
    return torch.cat([corpus.statistics, torch.cat(own)], 1)
