"""The engine's process. Requests go down its standard input, and replies come up its output."""

import collections
import itertools
import json
import logging
import os
import subprocess
import threading
import weakref
from concurrent.futures import Future
from typing import IO, Any

from . import launcher
from .results import FoveaError

_SMALL = 1 << 16
_LOG = logging.getLogger("fovea")
_LIVING: "weakref.WeakSet[Child]" = weakref.WeakSet()


class EngineError(FoveaError):
    """The engine's process ended under a call. The next call starts a new one."""


class Child:
    """Thread-safe. The process ends when its input closes, or when its parent is gone."""

    def __init__(self) -> None:
        # Unbuffered, so that a forked copy has no lock or half-written request of ours. In a
        # session of its own, Ctrl-C stops the caller's work and not the engine.
        self._process = subprocess.Popen(
            launcher.command("pipe"),
            bufsize=0,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            env=launcher.environment(),
            start_new_session=True,
        )
        assert self._process.stdin and self._process.stdout and self._process.stderr
        self._requests = self._process.stdin
        self._writing = threading.Lock()
        self._numbers = itertools.count()
        self._waiting: dict[int, Future[Any]] = {}
        self._last_words: collections.deque[str] = collections.deque(maxlen=10)
        self._owner = os.getpid()
        self._ended = False
        _LIVING.add(self)
        self._logger = threading.Thread(target=self._log, args=[self._process.stderr], daemon=True)
        self._logger.start()
        threading.Thread(target=self._listen, args=[self._process.stdout], daemon=True).start()

    def is_usable(self) -> bool:
        return self._owner == os.getpid() and not self._ended and self._process.poll() is None

    def ask(self, request: dict[str, Any], payload: bytes | memoryview = b"") -> "Future[Any]":
        reply: Future[Any] = Future()
        number = next(self._numbers)
        line = json.dumps({**request, "id": number, "size": len(payload)}) + "\n"
        # A small request wakes the engine once, and a large one is not copied.
        parts = [line.encode() + payload] if len(payload) < _SMALL else [line.encode(), payload]
        with self._writing:
            if self._ended:
                raise self._failure()
            self._waiting[number] = reply
            try:
                for part in map(memoryview, parts):
                    while part:
                        part = part[self._requests.write(part):]
            except OSError:
                # The listener fails the reply, with the cause.
                self._process.kill()
            except BaseException:
                # Nothing can follow half a request.
                self._process.kill()
                self._process.wait()
                raise
        return reply

    def _log(self, stream: IO[bytes]) -> None:
        with stream, open(stream.fileno(), errors="replace", closefd=False) as lines:
            for line in lines:
                self._last_words.append(line.removeprefix("fovea: ").rstrip())
                _LOG.warning("%s", self._last_words[-1])

    def _listen(self, stream: IO[bytes]) -> None:
        try:
            with stream, open(stream.fileno(), "rb", closefd=False) as lines:
                for line in lines:
                    if line.endswith(b"\n"):
                        self._answer(json.loads(line))
        finally:
            self._process.kill()
            self._process.wait()
            self._logger.join(1)
            with self._writing:
                self._ended = True
                self._requests.close()
            for reply in self._waiting.values():
                reply.set_exception(self._failure())

    def _answer(self, message: dict[str, Any]) -> None:
        reply = self._waiting.pop(message["id"])
        if "refused" in message:
            reply.set_exception(FoveaError(message["refused"]))
        else:
            reply.set_result(message["row"])

    def _failure(self) -> EngineError:
        ending = f"the engine ended with the code {self._process.returncode}"
        return EngineError("\n".join([ending, *self._last_words]))

    def close(self) -> None:
        if self._owner == os.getpid():
            self._process.terminate()
            self._process.wait()


def _let_go() -> None:
    """A forked process must not keep its parent's engines alive."""
    for child in _LIVING:
        child._requests.close()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_let_go)
