"""Tests of the installed wheel."""

import concurrent.futures
import itertools
import json
import os
import signal
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import datasets
import numpy as np
import pyarrow.parquet
import pytest
import torch
from PIL import Image, ImageCms

import fovea

SAMPLES = sorted((Path(__file__).parents[2] / "samples").glob("*.*g"))
SHARP = SAMPLES[0]
PIXELS = np.array(Image.open(SHARP).convert("RGB"))
NO_JAVA = {**os.environ, "PATH": "/nowhere", "JAVA_HOME": "/nowhere"}


@pytest.fixture(scope="module")
def rows() -> list[dict[str, Any]]:
    """What the wheel's command gives."""
    command = [Path(sys.executable).with_name("fovea"), "score", "--explain", "--format", "jsonl"]
    lines = subprocess.check_output([*command, *SAMPLES], env=NO_JAVA)
    return [json.loads(line) for line in lines.splitlines()]


def scores(rows: list[dict[str, Any]]) -> list[float]:
    return [row["score"] for row in rows]


def test_a_result_is_the_commands_row(rows: list[dict[str, Any]]) -> None:
    assert [result.to_dict() for result in fovea.score_all(SAMPLES, explain=True)] == rows
    assert set(fovea.Result.__annotations__) == {*rows[0], "hash"}


def test_every_kind_of_input_gives_one_score(rows: list[dict[str, Any]]) -> None:
    tensor = torch.from_numpy(PIXELS).permute(2, 0, 1)
    opaque = np.dstack([PIXELS, np.full(PIXELS.shape[:2], 255, np.uint8)])
    inputs = [SHARP.read_bytes(), Image.open(SHARP), PIXELS, opaque, PIXELS.astype(float)]
    inputs += [PIXELS * np.uint16(257), tensor, (tensor / 255).requires_grad_()[None]]
    assert {result.score for result in fovea.score_all(inputs)} == {rows[0]["score"]}
    assert fovea.score(PIXELS[..., ::-1], channels="bgr").score == rows[0]["score"]


def test_a_pil_image_is_turned_as_its_file_is(tmp_path: Path) -> None:
    exif = Image.Exif()
    exif[0x0112] = 6
    Image.open(SHARP).save(tmp_path / "turned.jpg", exif=exif)
    result = fovea.score(Image.open(tmp_path / "turned.jpg"))
    assert (result.height, result.score) == (640, fovea.score(tmp_path / "turned.jpg").score)


@pytest.mark.parametrize("linear", [False, True])
def test_a_profile_counts_by_its_colours_and_not_its_name(tmp_path: Path, linear: bool) -> None:
    profile = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    if linear:
        # A curve with no points is the identity.
        profile = profile.replace(b"para\0\0\0\0\0\3", b"curv\0\0\0\0\0\0")
    file = tmp_path / "a.png"
    Image.fromarray(PIXELS).save(file, icc_profile=profile)
    saved, opened, plain = fovea.score_all([file, Image.open(file), PIXELS])
    assert float(opened) == pytest.approx(float(saved), abs=0.2 if linear else 0)
    assert (abs(float(saved) - float(plain)) > 1) == linear


@pytest.mark.parametrize(
    "array",
    [PIXELS / 127.5 - 1, PIXELS / 100, PIXELS * np.nan, PIXELS.astype(np.uint16), PIXELS[:3]],
)
def test_an_ambiguous_array_is_refused(array: Any) -> None:
    with pytest.raises(ValueError, match="no clear scale|not clearly"):
        fovea.score(array)


