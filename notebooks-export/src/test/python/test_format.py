"""The run folder that the first release of format 1 wrote must open in every later one."""

from pathlib import Path

import pytest

import entromatch

FIXTURE = Path(__file__).resolve().parents[4] / "src/test/resources/format-1"


def test_format_1_opens_whole() -> None:
    run = entromatch.load(FIXTURE)
    assert run.draws()["beta"].shape == (2, 60)
    assert run.draws()["beta"].mean() == pytest.approx(run.summary["mean"]["beta"])
    data = run.to_arviz()
    for group in ("posterior", "sample_stats", "observed_data", "posterior_predictive", "log_likelihood"):
        assert len(data[group].data_vars) > 0


def test_a_newer_format_is_named(tmp_path: Path) -> None:
    (tmp_path / "run.json").write_text('{"format": 2}')
    with pytest.raises(ValueError, match="has format 2"):
        entromatch.load(tmp_path)
