import logging
import multiprocessing
import os
import signal
import subprocess
import sys
import threading
from pathlib import Path
from types import SimpleNamespace

import nbclient
import nbformat
import numpy as np
import pandas as pd
import psutil
import pytest
from scipy import optimize, sparse, stats

import entromatch

ROOT = Path(__file__).resolve().parents[5]
MEAN = "param k = 1 ~ normal(0, 10)\nstate x = k\nobserve y ~ normal(x, 1)"
DECAY = "param g = 1 ~ lognormal(0, 1)\nstate x = 10\nd(x) = -g*x*dt\nobserve y ~ normal(x, 0.5)"
POISSON = "param k = 1 ~ gamma(2, 0.5)\nstart steady\nstate M = 0\n-> M; k\nM -> ; M\nobserve mrna = M"
FRAME = pd.DataFrame({"time": [1, 2, 3, 4], "y": [1.2, 0.4, 2.1, 1.0]})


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
    assert "stable" in entromatch.stability(DECAY)


def test_mistakes_and_warnings_are_pythons_own() -> None:
    with pytest.raises(entromatch.InputError, match=r"^data\.csv, line 3.*'x' is not a number"):
        entromatch.fit(MEAN, FRAME.assign(y=[1, "x", 2, 3]))
    with pytest.raises(entromatch.InputError, match="Unknown option: '--sed=1'"):
        entromatch.fit(MEAN, FRAME, sed=1)
    with pytest.raises(entromatch.NumericalError, match="blows up"):
        entromatch.simulate("state x = 1\nd(x) = x^2*dt", times=2)
    with pytest.warns(entromatch.EntromatchWarning, match="input u") as caught:
        entromatch.loglik("input u = 1\n" + MEAN.replace("(x,", "(x*u,"), FRAME)
    assert caught[0].filename == __file__


@pytest.mark.parametrize("form", ["frame", "dense", "sparse"])
def test_a_batch_takes_a_matrix_in_any_form(form: str) -> None:
    frame = pd.DataFrame([[7, 0, 9, 8], [0, 0, 1, 0]], index=["01", "NA"])
    cells = frame.to_numpy().T
    annotated = SimpleNamespace(var_names=frame.index, X=sparse.csr_matrix(cells) if form == "sparse" else cells)
    estimates = entromatch.batch(POISSON, frame if form == "frame" else annotated, matrix="mrna").estimates
    assert estimates["group"].tolist() == ["01", "NA"]
    assert (abs(estimates["mean"] - np.array([26, 3]) / 4.5) < 4 * estimates["mcse"]).all()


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


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize("start", ["fork", "spawn"])
def test_a_problem_travels_to_workers(start: str) -> None:
    problem = entromatch.Problem(MEAN, FRAME)
    with multiprocessing.get_context(start).Pool(2) as pool:
        assert pool.map(problem.loglik, [[0], [1], [2]]) == problem.loglik([[0], [1], [2]]).tolist()


def test_the_jvm_opens_no_port_and_does_not_outlive_a_killed_python() -> None:
    script = f"import entromatch; entromatch.simulate({DECAY!r}, times=1); print(flush=True); input()"
    with subprocess.Popen([sys.executable, "-c", script], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as python:
        python.stdout.readline()
        (java,) = psutil.Process(python.pid).children()
        assert java.net_connections("inet") == []
        python.kill()
    _, alive = psutil.wait_procs([java], timeout=10)
    assert not alive or java.status() == psutil.STATUS_ZOMBIE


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
