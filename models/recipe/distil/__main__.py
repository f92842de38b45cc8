"""The whole recipe. Each step keeps its results in the work folder, so a broken run goes on."""

import argparse
from pathlib import Path

import cv2
import numpy as np
import torch

from . import cards, collect, committees, distil, export, sets
from .committee import Committee
from .corpus import Corpus
from .families import Generator, compressed
from .lessons import Lessons
from .measure import Engine
from .modelfile import ModelFile
from .resnet import ResNet
from .review import review

TEACHER = "dense@5ff92a05.fovea"
FAMILIES = {"general": 2400, "coded": 280, "for_dense": 260, "varied": 700}
NETWORK_STEPS = 5800


def gather(data: Path, work: Path, teacher: ModelFile, engine: Engine, resnet: ResNet) -> None:
    images, held_out = sets.rated(data, teacher), sets.rated(data, teacher, training=False)
    collector = collect.Collector(engine, resnet, images, work)
    generator = Generator(data, images)
    collector.fill(
        work / "rated",
        len(images),
        lambda number, random: collect.rated_family(images[number], random),
        1,
    )
    collector.fill(work / "general", FAMILIES["general"], generator.general, 2)
    collector.fill(work / "coded", FAMILIES["coded"], generator.coded, 3)
    collector.fill(work / "for_dense", FAMILIES["for_dense"], generator.for_dense, 4)
    collector.fill(work / "varied", FAMILIES["varied"], generator.varied, 7)
    collector.fill(
        work / "held_out",
        len(held_out),
        lambda number, _: collect.held_out_family(held_out[number]),
        5,
    )
    unseen = sets.unseen(data)
    collector.fill(
        work / "compressed",
        len(unseen),
        lambda number, random: compressed(unseen[number], False, 7, random),
        6,
    )


def make(data: Path, work: Path, teacher: ModelFile, shipped: Path) -> None:
    # The network leaves the tuning pictures out. The committees on top of it take them too.
    early = Corpus([work / name for name in ("rated", "general", "coded")])
    network = distil.train(Lessons(early, teacher), NETWORK_STEPS, work / "network.pt")
    export.write(network, shipped / "fused-2.onnx")

    corpus = Corpus([work / name for name in ("rated", *FAMILIES)])
    objective = Lessons(corpus, teacher).objective(committees.CALMING)
    features = distil.features(network, corpus)
    trial = committees.fused(features, objective, ~corpus.tuning)
    print("fused, on the tuning pictures:", review(trial(features), objective))
    everything = np.ones(len(corpus.rows), bool)
    fused = committees.fused(features, objective, everything)
    dense = committees.dense(features, objective, everything, Committee.read(teacher))
    causes = committees.causes(features, corpus, everything)

    held_out = Corpus([work / "held_out"])
    unseen = distil.features(network, held_out)
    images = sets.rated(data, teacher)
    photographs = [file for tuning in (False, True) for file in sets.lossless(data, images, tuning)]
    maker = cards.Cards(teacher, images, corpus, photographs)
    models = {
        "fused": maker.model("fused", fused, cards.accuracy(fused(unseen), held_out)),
        "dense": maker.model(
            "dense",
            dense,
            cards.accuracy(dense(committees.with_resnet(unseen, held_out)), held_out),
        ),
        "causes": maker.model("fused", causes, "fovea evaluate --sanity measures it"),
    }
    for name, model in models.items():
        model.write(shipped / f"{name}.fovea")
        print(f"{name}: {model.card['accuracy']}")
    coded = Corpus([work / "compressed"])
    print(cards.agreement(fused(distil.features(network, coded)), Lessons(coded, teacher)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the rated sets and the lossless photographs")
    parser.add_argument("work", type=Path, help="a folder for about 13 GB")
    parser.add_argument("shipped", type=Path, help="the folder of the shipped models")
    parser.add_argument("resnet", type=Path, help="resnet50.onnx")
    parser.add_argument("measure", nargs=argparse.REMAINDER, help="the command of Measure.java")
    given = parser.parse_args()
    cv2.setNumThreads(1)
    torch.set_flush_denormal(True)
    given.work.mkdir(parents=True, exist_ok=True)
    teacher = ModelFile.read(given.shipped / TEACHER)
    gather(given.data, given.work, teacher, Engine(given.measure), ResNet(given.resnet))
    make(given.data, given.work, teacher, given.shipped)


if __name__ == "__main__":
    main()
