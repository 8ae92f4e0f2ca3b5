from pathlib import Path

import cmdstanpy
import numpy as np
import pytest

import entromatch


def test_labels_come_back_as_they_were_written(runs: Path) -> None:
    observed = entromatch.load(runs / "odd").table("analysis/observed.csv")
    assert set(observed["condition"]) == {"=1+1", "<b>$x^$ & </svg>"}


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize("name", ["eyam", "odd"])
def test_cmdstanpy_reads_the_chains(runs: Path, name: str) -> None:
    run = entromatch.load(runs / name)
    fit = cmdstanpy.from_csv(str(runs / name / "stan" / "chain-*.csv"))
    assert isinstance(fit, cmdstanpy.CmdStanMCMC)
    assert fit.column_names[0] == "lp__"
    np.testing.assert_allclose(fit.draws()[:, :, 7:].T, np.array(list(run.draws().values())), rtol=1e-12)
    assert len(fit.stan_variables()) == len(run.parameters)


def test_a_folder_without_a_run_is_named(tmp_path: Path) -> None:
    with pytest.raises(FileNotFoundError, match="no run.json"):
        entromatch.load(tmp_path)


@pytest.mark.parametrize("moved", ["eyam"], indirect=True)
@pytest.mark.parametrize("name", ["run.json", "summary.csv", "draws.csv", "analysis"])
def test_links_out_of_the_folder_are_not_followed(moved: Path, name: str) -> None:
    (moved / name).symlink_to((moved / name).rename(moved.parent / name))
    with pytest.raises(ValueError, match="leads out of the run folder"):
        run = entromatch.load(moved)
        _ = run.summary, run.draws(), run.table("analysis/fitted.csv")


@pytest.mark.parametrize("text", ["", "[1]", "[" * 100_000, '{"format": 1, "chains": "4"}'], ids=len)
def test_a_damaged_manifest_is_named(tmp_path: Path, text: str) -> None:
    (tmp_path / "run.json").write_text(text)
    with pytest.raises(ValueError, match=r"run\.json is damaged"):
        entromatch.load(tmp_path)
