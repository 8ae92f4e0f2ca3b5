"""Installs the peers, and runs each in a process of its own. Every answer has its `cpu_seconds`."""

import json
import sys
from pathlib import Path

import numpy as np

from . import own
from .plan import PUBLIC, ROOT, SHARED, TOOLS, WANTED_ESS, Json, Word

SCRIPTS = ROOT / "benchmarks/peers"
PACKAGES = {
    "numpyro": ["numpyro==0.22.0", "jax==0.10.2"],
    "pypomp": ["pypomp==1.1.0"],
    "monod": ["monod==0.2.9.0", "numpy<2"],
    "roadrunner": ["libroadrunner==2.12.0", "python-libsbml==5.22.0"],
    "rebop": ["rebop==0.9.2"],
}


def python(peer: str) -> Word:
    """SciPy is in this process's own environment."""
    if peer == "scipy":
        return sys.executable
    home = TOOLS / peer
    if not (home / "ready").exists():
        own.output_of(sys.executable, "-m", "venv", home)
        own.output_of(home / "bin/python", "-m", "pip", "install", "--quiet", *PACKAGES[peer])
        (home / "ready").touch()
    return home / "bin/python"


def r_library() -> Path:
    """It needs Debian's r-base-dev and r-cran-{mvtnorm,desolve,coda,digest,data.table}."""
    library = TOOLS / "r"
    if not (library / "pomp").exists():
        library.mkdir(parents=True, exist_ok=True)
        own.output_of("R", "CMD", "INSTALL", "-l", library, PUBLIC / "peers/pomp.tar.gz")
    return library


def nlmixr2_home() -> Path:
    home = TOOLS / "nlmixr2"
    if not home.exists():
        own.output_of("micromamba", "create", "--yes", "--prefix", home, "--channel", "conda-forge", "r-nlmixr2=5.0.0")
    return home


def answer(*command: Word) -> Json:
    """Its last line."""
    printed = own.output_of(*command, OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
    found: Json = json.loads(printed.splitlines()[-1])
    return found


def script(peer: str, name: str, *arguments: Word) -> Json:
    return answer(python(peer), SCRIPTS / name, *arguments)


def task(peer: str, name: str, request: Json) -> Json:
    return answer(
        python(peer), "-m", "sidebyside.peer", f"with_{peer}", name, own.saved("request", json.dumps(request))
    )


def pomp(problem: str) -> Json:
    return {"cpu_seconds": float(own.output_of(SHARED / "pomp-peer", r_library(), problem))}


def pomp_london(*files: Path) -> Json:
    return answer("Rscript", SCRIPTS / "london.R", r_library(), *files)


def nlmixr2(problem: str, data: str) -> Json:
    arguments: list[Word] = [SCRIPTS / "drugs.R", problem, PUBLIC / f"textbook/{data}.csv"]
    return answer("micromamba", "run", "--prefix", nlmixr2_home(), "Rscript", *arguments)


def metropolis(problem: str) -> Json:
    """On SciPy's likelihood, from the draws of our fit, and scaled to the wanted ESS."""
    import arviz

    pilot = np.loadtxt(own.folder(problem) / "draws.csv", delimiter=",", skiprows=1)[:, 2:]
    best = json.loads((own.folder(problem) / "run.json").read_text())["best_loglik"]
    request = {"problem": problem, "pilot": pilot.tolist(), "best_loglik": best}
    run = task("scipy", "sample", request | {"setting": task("scipy", "tune", request)})
    logs = np.log(run["draws"])
    ess = min(float(arviz.ess(column, method="bulk")) for column in logs.transpose(2, 0, 1))
    apart = np.max(np.abs(logs.mean(axis=(0, 1)) - np.log(pilot).mean(axis=0)) / np.log(pilot).std(axis=0))
    if apart > 0.1 + 4 / np.sqrt(ess):
        raise ArithmeticError(f"the posterior means are {apart:.2f} sd apart")
    return {"cpu_seconds": run["cpu_seconds"] * WANTED_ESS / ess, "ess": ess}