def test_a_bad_file_is_a_result_and_a_bad_option_an_error(
    tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    fovea.score(SHARP)
    monkeypatch.chdir(tmp_path)
    odd = os.fsdecode(b"caf\xe9.png")
    Path(odd).write_bytes(SHARP.read_bytes())
    results = list(fovea.score_all(["gone.png", b"text", None, "a\0b", odd]))
    assert [result.status for result in results] == ["unreadable"] * 4 + ["ok"]
    assert str(results[0].error).startswith("gone.png: ")
    with pytest.raises(fovea.FoveaError, match="veiw"):
        fovea.score(SHARP, veiw="9x9")
    with pytest.raises(fovea.FoveaError, match="threads"):
        fovea.Engine(threads=0).score(SHARP)


def test_a_batch_takes_few_inputs_ahead() -> None:
    counter = itertools.count()
    with fovea.Engine(threads=1) as engine:
        assert next(engine.score_all(SHARP for _ in counter)).status == "ok"
    assert next(counter) < 20


def test_threads_share_an_engine(rows: list[dict[str, Any]]) -> None:
    with concurrent.futures.ThreadPoolExecutor(8) as pool:
        assert [result.score for result in pool.map(fovea.score, SAMPLES * 4)] == scores(rows) * 4


def test_a_video_is_screened() -> None:
    frames = [np.roll(PIXELS[:, :, 1], 3 * i, 1) * (not 10 <= i < 30) for i in range(40)]
    clip = b"YUV4MPEG2 W640 H360 F25:1 Cmono\n" + b"".join(b"FRAME\n" + f.tobytes() for f in frames)
    video = fovea.screen(clip)
    assert ("black", 10, 29) in [(s.kind, s.first_frame, s.last_frame) for s in video.segments]
    assert set(fovea.VideoResult.__annotations__) == set(video.to_dict())
    assert set(fovea.Segment.__annotations__) == set(video.segments[0].to_dict())


class Scored(torch.utils.data.Dataset):
    def __len__(self) -> int:
        return len(SAMPLES)

    def __getitem__(self, index: int) -> float:
        return float(fovea.score(SAMPLES[index]))


def test_a_data_loaders_workers_score_after_a_fork(rows: list[dict[str, Any]]) -> None:
    fovea.score(SHARP)
    loader = torch.utils.data.DataLoader(Scored(), num_workers=2, multiprocessing_context="fork")
    assert [batch.item() for batch in loader] == scores(rows)
    assert fovea.score(SHARP).score == rows[0]["score"]


def test_a_hugging_face_table_is_mapped_and_written(
    rows: list[dict[str, Any]], tmp_path: Path
) -> None:
    images = [{"bytes": file.read_bytes(), "path": file.name} for file in SAMPLES]
    table = datasets.Dataset.from_dict({"image": images, "score": [1, 2, 3, 4]})
    table = table.cast_column("image", datasets.Image())
    with fovea.Engine() as engine:
        mapped = table.map(
            lambda batch: {"own": [result.score for result in engine.score_all(batch["image"])]},
            batched=True,
        )
    assert list(mapped["own"]) == scores(rows)

    source, target = tmp_path / "in.parquet", tmp_path / "out.parquet"
    table.to_parquet(source)
    fovea.score_parquet(source, target, explain=True)
    written = pyarrow.parquet.read_table(target).to_pydict()
    assert (written["image"], written["score"]) == (images, [1, 2, 3, 4])
    assert written["fovea_score"] == scores(rows)
    assert written["strengths"] == [row["strengths"] for row in rows]
    with pytest.raises(FileExistsError):
        fovea.score_parquet(source, source)


def engines_of(parent: int) -> set[int]:
    lists = Path(f"/proc/{parent}/task").glob("*/children")
    return {int(pid) for listed in lists for pid in listed.read_text().split()}


def test_a_dead_engine_fails_its_call_and_is_started_again() -> None:
    before = engines_of(os.getpid())

    def sabotaged() -> Iterator[Path]:
        (pid,) = engines_of(os.getpid()) - before
        os.kill(pid, signal.SIGSTOP)
        yield SHARP
        os.kill(pid, signal.SIGKILL)

    with fovea.Engine() as engine:
        engine.score(SHARP)
        with pytest.raises(fovea.EngineError, match="-9"):
            list(engine.score_all(sabotaged()))
        assert engine.score(SHARP).status == "ok"


def test_no_engine_outlives_a_killed_parent() -> None:
    script = "import fovea; fovea.score(b''); print(flush=True); input()"
    pipe = subprocess.PIPE
    with subprocess.Popen([sys.executable, "-c", script], stdin=pipe, stdout=pipe) as parent:
        assert parent.stdout and parent.stdout.readline()
        (pid,) = engines_of(parent.pid)
        parent.kill()
    deadline = time.monotonic() + 60
    # A process that has ended has no program, though nobody has reaped it.
    while os.path.exists(f"/proc/{pid}/exe"):
        assert time.monotonic() < deadline
        time.sleep(0.05)
