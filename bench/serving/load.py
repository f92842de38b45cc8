#!/usr/bin/env python3
"""Starts a server on loopback, compares it with `fovea score`, and then overloads it.

It runs on Linux, for about three and a half minutes. The exit code is 1 if a target is missed.
"""

import argparse
import json
import random
import statistics
import tempfile
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from programs import CORES, Scorer, Server

MOST_PICTURES = 20
ROUNDS = 3
CLIENTS_IN_OVERLOAD = 512

# The kinds of request in the overload, and how many of each there are in twenty.
MIX = {"picture": 16, "bad file": 2, "oversized": 1, "dropped": 1}


class Trial:
    """The measurements, in the order in which they are made."""

    def __init__(self, scorer: Scorer, server: Server, paths: list[Path], bad: list[Path]) -> None:
        self.scorer = scorer
        self.server = server
        self.paths = paths
        self.bad = bad
        self.content = {path: path.read_bytes() for path in paths + bad}
        self.pictures = {path: self.content[path] for path in paths}
        self.rows = {path: scorer.row(path) for path in self.content}
        self.missed = False
        for path in paths:
            if json.loads(self.rows[path])["status"] != "ok":
                raise SystemExit(f"give only files that can be scored: {self.rows[path]}")

    def report(self, met: bool, figure: str) -> None:
        self.missed |= not met
        print("met   " if met else "MISSED", figure, flush=True)

    def expected(self, path: Path) -> tuple[int, str]:
        return 200 if path in self.pictures else 422, self.rows[path]

    def compare_rows(self, when: str) -> None:
        same = sum(self.server.post(*file) == self.expected(file[0])
                   for file in self.content.items())
        self.report(same == len(self.content),
                    f"{when}, {same} of {len(self.content)} replies equal the command line's rows")

    def compare_rates(self, seconds: float) -> tuple[float, float]:
        """They take turns, since a shared machine's speed drifts."""
        rounds = [(self.scorer.rate(self.paths, seconds),
                   self.server.rate(self.pictures, seconds, 3 * CORES)) for _ in range(ROUNDS)]
        score, top = (statistics.mean(rates) for rates in zip(*rounds))
        each = ", ".join(f"{served / scored:.0%}" for scored, served in rounds)
        self.report(top >= 0.85 * score, f"top rate {top:.1f}/s, {top / score:.0%} of score's"
                    f" {score:.1f}/s (rounds: {each}; target 85%)")
        return score, top

    def measure_latency(self, fovea: str, score: float, seconds: float) -> None:
        one = 1000 * CORES / score
        alone = 1000 / self.server.rate(self.pictures, seconds / 8, 1)
        row = self.server.bench(fovea, self.paths, 0.7 * score, seconds)
        p99 = row["p99_ms"]
        self.report(
            p99 <= 3 * one and row["refused"] + row["failed"] == 0,
            f"at {row['rate']:.1f}/s, p50 {row['p50_ms']:.0f} ms and p99 {p99:.0f} ms over"
            f" {row['runs']} requests: {p99 / one:.2f} times a picture's {one:.0f} ms on one core"
            f" (target 3), {p99 / alone:.2f} times a lone request's {alone:.0f} ms")

    def request(self, number: int) -> tuple[str, str]:
        """Sends one request of the mix, and gives its kind and what came of it."""
        chance = random.Random(number)
        kind = chance.choices(list(MIX), list(MIX.values()))[0]
        path = chance.choice(self.bad if kind == "bad file" else self.paths)
        body = self.content[path]
        if kind == "dropped":
            self.server.drop(body, chance.choice([0, len(body) // 2, len(body)]))
            return kind, "left"
        if kind == "oversized":
            large = bytes(self.server.max_body + 1000)
            reply = self.server.post(path, large if chance.random() < 0.5 else iter([large]))
            right = reply[0] == 413
        else:
            reply = self.server.post(path, body)
            right = reply == self.expected(path)
        return kind, str(reply[0]) if right or reply[0] == 503 else f"WRONG {reply}"

    def overload(self, top: float, seconds: float) -> None:
        """The pictures alone come at three times the top rate."""
        rate = 3 * top * sum(MIX.values()) / MIX["picture"]
        memory = []
        start = time.monotonic()
        with ThreadPoolExecutor(CLIENTS_IN_OVERLOAD) as pool:
            pending = []
            for number in range(max(4, round(rate * seconds))):
                time.sleep(max(0, start + number / rate - time.monotonic()))
                pending.append(pool.submit(self.request, number))
                memory.append(self.server.resident_megabytes())
        elapsed = time.monotonic() - start
        outcomes = Counter(each.result() for each in pending)
        self.report(not any(result.startswith("WRONG") for _, result in outcomes),
                    f"{len(pending)} requests at {rate:.0f}/s, all ended in {elapsed:.0f} s: "
                    + ", ".join(f"{count} {' '.join(key)}" for key, count in
                                sorted(outcomes.items())))
        quarters = [statistics.median(memory[len(memory) * i // 4:len(memory) * (i + 1) // 4])
                    for i in range(4)]
        self.report(quarters[3] <= 1.1 * quarters[1],
                    f"resident MB by quarter: {', '.join(f'{each:.0f}' for each in quarters)};"
                    f" most {max(memory):.0f} (target: the last within 10% of the second)")

    def recover(self, top: float, seconds: float, temporary: Path) -> None:
        self.compare_rows("afterwards")
        again = self.server.rate(self.pictures, seconds, 3 * CORES)
        left = len(list(temporary.glob("fovea-uploads-*/upload*")))
        self.server.process.terminate()
        code = self.server.process.wait(60)
        left += len(list(temporary.glob("fovea-uploads-*")))
        self.report(left == 0 and code == 0, f"then {again / top:.0%} of the top rate;"
                    f" {left} temporary files left; exit code {code} on SIGTERM")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pictures", type=Path, help="a folder of pictures of about one size")
    parser.add_argument("--fovea", default="./fovea", help="the launcher")
    parser.add_argument("--seconds", type=float, default=4, help="of each round (default: 4)")
    parser.add_argument("--overload", type=float, default=120, help="seconds (default: 120)")
    given = parser.parse_args()
    paths = sorted(given.pictures.iterdir())[:MOST_PICTURES]
    with tempfile.TemporaryDirectory() as name:
        temporary = Path(name)
        bad = [temporary / "noise.jpg", temporary / "cut-short.jpg"]
        bad[0].write_bytes(random.Random(1).randbytes(100_000))
        bad[1].write_bytes(paths[0].read_bytes()[:paths[0].stat().st_size // 2])
        scorer = Scorer(given.fovea)
        server = Server(given.fovea, temporary, 2 * max(path.stat().st_size for path in paths)
                        + 1_000_000)
        try:
            server.await_ready()
            trial = Trial(scorer, server, paths, bad)
            trial.compare_rows("at first")
            scorer.rate(paths, 2 * given.seconds)
            server.rate(trial.pictures, given.seconds, 3 * CORES)
            score, top = trial.compare_rates(given.seconds)
            trial.measure_latency(given.fovea, score, 5 * given.seconds)
            trial.overload(top, given.overload)
            trial.recover(top, given.seconds, temporary)
            print(server.log.read_text(), end="")
            return int(trial.missed)
        finally:
            for process in (scorer.process, server.process):
                process.kill()
                process.wait()


if __name__ == "__main__":
    raise SystemExit(main())
