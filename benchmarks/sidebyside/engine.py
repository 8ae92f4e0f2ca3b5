"""The default fit on the path engine beside pomp, in CPU seconds."""

import json
import resource
import shutil
import statistics
import tempfile
import time
from pathlib import Path

from . import own
from .peers import MissingPeer
from .plan import REFERENCE, ROOT, TOOLS, Json
from .textbook import PUBLIC, Problem, require_reference

REPEATS = 3
HEAP = "-Xmx512m"
#: Models that used to have their reactions replaced by Gaussian noise.
ABUNDANT = {name: Problem(name, REFERENCE / f"data/{name}.csv", "", case=name) for name in ("reporter-tracks", "city")}
EYAM = Problem("eyam", REFERENCE / "data/eyam.csv", "")


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def fit(problem: Problem, *flags: str) -> Json:
    """The medians of whole processes with different seeds, each of which must agree with the reference posterior."""
    cpu, wall = [], []
    own.output_of(ROOT / "entromatch", "--version")
    for seed in range(1, REPEATS + 1):
        with tempfile.TemporaryDirectory() as scratch:
            command = ["fit", *problem.files(), *problem.flags(), f"--out={scratch}", f"--seed={seed}", *flags]
            before, start = children_seconds(), time.perf_counter()
            own.output_of(ROOT / "entromatch", *command, JAVA_OPTS=HEAP)
            wall.append(time.perf_counter() - start)
            cpu.append(children_seconds() - before)
            names = Path(scratch, "draws.csv").read_text().partition("\n")[0].split(",")[2:]
            require_reference(problem, names, own.draws_in(Path(scratch)))
            verdict = json.loads(Path(scratch, "run.json").read_text())["verdict"]
    return {"cpu_seconds": statistics.median(cpu), "seconds": statistics.median(wall), "verdict": verdict}


def overhead() -> Json:
    plain = fit(EYAM, "--correct=off", "--no-report")
    return fit(EYAM) | {f"plain_{key}": value for key, value in plain.items()}


def pomp(name: str) -> Json:
    """What `pmcmc` takes for 400 effective draws of every parameter."""
    library = TOOLS / "r"
    if not (library / "pomp").exists():
        if not shutil.which("R"):
            raise MissingPeer("pomp needs Debian's r-base-dev and r-cran-{mvtnorm,desolve,coda,digest,data.table}")
        library.mkdir(parents=True, exist_ok=True)
        own.output_of("R", "CMD", "INSTALL", "-l", library, PUBLIC / "peers/pomp.tar.gz")
    return {"cpu_seconds": float(own.output_of(REFERENCE.parent / "pomp-peer", library, name))}
