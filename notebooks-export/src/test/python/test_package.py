from pathlib import Path

import arviz
import cmdstanpy
import numpy as np
import pytest

import entromatch


@pytest.mark.parametrize("name", ["eyam", "odd"])
def test_arviz_agrees_on_rhat_and_ess(runs: Path, name: str) -> None:
    run = entromatch.load(runs / name)
    data = run.to_arviz()
    theirs = {
        "rhat": arviz.rhat(data),
        "ess_bulk": arviz.ess(data, method="bulk"),
        "ess_tail": arviz.ess(data, method="tail", prob=(0.05, 0.95)),
    }
    for column, values in theirs.items():
        found = [float(values[variable]) for variable in data.posterior.data_vars]
        ours = run.summary.loc[run.parameters, column].tolist()
        assert found == pytest.approx(ours, rel=0.001 if column == "rhat" else 0.01), column


def test_arviz_gets_every_group(runs: Path) -> None:
    run = entromatch.load(runs / "eyam")
    data = run.to_arviz()
    assert data.observed_data["infected"].values.tolist() == [7, 14, 22, 29, 20, 8, 8, 0]
    assert data.posterior_predictive["infected"].dims == ("chain", "draw", "infected_row")
    assert int(data.sample_stats["diverging"].sum()) == run.info["divergences"]
    # With two parameters, a draw's log-likelihood lies about 1 below the best.
    assert run.info["best_loglik"] - float(data.log_likelihood["loglik"].sum("row").mean()) == pytest.approx(1, abs=1)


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


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("name", ["eyam", "odd"])
def test_aligned_groups_serve_loo_pit(runs: Path, name: str) -> None:
    data = entromatch.load(runs / name).to_arviz(aligned=True)
    observable = next(iter(data.observed_data.data_vars))
    if arviz.__version__.startswith("0."):
        pit = arviz.loo_pit(data, y=observable)
    else:
        pit = arviz.loo_pit(data, var_names=observable)[observable]
    assert pit.shape == data.observed_data[observable].shape
    assert 0.1 < float(pit.mean()) < 0.95
