"""Builds and times the same algorithms in C, after checking that they compute what entromatch computes."""

import ctypes
import math
import tempfile
from pathlib import Path

import numpy as np

from . import fairness, own
from .equations import StraightLine
from .plan import BOUND, HERE, MODELS, Json
from .series import FILES, histograms, series

DOUBLES = np.ctypeslib.ndpointer(np.float64, flags="C")
#: Calls of the likelihood within one call from Python, whose own cost then vanishes.
REPEATS = 100
PARTICLES = 200
#: The paths of a diffusion that share a step.
LANES = 8
#: glibc has vector forms of these, but declares them only under -ffast-math.
VECTOR_FUNCTIONS = '__attribute__((simd("notinbranch"))) double exp(double), log(double);\n'
PREDATORS_AND_PREY: dict[str, object] = {
    "STATES": 2,
    "REACTIONS": 3,
    "START": "{poisson(50), poisson(100)}",
    "RATES": "{p[0] * y[0], p[1] * y[0] * y[1], p[2] * y[1]}",
    "MEASURE": "log_normal(d, y[0], 10)",
}


def build(source: str, constants: dict[str, object], functions: list[str]) -> ctypes.CDLL:
    with tempfile.TemporaryDirectory() as scratch:
        definitions = [f"#define {name} {value}\n" for name, value in constants.items()]
        Path(scratch, "equations.h").write_text("".join([*definitions, VECTOR_FUNCTIONS, *functions]))
        library = Path(scratch, "floor.so")
        flags = ["-O3", "-march=native", "-mprefer-vector-width=512", "-fno-math-errno", "-shared", "-fPIC"]
        own.output_of("gcc", *flags, f"-I{scratch}", HERE / source, "-o", library, "-lm")
        return ctypes.CDLL(str(library))


def master() -> Json:
    files = MODELS / "switched-on.em", FILES["switched-on"][0]
    ours = own.probe("exact", *files, "FSP")
    counts = int(ours["settings"].split()[0]) // 2
    times, cells = histograms("switched-on", counts)
    repeated = build("floor_master.c", {"COUNTS": counts}, []).repeated
    repeated.restype = ctypes.c_double
    repeated.argtypes = [ctypes.c_int, DOUBLES, ctypes.c_int, DOUBLES, DOUBLES]
    arguments = np.array([0.4, 0.9, 25, 0.5]), len(times), times, cells
    if abs(repeated(1, *arguments) - ours["mean"]) > BOUND:
        raise ArithmeticError("the floor's log-likelihood is not entromatch's")
    turns = own.in_turns(lambda: repeated(REPEATS, *arguments), "fsp", *files)
    return turns | {"peer_cpu_seconds": turns["peer_cpu_seconds"] / REPEATS}


def bootstrap(vectors: bool) -> Json:
    files, (times, prey) = (MODELS / "prey-only.em", FILES["prey-only"][0]), series("prey-only")
    changes = "static const double CHANGES[][STATES] = {{1, 0}, {-1, 1}, {0, -1}};\n"
    loglik = build("floor_filter.c", PREDATORS_AND_PREY, [changes]).loglik
    loglik.restype, loglik.argtypes = ctypes.c_double, [ctypes.c_int, DOUBLES, ctypes.c_int, DOUBLES, DOUBLES]
    arguments = PARTICLES, np.array([1, 0.005, 0.6]), len(times), times, prey
    ours, theirs = own.probe("bootstrap", *files, PARTICLES), [loglik(*arguments) for _ in range(40)]
    if abs(np.mean(theirs) - ours["mean"]) > 5 * math.sqrt((np.var(theirs) + ours["variance"]) / len(theirs)):
        raise ArithmeticError("the floor's log-likelihood is not entromatch's")
    return own.in_turns(lambda: loglik(*arguments), "bootstrap", *files, PARTICLES, vectors=vectors)


def paths(method: str) -> Json:
    job = own.probe("paths", method)
    size = len(job["location"])
    constants = {
        "METHOD": method,
        "STATES": size,
        "LANES": 1 if method == "ssa" else LANES,
        "PATHS": job["paths"],
        "END": job["end"],
    }
    constants |= {"STEPS": round(1 / (job["step"] or 1)), "REACTIONS": max(1, len(job["changes"]))}
    tables = {name: np.ravel(job[name] or 0).tolist() for name in ("location", "scale", "noise", "changes")}
    arrays = [f"static const double {name.upper()}[] = {{{str(row)[1:-1]}}};\n" for name, row in tables.items()]
    functions = [StraightLine(**job[name]).c(name) for name in ("drift", "rates")]
    simulate = build("floor_paths.c", constants, arrays + functions).simulate
    simulate.restype, simulate.argtypes = ctypes.c_long, [DOUBLES]
    sums = np.zeros((job["end"], 2, size))
    work = simulate(sums)
    means, squares = sums[-1] / job["paths"]
    fairness.require_same_means(job, means, squares - means**2)
    return own.in_turns(lambda: simulate(sums), "paths", method) | {"work": work}
