import logging
import multiprocessing
import os
import signal
import threading
from pathlib import Path

import nbclient
import nbformat
import numpy as np
import pandas as pd
import polars as pl
import pytest
import xarray as xr
from samples import DECAY, FRAME, MEAN, POISSON
from scipy import optimize, stats

import entromatch

ROOT = Path(__file__).resolve().parents[5]


def test_a_fit_of_text_and_a_frame_is_the_conjugate_posterior() -> None:
    run = entromatch.fit(MEAN, FRAME.set_index("time"), seed=3, draws=500)
    assert run.verdict == "accurate"
    assert run.summary.loc["k", "mean"] == pytest.approx(4.7 / 4.01, abs=4 * run.summary.loc["k", "mcse"])
    assert run.draws()["k"].shape == (4, 500)
    assert set(run.predict(times=np.array([1, 2.5]))["time"]) == {1, 2.5}
    assert "Verdict: accurate" in run._repr_html_()
    assert run.report().is_file()


def test_the_other_commands_give_frames() -> None:
    course = entromatch.simulate(DECAY, times=[1, 2], set={"g": 0.5})
    assert course["x.mean"].tolist() == pytest.approx(10 * np.exp([-0.5, -1]), rel=1e-5)
    made = entromatch.synth(DECAY, times="1:5:1", cells=2, tracked=True)
    assert entromatch.data(made, DECAY).shape == (10, 3)
    assert entromatch.loglik(MEAN, FRAME)["loglik"] == pytest.approx(stats.norm.logpdf(FRAME["y"], 1).sum())
    assert entromatch.profile(MEAN, FRAME)["best"].item() == pytest.approx(1.175, abs=1e-3)
    assert entromatch.compare(made, {"flat": MEAN, "decay": DECAY})["model"].tolist() == ["decay", "flat"]
    assert len(entromatch.benchmark(DECAY, like=made, replicates=2, methods=["ode"])) == 1
    assert len(entromatch.scan(DECAY, grid={"g": "1:2:3"}, time=1)) == 3


def test_a_plan_goes_on_from_a_run_and_is_simulated() -> None:
    run = entromatch.fit(MEAN, FRAME)
    plan = entromatch.design(run, times=[1, 2], total=12, for_=["k"])
    assert plan.expected.loc["k", "sd"] == pytest.approx(1 / 4, rel=0.03)
    assert len(entromatch.synth(MEAN, like=plan.rows)) == 12


def test_inputs_may_be_a_frame_of_their_own() -> None:
    model = "input u = 0 linear\nstate x = 0\nobserve y ~ normal(x + u, 1)"
    found = entromatch.loglik(model, FRAME, inputs={"time": [-1, 5], "u": [-2, 10]})
    assert found["loglik"] == pytest.approx(stats.norm.logpdf(FRAME["y"], 2 * FRAME["time"]).sum())


@pytest.mark.filterwarnings("ignore::entromatch.EntromatchWarning")
def test_out_changes_no_result(tmp_path: Path) -> None:
    grid = {"g": "1:2:3"}
    written = entromatch.scan(DECAY, grid=grid, time=1, checks=0, out=tmp_path / "scan")
    pd.testing.assert_frame_equal(written, entromatch.scan(DECAY, grid=grid, time=1, checks=0))
    sbml = ROOT / "src/test/resources/manual/model.xml"
    assert entromatch.convert(sbml, out=tmp_path / "model.em") == entromatch.convert(sbml)


def test_check_gives_its_table_and_its_conclusion(tmp_path: Path) -> None:
    model = "state M = 0\n-> M; 500\nM -> ; M"
    found = entromatch.check(model, times=[1], runs=2000)
    assert found.table.loc["em", "sd_ratio"] == pytest.approx(1, abs=0.07)
    assert found.conclusion.startswith("em ")
    assert found.conclusion in str(found)
    written = entromatch.check(model, times=[1], runs=2000, out=tmp_path / "check")
    pd.testing.assert_frame_equal(written.table, found.table)
    assert written.conclusion == found.conclusion


def test_stability_gives_its_table_and_its_conclusion() -> None:
    found = entromatch.stability("state x = 0\nstate v = 0\nd(x) = v*dt\nd(v) = (15 - 5*x - 2*v)*dt")
    point = found.table.loc[1]
    assert (point["type"], point["x"], point["growth_rate"]) == ("stable focus", pytest.approx(3), pytest.approx(-1))
    assert point["eigenvalues"] == pytest.approx([-1 + 2j, -1 - 2j])
    assert "Class: damped" in found.conclusion
    assert entromatch.stability("state x = 0\nd(x) = dt").table.empty


