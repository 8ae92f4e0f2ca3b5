"""One evaluation of each exact likelihood beside the same algorithm in C, and the guide beside no guide."""

import ctypes
import math
import tempfile
from pathlib import Path

import numpy as np

from . import floor, own, with_pmmh
from .cliffs import reference, synthetic
from .plan import BOUND, Budget, Json
from .textbook import PROBLEMS

PARTICLES = 200
#: Of both species' measurements, whose counts run to several hundred.
PRECISE_SD = 2


def master(budget: Budget) -> Json:
    problem = PROBLEMS["switched-on"]
    ours = own.probe("exact", *problem.files(), "FSP")
    counts = int(ours["settings"].split()[0]) // 2
    times, cells = problem.histograms(counts)
    repeated = floor.build("floor_master.c", {"COUNTS": counts}, []).repeated
    repeated.restype = ctypes.c_double
    repeated.argtypes = [ctypes.c_int, floor.DOUBLES, ctypes.c_int, floor.DOUBLES, floor.DOUBLES]
    arguments = np.array([0.4, 0.9, 25, 0.5]), len(times), times, cells
    if abs(repeated(1, *arguments) - ours["mean"]) > BOUND:
        raise ArithmeticError("the floor's log-likelihood is not entromatch's")
    turns = own.in_turns(lambda: repeated(floor.REPEATS, *arguments), budget, "fsp", *problem.files())
    return {"own_seconds": turns["own_seconds"], "ratio": turns["ratio"] * floor.REPEATS, "states": 2 * counts}


def bootstrap(budget: Budget, vectors: bool) -> Json:
    files, values = PROBLEMS["prey-only"].files(), np.array([1, 0.005, 0.6])
    ours, loglik = own.probe("bootstrap", *files, PARTICLES), with_pmmh.estimator("prey-only", PARTICLES)
    theirs = [loglik(values) for _ in range(40)]
    if abs(np.mean(theirs) - ours["mean"]) > 5 * math.sqrt((np.var(theirs) + ours["variance"]) / len(theirs)):
        raise ArithmeticError("the floor's log-likelihood is not entromatch's")
    return own.in_turns(lambda: loglik(values), budget, "bootstrap", *files, PARTICLES, vectors=vectors)


def guidance() -> Json:
    """The bootstrap filter gets particles until its variance is one that a sampler could use."""
    with tempfile.TemporaryDirectory() as scratch:
        files = [Path(scratch, name) for name in ("model.em", "data.csv")]
        precise = reference("prey-and-predators").replace(", 10)", f", {PRECISE_SD})")
        for file, text in zip(files, synthetic(precise, "--times=0:30:2", "--tracked"), strict=True):
            file.write_text(text)
        guided, particles = own.probe("exact", *files, "PARTICLE"), 1000
        while (plain := own.probe("bootstrap", *files, particles))["variance"] > 3:
            particles *= 2
    gain = plain["seconds"] * plain["variance"] / (guided["seconds"] * guided["variance"])
    return {"gain": gain, "guided": guided, "bootstrap": plain}
