"""The temporary files of a Python process."""

import atexit
import hashlib
import os
import re
import shutil
import tempfile
from collections.abc import Mapping
from functools import cache
from pathlib import Path


@cache
def _root(process: int) -> Path:
    folder = Path(tempfile.mkdtemp(prefix="entromatch-")).resolve()
    atexit.register(lambda: shutil.rmtree(folder, ignore_errors=True) if os.getpid() == process else None)
    return folder


def new_folder() -> Path:
    """A folder that is deleted when Python ends."""
    return Path(tempfile.mkdtemp(prefix="run-", dir=_root(os.getpid())))


def plain_names(message: str) -> str:
    """Without the temporary folders, which the user never saw."""
    return re.sub(r"\S*entromatch-\w+[/\\]in-\w+[/\\]", "", message)


def file_name(name: object) -> str:
    """Without the characters that some systems forbid."""
    return re.sub(r'[/\\:*?"<>|\x00-\x1f]', "_", str(name))


def saved(files: Mapping[str, bytes]) -> Path:
    """The first of some files in one folder. Equal contents get one path, so that a repeated call is known."""
    digests = {name: hashlib.sha256(content).hexdigest() for name, content in files.items()}
    folder = _root(os.getpid()) / f"in-{hashlib.sha256(ascii(digests).encode()).hexdigest()[:24]}"
    folder.mkdir(exist_ok=True)
    for name, content in files.items():
        (folder / name).write_bytes(content)
    return folder / next(iter(files))
