"""Figures on the pictures that were kept for choosing settings.

They guide the recipe, and are never published.
"""

import numpy as np
import torch
from scipy.stats import spearmanr
from torch import Tensor

from .objective import Objective
from .sets import RATED_SETS
from .store import Role


def review(predicted: Tensor, objective: Objective) -> str:
    """Scores are NaN for pictures that a model cannot score."""
    corpus = objective.corpus
    scores = predicted.numpy()
    kept = corpus.tuning & ~np.isnan(scores) & ~np.isnan(scores[corpus.first])
    figures = {}
    for source, name in enumerate(RATED_SETS):
        rows = kept & corpus.rated & (corpus.source == source)
        if rows.any():
            figures[name] = spearmanr(scores[rows], corpus.score[rows])[0]
    drop = scores[corpus.first] - scores
    step = scores[corpus.twin] - scores
    damaged = kept & (corpus.role == Role.DAMAGED)
    coded = damaged & ~torch.isnan(objective.scale).numpy()
    figures |= {
        "lossy copy wins": np.mean(drop[kept & objective.light.numpy()] < -1),
        "plain damage costs 5": np.mean(drop[damaged & (corpus.margin.numpy() > 11)] >= 5),
        "steps fall": np.mean(step[damaged & (corpus.twin != np.arange(len(scores)))] > 0),
        "overlay moves": np.mean(np.abs(step[kept & (corpus.kind == "overlay")])),
        "agrees with teacher": spearmanr(scores[coded], objective.scale[coded])[0],
    }
    return ", ".join(f"{name} {value:.3f}" for name, value in figures.items())
