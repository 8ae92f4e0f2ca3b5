"""Particle marginal Metropolis-Hastings, on a bootstrap filter in C."""

import ctypes
import functools
import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from . import floor, metropolis
from .equations import Array
from .plan import Json
from .textbook import PROBLEMS

#: Of the log-likelihood. Doucet, Pitt, Deligiannidis and Kohn (2015) advise an sd from 1 to 1.7.
VARIANCE = 1.5
ACCEPTANCE = 0.13


@dataclass(frozen=True)
class JumpModel:
    """The formulas are C, in the state y, the parameters p and the measurement d."""

    start: list[str]
    rates: list[str]
    changes: list[list[int]]
    measure: str
    #: Of the priors, which are log-uniform.
    bounds: list[tuple[float, float]]
    #: Whether the last prior is uniform instead.
    ends_in_a_share: bool = True
    after_row: str = ""


MODELS = {
    "prey-only": JumpModel(
        ["poisson(50)", "poisson(100)"],
        ["p[0] * y[0]", "p[1] * y[0] * y[1]", "p[2] * y[1]"],
        [[1, 0], [-1, 1], [0, -1]],
        "log_normal(d, y[0], 10)",
        [(0.01, 7.4), (1e-4, 0.1), (0.01, 7.4)],
        ends_in_a_share=False,
    ),
    "one-index-case": JumpModel(
        ["762", "1", "0"],
        ["p[0] * (1. / 763) * y[0] * y[1]", "p[1] * y[1]", "p[2] * y[2]"],
        [[-1, 1, 0], [0, -1, 1], [0, 0, -1]],
        "log_negbinomial(d, p[3] * y[2] + 1e-6, 20)",
        [(0.5, 10), (0.2, 10), (0.1, 2), (0.3, 1)],
    ),
    "weekly-cases": JumpModel(
        ["22040", "1", "0"],
        ["p[0] * (1. / 38000) * y[0] * y[1]", "2 * y[1]"],
        [[-1, 1, 0], [0, -1, 1]],
        "log_negbinomial(d, p[1] * y[2] + 1e-6, 10)",
        [(1, 20), (0.01, 1)],
        after_row="y[2] = 0",
    ),
}


@functools.cache
def compiled(name: str) -> ctypes.CDLL:
    model = MODELS[name]
    constants: dict[str, object] = {"STATES": len(model.start), "REACTIONS": len(model.rates)}
    constants |= {"START": "{" + ", ".join(model.start) + "}", "RATES": "{" + ", ".join(model.rates) + "}"}
    constants |= {"MEASURE": model.measure, "AFTER_ROW": model.after_row}
    changes = str(model.changes).replace("[", "{").replace("]", "}")
    library = floor.build("floor_filter.c", constants, [f"static const double CHANGES[][STATES] = {changes};\n"])
    library.loglik.restype = ctypes.c_double
    library.loglik.argtypes = [ctypes.c_int, floor.DOUBLES, ctypes.c_int, floor.DOUBLES, floor.DOUBLES]
    return library


def estimator(name: str, particles: int) -> Callable[[Array], float]:
    times, values = PROBLEMS[name].series()
    return lambda point: float(compiled(name).loglik(particles, point, len(times), times, values))


def target(name: str, particles: int, chain: int) -> Callable[[Array], float]:
    model, loglik = MODELS[name], estimator(name, particles)
    lower, upper = np.log(model.bounds).T
    compiled(name).seed(2 + chain)
    return lambda u: (
        loglik(np.exp(u)) + model.ends_in_a_share * u[-1] if np.all((lower < u) & (u < upper)) else -math.inf
    )


def tune(request: Json) -> Json:
    """The number of particles, at the posterior's median."""
    centre, particles = np.median(request["pilot"], axis=0), 16
    while True:
        loglik = estimator(request["problem"], particles)
        variance = np.var([loglik(centre) for _ in range(60)])
        if variance <= VARIANCE:
            return {"particles": particles}
        particles = math.ceil(particles * (2 if not variance < 3 * VARIANCE else 1.3))


def sample(request: Json) -> Json:
    compiled(request["problem"])
    particles = request["setting"]["particles"]
    return metropolis.sample(functools.partial(target, request["problem"], particles), request, ACCEPTANCE)
