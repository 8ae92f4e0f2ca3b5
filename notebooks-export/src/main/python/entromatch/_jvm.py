"""The one JVM of a Python process. It is a child that talks over pipes, and ends when they close."""

from __future__ import annotations

import atexit
import codecs
import logging
import os
import re
import struct
import subprocess
import sys
import threading
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, cast

from . import _java
from ._errors import EntromatchWarning, InputError, JavaError, NumericalError

_HEAD = struct.Struct("<cI")
_LOG = logging.getLogger("entromatch")
_ERRORS: dict[int, type[Exception]] = {2: InputError, 3: NumericalError}


@dataclass
class Answer:
    """What came back for one request."""

    status: int = 0
    printed: bytearray = field(default_factory=bytearray)
    said: str = ""
    values: list[bytes] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    """Once it is checked, the lines that it said besides warnings."""

    def checked(self, reword: Callable[[str], str] = str) -> Answer:
        """Passes the messages on as Python's own warnings, log records and exceptions."""
        remarks, *errors = re.split(r"^(?:internal )?error: ", reword(self.said), maxsplit=1, flags=re.M)
        for line in remarks.splitlines():
            if line.startswith("warning: "):
                warnings.warn(line.removeprefix("warning: "), EntromatchWarning, stacklevel=_outside())
            elif line:
                _LOG.info("%s", line)
                self.remarks.append(line)
        if self.status:
            raise _ERRORS.get(self.status, RuntimeError)(errors[0].strip() if errors else remarks)
        return self


class Jvm:
    """A running child. Use it through `connection()`."""

    def __init__(self) -> None:
        # In its own session, an interrupt reaches Python alone, which then decides.
        self._process = subprocess.Popen(
            [*_java.command(), "--serve-python"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=_java.environment(),
            start_new_session=True,
        )
        self._to = cast(IO[bytes], self._process.stdin)
        self._from = cast(IO[bytes], self._process.stdout)
        self.problems: set[int] = set()
        self.abandoned: list[int] = []

    def is_alive(self) -> bool:
        return self._process.poll() is None

    def tell(self, kind: bytes, body: bytes) -> None:
        """Sends a request that has no answer."""
        self._to.write(_HEAD.pack(kind, len(body)) + body)
        self._to.flush()

    def ask(self, kind: bytes, body: bytes) -> Answer:
        """Whatever breaks off the exchange ends the JVM, and so the work. Its saved state allows that at any moment."""
        try:
            self.tell(kind, body)
            return self._answer()
        except BaseException as cause:
            self.stop()
            if isinstance(cause, (struct.error, BrokenPipeError)):
                raise JavaError(
                    "Java has stopped, perhaps for lack of memory. The next call starts it again."
                ) from None
            raise

    def _answer(self) -> Answer:
        answer = Answer()
        decoder = None
        while True:
            kind, length = _HEAD.unpack(self._from.read(_HEAD.size))
            body = self._from.read(length)
            if kind == b"V":
                answer.values.append(body)
            elif kind == b"X":
                answer.status = body[0]
                return answer
            elif kind == b"O":
                answer.printed += body
            elif kind == b"P":
                pass  # Java's pulse, by which it learns that Python was killed.
            elif body.startswith(b"\r"):
                _show_progress(body.decode())
            else:
                decoder = decoder or codecs.getincrementaldecoder("utf-8")("replace")
                answer.said += decoder.decode(body)

    def stop(self) -> None:
        self._process.kill()
        self._process.wait()
        for pipe in (self._to, self._from):
            with suppress(OSError):
                pipe.close()

    def leave_to_parent(self) -> None:
        """In a forked child, whose copies of the pipes would keep the JVM alive after the parent."""
        self._process.returncode = 0
        with Path(os.devnull).open("r+b") as nowhere:
            for pipe in (self._to, self._from):
                if not pipe.closed:
                    os.dup2(nowhere.fileno(), pipe.fileno())


def words(arguments: Iterable[str]) -> bytes:
    """Under an ASCII locale, Python holds the other bytes of a file's name as surrogates."""
    return "\0".join(arguments).encode("utf-8", "surrogateescape")


_lock = threading.RLock()
_running: Jvm | None = None


@contextmanager
def connection() -> Iterator[Jvm]:
    """The JVM, started if need be, for this thread alone."""
    global _running
    with _lock:
        if _running is None or not _running.is_alive():
            _running = Jvm()
        yield _running


def _show_progress(line: str) -> None:
    if "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty()):
        print(line, end="", file=sys.stderr, flush=True)


def _outside() -> int:
    """The stack level of the user's own call."""
    level, frame = 1, sys._getframe(1)
    while frame.f_back is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    return level


@atexit.register
def _stop() -> None:
    if _running is not None:
        _running.stop()


def _forget() -> None:
    """A forked worker starts a JVM of its own."""
    global _lock, _running
    if _running is not None:
        _running.leave_to_parent()
    _lock, _running = threading.RLock(), None


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_forget)
