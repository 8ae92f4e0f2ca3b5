"""Inputs on which time or memory could grow faster than the job needs, each at its size and at a tenth of it."""

import dataclasses
import json
import os
import subprocess
import tempfile
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from . import own, peers
from .own import output_of
from .plan import BOUND, REFERENCE, ROOT, TIGHT, TOLERANCES, Budget, Json

#: Seconds after which a fit is stopped.
LIMIT = 180
HEAP = "-Xmx512m"


def synthetic(model: str, *flags: str) -> tuple[str, str]:
    with tempfile.NamedTemporaryFile("w", suffix=".em") as file:
        file.write(model)
        file.flush()
        return model, output_of(ROOT / "entromatch", "synth", file.name, "--seed=1", *flags)


def reference(name: str) -> str:
    return (REFERENCE / f"models/{name}.em").read_text()


def distinct_times(model: str, count: int) -> tuple[str, str]:
    return synthetic(reference(model), f"--times={20 / count}:20:{20 / count}", "--cells=1", "--method=sde")


def chain(species: int) -> tuple[str, str]:
    """Molecules pass from each species to the next, through an enzyme that saturates."""
    model = f"""
param N = {species}
param supply = 20 ~ lognormal(3, 1)
param speed = {10 * species} ~ lognormal(log(10*N), 1)
param decay = 0.3 ~ lognormal(-1, 1)
for i in 0..N-1 {{ state X[i] = 0 }}
-> X[0]; supply
for i in 0..N-2 {{ X[i] -> X[i+1]; speed*X[i]/(50 + X[i]) }}
X[N-1] -> ; decay*X[N-1]
observe first ~ normal(X[0], 1)
observe last ~ normal(X[N-1], 1)
"""
    return synthetic(model, "--times=1:10:1", "--cells=50")


def ring(parameters: int) -> tuple[str, str]:
    model = (ROOT / "benchmarks/ring.em").read_text().replace("param N = 3", f"param N = {parameters // 5}")
    return synthetic(model, "--times=2:20:2", "--cells=100")


def zeros(model: str, columns: list[str], rows: int) -> tuple[str, str]:
    lines = [",".join([f"{time:g}", *["0"] * len(columns)]) for time in np.arange(1, rows + 1) / 10]
    return reference(model), "\n".join([",".join(["time", *columns]), *lines])


@dataclass(frozen=True)
class Cliff:
    title: str
    aim: str
    size: int
    #: A model and its data, by size.
    inputs: Callable[[int], tuple[str, str]]
    flags: tuple[str, ...] = ()


CLIFFS = {
    "times": Cliff(
        "repressilator snapshots at 10,000 distinct times",
        "30 s in a heap of 512 MB",
        10_000,
        lambda count: distinct_times("repressilator", count),
        ("--likelihood=snapshot",),
    ),
    "chain": Cliff("a chain of 50 species", "30 CPU seconds", 50, chain),
    "ring": Cliff("a ring with 100 parameters", "3 minutes", 100, ring),
    "eyam-zeros": Cliff(
        "50 rows of zeros for Eyam", "20 s", 50, lambda rows: zeros("eyam", ["susceptible", "infected"], rows)
    ),
    "van-der-pol-zeros": Cliff(
        "50 rows of zeros for van der Pol", "20 s", 50, lambda rows: zeros("van-der-pol", ["p0", "p1", "p2"], rows)
    ),
}


def measure(cliff: Cliff, size: int) -> Json:
    """The whole process of a default fit."""
    with tempfile.TemporaryDirectory() as scratch:
        files = [Path(scratch, name) for name in ("model.em", "data.csv")]
        for file, text in zip(files, cliff.inputs(size), strict=True):
            file.write_text(text)
        command = [ROOT / "entromatch", "fit", *files, f"--out={scratch}/run", *cliff.flags]
        start = time.perf_counter()
        process = subprocess.Popen(
            [*map(str, command)],
            env=os.environ | {"JAVA_OPTS": HEAP},
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
        watchdog = threading.Timer(LIMIT, process.kill)
        watchdog.start()
        _, status, usage = os.wait4(process.pid, 0)
        watchdog.cancel()
        result = {
            "seconds": time.perf_counter() - start,
            "cpu_seconds": usage.ru_utime + usage.ru_stime,
            "megabytes": usage.ru_maxrss / 1024,
            "status": os.waitstatus_to_exitcode(status),
        }
        if result["status"]:
            return result
        run = json.loads(Path(scratch, "run/run.json").read_text())
        return result | {"verdict": run["verdict"], "likelihood": run["likelihood"], "timings": run["timings"]}


def cascade(kinases: int, budget: Budget) -> Json:
    """One log-likelihood of a stiff network with four species for each kinase, beside AMICI's."""
    model = (ROOT / "benchmarks/cascade.em").read_text().replace("param N = 125", f"param N = {kinases}")
    with tempfile.TemporaryDirectory() as scratch:
        files = [Path(scratch, name) for name in ("model.em", "data.csv")]
        for file, text in zip(files, synthetic(model, "--times=10:200:10", "--method=ode", "--tracked"), strict=True):
            file.write_text(text)

        def loglik(rtol: float) -> float:
            return float(
                json.loads(output_of(ROOT / "entromatch", "loglik", *files, "--method=ode", f"--rtol={rtol}"))["loglik"]
            )

        tight, table = loglik(100 * TIGHT), np.loadtxt(files[1], delimiter=",", skiprows=1, usecols=(1, 2, 3, 4))
        rtol = next(rtol for rtol in TOLERANCES if abs(loglik(rtol) - tight) <= BOUND)
        request = {"network": own.probe("reactions", files[0]), "times": table[:, 0].tolist(), "loglik": tight}
        request |= {"observed": [f"on[{i}]" for i in (0, kinases // 4, kinases - 1)], "values": table[:, 1:].tolist()}
        theirs = peers.run("amici", "stiff", request | {"sd": 0.1, "budget": dataclasses.asdict(budget)})
        turns = own.in_turns(lambda: None, budget, "ode", *files, rtol)
    return {
        "seconds": turns["own_seconds"],
        "peer_seconds": theirs["seconds"],
        "rtol": rtol,
        "peer_rtol": theirs["rtol"],
    }
