"""The two programs that are compared: a running `fovea score -`, and a `fovea serve`."""

import http.client
import itertools
import json
import os
import re
import socket
import subprocess
import time
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from urllib.parse import quote

HOST = "127.0.0.1"
CORES = len(os.sched_getaffinity(0))


class Scorer:
    """`fovea score -`, which stays warm between rounds."""

    def __init__(self, fovea: str) -> None:
        self.process: subprocess.Popen[str] = subprocess.Popen(
            [fovea, "score", "-", "--format", "jsonl"],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, bufsize=1)

    def _send(self, path: Path) -> None:
        assert self.process.stdin
        self.process.stdin.write(f"{path}\n")

    def _receive(self) -> str:
        assert self.process.stdout
        row: str = self.process.stdout.readline()
        if not row:
            raise SystemExit("fovea score stopped")
        return row

    def row(self, path: Path) -> str:
        self._send(path)
        return self._receive()

    def rate(self, paths: list[Path], seconds: float) -> float:
        """Pictures a second, with enough of them waiting to keep every core busy."""
        feed = itertools.cycle(paths)
        ahead = 8 * CORES
        start = time.monotonic()
        for _ in range(ahead):
            self._send(next(feed))
        count = ahead
        while time.monotonic() - start < seconds:
            self._receive()
            self._send(next(feed))
            count += 1
        for _ in range(ahead):
            self._receive()
        return count / (time.monotonic() - start)


class Server:
    """A server of our own on loopback, and a client for it."""

    def __init__(self, fovea: str, temporary: Path, max_body: int) -> None:
        flags = f"{os.environ.get('FOVEA_JAVA_OPTS', '')} -Djava.io.tmpdir={temporary}"
        self.max_body = max_body
        self.port = 0
        self.log = temporary / "log"
        with self.log.open("w") as log:
            self.process: subprocess.Popen[str] = subprocess.Popen(
                [fovea, "serve", "--port", "0", "--max-body", str(max_body / 1e6)],
                stderr=log, text=True, env={**os.environ, "FOVEA_JAVA_OPTS": flags})

    def await_ready(self) -> None:
        deadline = time.monotonic() + 300
        while not (ready := re.search(r"ready on \S+:(\d+)", self.log.read_text())):
            if self.process.poll() is not None or time.monotonic() > deadline:
                raise SystemExit(f"the server did not start: {self.log.read_text()}")
            time.sleep(0.2)
        self.port = int(ready[1])

    def post(self, name: Path, body: bytes | Iterable[bytes]) -> tuple[int, str]:
        """The status and text of the reply. A body in pieces is sent with no length."""
        connection = http.client.HTTPConnection(HOST, self.port, timeout=60)
        try:
            connection.request("POST", f"/v1/score?name={quote(str(name))}", body)
            reply = connection.getresponse()
            if reply.status == 503 and not reply.getheader("Retry-After"):
                return 0, "503 without Retry-After"
            return reply.status, reply.read().decode()
        except (OSError, http.client.HTTPException) as failure:
            return 0, repr(failure)
        finally:
            connection.close()

    def drop(self, body: bytes, sent: int) -> None:
        """Sends so much of a body, and leaves."""
        head = f"POST /v1/score HTTP/1.1\r\nHost: {HOST}\r\nContent-Length: {len(body)}\r\n\r\n"
        with socket.create_connection((HOST, self.port), timeout=60) as connection:
            connection.sendall(head.encode() + body[:sent])

    def rate(self, files: dict[Path, bytes], seconds: float, clients: int) -> float:
        """Pictures a second, when each client sends one as its last is answered."""
        feed = itertools.cycle(files.items())
        start = time.monotonic()

        def client(_: int) -> int:
            count = 0
            while time.monotonic() - start < seconds:
                count += self.post(*next(feed))[0] == 200
            return count

        with ThreadPoolExecutor(clients) as pool:
            return sum(pool.map(client, range(clients))) / (time.monotonic() - start)

    def bench(self, fovea: str, paths: list[Path], rate: float, seconds: float) -> dict[str, float]:
        """The row of `fovea bench --url`. Its own compiler is kept from taking the cores."""
        command = [fovea, "bench", "--url", f"{HOST}:{self.port}", "--format", "jsonl", "--warmup",
                   str(seconds / 8), "--rate", str(rate), "--seconds", str(seconds)]
        row: dict[str, float] = json.loads(subprocess.check_output(
            command + [str(path) for path in paths],
            env={**os.environ, "FOVEA_JAVA_OPTS": "-XX:TieredStopAtLevel=1"}))
        return row

    def resident_megabytes(self) -> float:
        pages = int(Path(f"/proc/{self.process.pid}/statm").read_text().split()[1])
        return pages * os.sysconf("SC_PAGE_SIZE") / 1e6
