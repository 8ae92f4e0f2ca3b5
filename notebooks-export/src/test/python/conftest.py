"""These tests read run folders that `mvn verify` has just fitted, under $ENTROMATCH_RUNS."""

import os
import shutil
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def runs() -> Path:
    return Path(os.environ["ENTROMATCH_RUNS"])


@pytest.fixture
def moved(runs: Path, tmp_path: Path, request: pytest.FixtureRequest) -> Path:
    """A copy of a run folder in another place, whose path has a space."""
    return Path(shutil.copytree(runs / request.param, tmp_path / "moved élsewhere"))
