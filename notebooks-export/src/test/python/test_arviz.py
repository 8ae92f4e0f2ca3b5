"""These run under both major versions of ArviZ, so they import nothing that ArviZ does not bring."""

from pathlib import Path

import arviz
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


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("name", ["eyam", "odd", "tracks"])
def test_aligned_groups_serve_loo_pit(runs: Path, name: str) -> None:
    data = entromatch.load(runs / name).to_arviz(aligned=True)
    observable = next(iter(data.observed_data.data_vars))
    if arviz.__version__.startswith("0."):
        pit = arviz.loo_pit(data, y=observable)
    else:
        pit = arviz.loo_pit(data, var_names=observable)[observable]
    assert pit.shape == data.observed_data[observable].shape
    assert 0.1 < float(pit.mean()) < 0.95


@pytest.mark.parametrize("name", ["eyam", "odd"])
def test_aligned_groups_hold_the_same_draws(runs: Path, name: str) -> None:
    run = entromatch.load(runs / name)
    data = run.to_arviz(aligned=True)
    chains, draws = data.posterior["chain"].values, data.posterior["draw"].values
    for group in ("sample_stats", "posterior_predictive", "log_likelihood"):
        assert data[group]["chain"].values.tolist() == chains.tolist()
        assert data[group]["draw"].values.tolist() == draws.tolist()
    first = run.parameters[0]
    np.testing.assert_array_equal(data.posterior[first], run.draws()[first][np.ix_(chains - 1, draws - 1)])
