"""Runs one stage of the recipe. Its README describes them."""

import argparse
import functools
import math
from pathlib import Path

import cv2
import torch
from safetensors.torch import save_file
from torch import nn

from . import audit, dense, export, large, namer, pretrain, review, scorer, sets, small, store, tune
from .cards import Cards
from .committee import Member, head_of
from .facts import OUTPUTS
from .lessons import Lessons
from .losses import Losses
from .modelfile import ModelFile
from .published import SIGLIP
from .sets import Part

SHIPPED = Path(__file__).parents[2] / "src/main/resources/org/fovea/models/shipped"

FIRST_DENSE = SHIPPED / "dense@5ff92a05.fovea"
"""Every model since has been kept from the rated images that this one was kept from."""


class Recipe:
    def __init__(self, options: argparse.Namespace) -> None:
        self.options, self.data, self.out = options, options.data, options.out
        self.work = self.data / "work"
        self.work.mkdir(exist_ok=True)
        self.rated = sets.rated(self.data, set(ModelFile.read(options.split).seen))
        self.losses = Losses(self.rated)
        self.start = small.load(small.START / "small.safetensors", OUTPUTS)
        self.tuned = self.work / "tuned.safetensors"

    def _scaled(self, count: float) -> int:
        return math.ceil(count * self.options.share)

    def _lessons(self, part: Part) -> Lessons:
        return Lessons(self.data, self.rated, sets.pairs(self.data), part)

    def _packs(
        self, folder: str, part: Part, times: float, encoder: store.Encoder
    ) -> dict[str, list[store.Columns]]:
        counts = {kind: self._scaled(times * count) for kind, count in tune.PACKS.items()}
        return store.fill(self.work / folder, self._lessons(part).kinds(), counts, encoder)

    @functools.cached_property
    def _scorer(self) -> list[nn.Linear]:
        network = small.load(self.tuned, OUTPUTS)
        counts = {kind: self._scaled(count) for kind, count in scorer.PACKS.items()}
        kinds = self._lessons(Part.TRAINING).kinds()
        shards = store.fill(self.work / "features", kinds, counts, scorer.encoder(network))
        packs = {kind: store.joined(own) for kind, own in shards.items()}
        start = head_of(network, slice(1))
        return scorer.fit(start, packs, Losses(self.rated), self._scaled(scorer.STEPS))

    def pretrain(self) -> None:
        packs = self._packs("views", Part.TRAINING, 3, pretrain.encoder)
        teacher = pretrain.teacher(packs, self.losses, self._scaled(pretrain.LARGE_STEPS))
        pretrain.save(teacher, self.work / "siglip-changes.safetensors")
        pupil = pretrain.pupil(teacher, packs, self.losses, self._scaled(pretrain.SMALL_STEPS))
        pretrain.save(pupil, self.work / "small.safetensors")

    def tune(self) -> None:
        training = self._packs("training", Part.TRAINING, 1, tune.encoder(self.start))
        tuning = self._packs("tuning", Part.TUNING, 1 / 14, tune.encoder(self.start))

        def report(step: int, network: small.Small) -> None:
            print(step, review.of(network, tune.features(network, tuning), self.losses), flush=True)

        if not self.tuned.exists():
            tuned = tune.tune(self.start, training, self.losses, self._scaled(tune.STEPS), report)
            save_file({name: w.contiguous() for name, w in tuned.state_dict().items()}, self.tuned)
        export.small_network(small.load(self.tuned, OUTPUTS), self.out / "fused-3.onnx")

    def fused(self) -> None:
        network = small.load(self.tuned, OUTPUTS)
        training = self._packs("training", Part.TRAINING, 1, tune.encoder(self.start))
        packs = tune.features(network, training)
        named = namer.fit(network, packs, self.losses, self._scaled(namer.STEPS))
        cards = Cards(self.data, self.rated, self.options.fovea)
        names = Member(head_of(named, slice(1, None)))
        cards.causes(names, small.FEATURES, self.out / "causes.fovea")
        members = [Member(self._scorer)]
        cards.scores("fused", members, small.FEATURES, {}, self.out / "fused.fovea")

    def graphs(self) -> None:
        export.large_network(large.load(large.START), self.out / "dense-3.onnx")
        export.resnet(self.out / "resnet50.a1_in1k.onnx")

    def dense(self) -> None:
        kinds = self._lessons(Part.TRAINING).kinds()
        kinds["live"] = functools.partial(kinds["ratings"], shares=(0, 0, 1))
        # On the ratings that they learnt from, both networks look better than they are.
        kinds["ratings"] = self._lessons(Part.TUNING).ratings
        encoder = dense.encoder(self.out / "dense-3.onnx", self.work, self.start)
        counts = {kind: self._scaled(count) for kind, count in dense.PACKS.items()}
        network = small.load(self.tuned, OUTPUTS)
        packs = tune.features(network, store.fill(self.work / "large", kinds, counts, encoder))
        members = dense.members(self._scorer, large.load(large.START), packs, self.losses)
        own = {"backbone-name": SIGLIP.repository, "backbone": SIGLIP.identity()}
        Cards(self.data, self.rated, self.options.fovea).scores(
            "dense", members, large.HIDDEN + small.FEATURES, own, self.out / "dense.fovea"
        )

    def audit(self) -> None:
        audit.run(self.options.fovea or "fovea", self.data, self.rated)


def main() -> None:
    parser = argparse.ArgumentParser("python -m distil", description=__doc__)
    parser.add_argument("data", type=Path)
    stages = ("pretrain", "tune", "fused", "graphs", "dense", "audit")
    parser.add_argument("stages", nargs="+", choices=stages)
    parser.add_argument("--out", type=Path, default=SHIPPED, help="where graphs and models go")
    parser.add_argument("--fovea", help="the command that measures accuracy for the cards")
    parser.add_argument("--share", type=float, default=1, help="of the packs and the steps")
    parser.add_argument("--split", type=Path, default=FIRST_DENSE, help=FIRST_DENSE.name)
    options = parser.parse_args()
    cv2.setNumThreads(1)
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    torch.manual_seed(0)
    recipe = Recipe(options)
    for stage in options.stages:
        getattr(recipe, stage)()


if __name__ == "__main__":
    main()