def test_mistakes_and_warnings_are_pythons_own() -> None:
    with pytest.raises(entromatch.InputError, match=r"^data\.csv, line 3.*'x' is not a number"):
        entromatch.fit(MEAN, FRAME.assign(y=[1, "x", 2, 3]))
    with pytest.raises(TypeError, match="unexpected keyword argument 'sed'"):
        entromatch.fit(MEAN, FRAME, sed=1)
    with pytest.raises(entromatch.InputError, match="--draws.*'many'"):
        entromatch.fit(MEAN, FRAME, draws="many")
    with pytest.raises(entromatch.NumericalError, match="blows up"):
        entromatch.simulate("state x = 1\nd(x) = x^2*dt", times=2)
    with pytest.warns(entromatch.EntromatchWarning, match="input u") as caught:
        entromatch.loglik("input u = 1\n" + MEAN.replace("(x,", "(x*u,"), FRAME)
    assert caught[0].filename == __file__


def test_scipy_can_climb_a_problem() -> None:
    problem = entromatch.Problem(MEAN, FRAME)
    assert problem.gradient({"k": 2.0}) == {"k": pytest.approx(4.7 - 8)}
    found = optimize.minimize(lambda x: -problem.loglik(x), problem.values, jac=lambda x: -problem.gradient(x))
    assert found.x == pytest.approx([1.175])
    points = np.linspace(0, 3, 50)[:, None]
    assert problem.loglik(points) == pytest.approx(stats.norm.logpdf(FRAME["y"].to_numpy(), points).sum(axis=1))
    assert entromatch.Problem(DECAY, FRAME).loglik([-1e3]) == -np.inf
    with pytest.raises(entromatch.InputError, match="'kk' is not among"):
        problem.loglik({"kk": 1})


def test_points_are_read_by_name_in_any_shape() -> None:
    line = "param a = 1 ~ normal(0, 9)\nparam b = 2 ~ normal(0, 9)\nstate x = a\nd(x) = b*dt\nobserve y ~ normal(x, 1)"
    problem = entromatch.Problem(line, {"time": [3], "y": [4]})
    a, b = np.array([0.0, 1.0]), np.array([2.0, 5.0])
    for points in ({"b": b, "a": a.tolist()}, pd.DataFrame({"b": b, "a": a}), pl.DataFrame({"b": b, "a": a})):
        assert problem.loglik(points) == pytest.approx(stats.norm.logpdf(4, a + 3 * b))
        assert np.asarray(problem.gradient(points)["b"]) == pytest.approx(3 * (4 - a - 3 * b))
    assert problem.loglik({"a": a}) == pytest.approx(stats.norm.logpdf(4, a + 6))
    surface = stats.norm.logpdf(4, a[:, None] + 3 * b)
    assert problem.loglik({"a": a[:, None], "b": b}) == pytest.approx(surface)
    assert problem.loglik(xr.Dataset({"a": ("i", a), "b": ("j", b)})) == pytest.approx(surface)
    with pytest.raises(entromatch.InputError, match=r"do not fit each other.*'b': \(3,\)"):
        problem.loglik({"a": a, "b": [1, 2, 3]})


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize("start", ["fork", "spawn"])
def test_a_problem_travels_to_workers(start: str) -> None:
    problem = entromatch.Problem(MEAN, FRAME)
    with multiprocessing.get_context(start).Pool(2) as pool:
        assert pool.map(problem.loglik, [[0], [1], [2]]) == problem.loglik([[0], [1], [2]]).tolist()


def test_an_interrupted_call_goes_on_when_it_is_repeated(
    monkeypatch: pytest.MonkeyPatch, caplog: pytest.LogCaptureFixture
) -> None:
    def interrupt_later(line: str) -> None:
        if "groups" in line and " 0/" not in line and not sent.is_set():
            sent.set()
            os.kill(os.getpid(), signal.SIGINT)

    sent = threading.Event()
    problem = entromatch.Problem(MEAN, FRAME)
    before = problem.loglik()
    counts = pd.DataFrame(np.random.default_rng(1).poisson(3, (200, 20)))
    monkeypatch.setattr("entromatch._jvm._show_progress", interrupt_later)
    with pytest.raises(KeyboardInterrupt):
        entromatch.batch(POISSON, counts, matrix="mrna", no_report=True, no_predictive=True)
    with caplog.at_level(logging.INFO, "entromatch"):
        assert len(entromatch.batch(POISSON, counts, matrix="mrna", no_report=True, no_predictive=True).groups) == 200
    assert "Resuming" in caplog.text
    assert problem.loglik() == before


def test_the_manuals_notebook_runs(tmp_path: Path) -> None:
    notebook = nbformat.read(ROOT / "docs" / "tutorials" / "outbreak.ipynb", as_version=4)
    nbclient.NotebookClient(notebook, resources={"metadata": {"path": tmp_path}}).execute()
    shown = [output.get("data", {}) for cell in notebook.cells for output in cell.get("outputs", [])]
    assert sum("image/png" in each for each in shown) >= 2
    assert any("Verdict" in each.get("text/html", "") for each in shown)
