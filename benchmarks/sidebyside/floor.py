"""Builds and times the floors in C, after checking that they compute what entromatch computes."""

import ctypes
import tempfile
from pathlib import Path

import numpy as np

from . import fairness, own
from .equations import Array, Posterior, StraightLine
from .plan import BOUND, HERE, TOLERANCES, Budget, Json, Workload

DOUBLES = np.ctypeslib.ndpointer(np.float64, flags="C")
#: Calls of the likelihood within one call from Python, whose own cost then vanishes.
REPEATS = 100
#: Two solves that differ by less than this took the same steps.
ROUNDING = 1e-7
#: Tracked cells and diffusions share a solve by this many, as in entromatch.
LANES = 8
#: glibc has vector forms of these, but declares them only under -ffast-math.
VECTOR_FUNCTIONS = '__attribute__((simd("notinbranch"))) double exp(double), log(double);\n'


def build(source: str, constants: dict[str, object], functions: list[str]) -> ctypes.CDLL:
    with tempfile.TemporaryDirectory() as scratch:
        definitions = [f"#define {name} {value}\n" for name, value in constants.items()]
        Path(scratch, "equations.h").write_text("".join([*definitions, VECTOR_FUNCTIONS, *functions]))
        library = Path(scratch, "floor.so")
        flags = [
            "-O3",
            "-march=native",
            "-mprefer-vector-width=512",
            "-fno-math-errno",
            "-shared",
            "-fPIC",
            f"-I{scratch}",
        ]
        own.output_of("gcc", *flags, HERE / source, "-o", library, "-lm")
        return ctypes.CDLL(str(library))


def in_lanes(posterior: Posterior) -> tuple[Array, Array]:
    """Rows by batch, time, entry and lane, and which lanes count, with the cells batched as entromatch does it."""
    lanes = LANES if posterior.tracked else 1
    cells = sorted(posterior.rows, key=lambda rows: np.flatnonzero(rows.any(axis=1)).tolist())
    batches = [cells[first : first + lanes] for first in range(0, len(cells), lanes)]
    rows = [np.stack([batch[lane % len(batch)] for lane in range(lanes)], axis=-1) for batch in batches]
    return np.array(rows), np.array([np.arange(lanes) < len(batch) for batch in batches], dtype=float)


def likelihood(workload: Workload, rtol: float, reference: Json, budget: Budget) -> Json:
    """Should the floor not take entromatch's steps, it gets the loosest tolerance that is accurate enough for it."""
    posterior = Posterior(own.exported("posterior", workload.name))
    rows, counted = in_lanes(posterior)
    sizes: dict[str, object] = dict(zip(("BATCHES", "TIMES", "WIDTH", "LANES"), rows.shape, strict=True))
    sizes |= {"SIZE": posterior.size * counted.shape[1], "STATES": posterior.means, "TRACKED": int(posterior.tracked)}
    inputs = {"initial": "p", "slope": "yp", "observe": "ypd"}
    functions = [getattr(posterior, name).c(name, letters) for name, letters in inputs.items()]
    repeated = build("floor_likelihood.c", sizes, functions).repeated
    repeated.restype, repeated.argtypes = ctypes.c_double, [ctypes.c_int, ctypes.c_double, *[DOUBLES] * 4]

    def loglik(point: Array, tolerance: float, repeats: int = 1) -> float:
        return float(repeated(repeats, tolerance, point, posterior.times, rows, counted)) + posterior.log_jacobian

    def distance(tolerance: float, logliks: list[list[float]]) -> float:
        pairs = zip(np.array(reference["points"]), logliks, strict=True)
        return max(abs(loglik(point, tolerance) - row[0]) for point, row in pairs)

    difference = distance(rtol, own.probe("loglik", workload.name, reference["points"], [rtol])[0])
    own_rtol = rtol
    if difference > ROUNDING:
        accurate = [tolerance for tolerance in TOLERANCES if distance(tolerance, reference["logliks"]) <= BOUND]
        if not accurate:
            raise ArithmeticError("the floor's log-likelihood is not entromatch's")
        rtol = accurate[0]
    turns = own.in_turns(lambda: loglik(posterior.values, rtol, REPEATS), budget, "value", workload.name, own_rtol)
    return {
        "value": turns["seconds"] / REPEATS,
        "ratio": turns["ratio"] * REPEATS,
        "rtol": rtol,
        "difference": difference,
        "same_steps": difference <= ROUNDING,
    }


def paths(method: str, job: Json, budget: Budget) -> Json:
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
    functions = [StraightLine(**job[name]).c(name, "y") for name in ("drift", "rates")]
    simulate = build("floor_paths.c", constants, arrays + functions).simulate
    simulate.restype, simulate.argtypes = ctypes.c_long, [DOUBLES]
    sums = np.zeros((job["end"], 2, size))
    work = simulate(sums)
    means, squares = sums[-1] / job["paths"]
    fairness.require_same_means(job, means, squares - means**2)
    return own.in_turns(lambda: simulate(sums), budget, "paths", method) | {"work": work}
