"""Muon (Jordan et al., 2024): momentum, made orthogonal.

A short training gets further with it than with Adam.
"""

import torch
from torch import Tensor

MOMENTUM = 0.9
QUINTIC = (3.4445, -4.7750, 2.0315)


class Muon:
    """For filters that a normalisation follows: their length is held, so the rate is the share
    that they turn by.
    """

    def __init__(self, filters: list[Tensor]) -> None:
        self.filters = filters
        self.velocities = [torch.zeros_like(weights) for weights in filters]

    @torch.no_grad()
    def step(self, rate: float) -> None:
        for weights, velocity in zip(self.filters, self.velocities):
            assert weights.grad is not None
            velocity.mul_(MOMENTUM).add_(weights.grad)
            turn = _orthogonal((weights.grad + MOMENTUM * velocity).flatten(1))
            weights.mul_(len(weights) ** 0.5 / weights.norm()).sub_(
                turn.view(weights.shape), alpha=rate
            )
            weights.grad = None


def _orthogonal(matrix: Tensor) -> Tensor:
    """Newton–Schulz steps, which bring every singular value near 1.

    They run on the small Gram matrix.
    """
    matrix = matrix / (matrix.norm() + 1e-12)
    gram = matrix @ matrix.T
    identity = total = torch.eye(len(gram))
    for _ in range(4):
        factor = QUINTIC[0] * identity + QUINTIC[1] * gram + QUINTIC[2] * gram @ gram
        total, gram = factor @ total, factor @ gram @ factor
    return total @ matrix
