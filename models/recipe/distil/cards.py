"""Turns committees into model files, with cards that say what they are."""

from pathlib import Path

from scipy.stats import spearmanr
from torch import Tensor

from . import sets
from .committee import Committee
from .corpus import Corpus
from .lessons import Lessons
from .modelfile import ModelFile, fingerprint
from .store import Role

UNRATED_CREDIT = (
    "Faults were generated in the CID22 references (J. Sneyers, E. Ben Baruch and Y. Vaxman,"
    " Cloudinary; CC BY-SA 4.0) and CQ100 (M. E. Celebi and M.-L. Pérez-Delgado; CC BY-SA 4.0)."
    ' The teacher was ResNet-50: K. He, X. Zhang, S. Ren and J. Sun, "Deep Residual Learning for'
    ' Image Recognition", CVPR 2016.'
)
VIEWING = (
    "plain borders are cut; a picture is halved as long as 1.9 megapixels are left; a picture over"
    " 2.25 megapixels is shrunk by area averaging to as many pixels as 1920x1080; the networks"
    " take views of bounded size"
)


class Cards:
    def __init__(
        self, teacher: ModelFile, images: list[sets.Rated], corpus: Corpus, photographs: list[Path]
    ) -> None:
        self.teacher = teacher
        self.seen = sorted({*teacher.seen, *map(fingerprint, photographs)})
        rated = [
            f"{name}/labels.csv ({sum(image.source == source for image in images)} images)"
            for source, name in enumerate(sets.RATED_SETS)
        ]
        generated = sum(len(family) for family in corpus.families)
        self.trained_on = ", ".join([*rated, f"{generated} pictures with generated faults"])

    def model(self, metric: str, committee: Committee, accuracy: str) -> ModelFile:
        own = {key: self.teacher.card[key] for key in ("backbone", "layers") if metric == "dense"}
        card = {
            "metric": metric,
            "feature-version": "2",
            "preprocessing": VIEWING,
            "regressor": "network",
            **own,
            "lowest": "0",
            "highest": "100",
            "better": "higher",
            "trained-on": self.trained_on,
            "accuracy": accuracy,
            "credit": f"{self.teacher.card['credit']} {UNRATED_CREDIT}",
            "command": "models/train-shipped DATA fused",
        }
        return ModelFile(card, committee.stored(), self.seen)


def accuracy(scores: Tensor, held_out: Corpus) -> str:
    parts = []
    for source, name in enumerate(sets.RATED_SETS):
        rows = held_out.source == source
        srocc = spearmanr(scores[rows], held_out.score[rows])[0]
        parts.append(f"SROCC {srocc:.3f} on {rows.sum()} images kept out of {name}/labels.csv")
    return "; ".join(parts)


def agreement(scores: Tensor, taught: Lessons) -> str:
    rows = taught.corpus.role == Role.DAMAGED
    srocc = spearmanr(scores[rows], taught.scores[rows])[0]
    return f"SROCC {srocc:.3f} with the first dense model on {rows.sum()} compressed pictures"
