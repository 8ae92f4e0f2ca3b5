"""The master equation of promoters and their mRNA in SciPy, on a box, under adaptive Metropolis."""

import functools
import math
from collections.abc import Callable

import numpy as np
from scipy import integrate, linalg

from . import fairness, metropolis
from .plan import BOUND, Array, Json
from .series import histograms, series

ACCEPTANCE = 0.25
#: The means and sds of the parameters' logarithms.
PRIORS = {
    "two-peaks": ([0, 1, 3.5], [1.5, 1.5, 1]),
    "switched-on": ([0, 1, 3.5, -1], [1.5, 1.5, 1, 1]),
    "dusp1": (np.log([0.002, 0.1, 10, 0.01, 30, 0.03, 0.1]).tolist(), [2] * 7),
}
SOLVERS = {"two-peaks": ["banded"], "switched-on": ["expm", "vode"], "dusp1": ["vode"]}


class Box:
    """The states of some gene copies and their mRNA, numbered so that the generator is banded."""

    def __init__(self, copies: int, counts: int):
        self.width, self.size = copies + 1, (copies + 1) * counts
        count, active = np.divmod(np.arange(self.size), self.width)
        moves = [(1, copies - active), (-1, active), (self.width, active * (count < counts - 1)), (-self.width, count)]
        #: By rate constant, the generator in LAPACK's band storage.
        self.parts = np.zeros((len(moves), 2 * self.width + 1, self.size))
        for part, (step, rate) in zip(self.parts, moves, strict=True):
            part[self.width + step], part[self.width] = rate, -rate

    def generator(self, rates: Array) -> Array:
        return np.asarray(np.tensordot(rates, self.parts, 1))

    def dense(self, bands: Array) -> Array:
        return np.asarray(sum(np.diag(band[max(0, k) : self.size + min(0, k)], k) for k, band in self.diagonals(bands)))

    def diagonals(self, bands: Array) -> list[tuple[int, Array]]:
        return [(self.width - row, band) for row, band in enumerate(bands)]

    def times(self, bands: Array, p: Array) -> Array:
        return np.asarray(linalg.blas.dgbmv(self.size, self.size, self.width, self.width, 1, bands, p))

    def stationary(self, bands: Array) -> Array:
        """By one step of inverse iteration."""
        shifted = -bands
        shifted[self.width] += 1e-11
        p = linalg.solve_banded((self.width, self.width), shifted, np.ones(self.size), check_finite=False)
        return np.asarray(p / p.sum())

    def followed(self, bands_at: Callable[[float], Array], p: Array, times: Array, rtol: float) -> list[Array]:
        solver = integrate.ode(lambda t, y: self.times(bands_at(t), y), lambda t, _: bands_at(t))
        options = {"lband": self.width, "uband": self.width, "nsteps": 100_000}
        solver.set_integrator("vode", method="bdf", rtol=rtol, atol=1e-5 * rtol, **options).set_initial_value(p, 0)
        return [p if time == 0 else solver.integrate(time).copy() for time in times]


def likelihood(name: str, solver: str, counts: int, rtol: float) -> Callable[[Array], float]:
    times, cells = histograms(name, counts)
    box = Box(2 if name == "dusp1" else 1, counts)
    silent = np.eye(1, box.size)[0]

    def distributions(p: Array) -> list[Array]:
        if name == "two-peaks":
            return [box.stationary(box.generator(np.append(p, 1)))]
        bands = np.asfortranarray(box.generator(p[:4]))
        if name == "dusp1":
            induced = np.asfortranarray(p[0] * p[4] * box.parts[0])
            return box.followed(
                lambda t: bands - math.exp(-p[5] * t) * math.expm1(-p[6] * t) * induced,
                box.stationary(bands),
                times,
                rtol,
            )
        if solver == "vode":
            return box.followed(lambda _: bands, silent, times, rtol)
        # The times are whole numbers, so one exponential serves them all.
        step, course = linalg.expm(box.dense(bands)), [silent]
        for _ in range(int(times[-1])):
            course.append(step @ course[-1])
        return [course[int(time)] for time in times]

    def loglik(p: Array) -> float:
        by_count = np.reshape(distributions(p), (len(times), counts, -1)).sum(axis=2)
        return float(np.sum(cells * np.log(np.maximum(by_count, 1e-300))))

    return loglik


def tune(request: Json) -> Json:
    """The quickest solver, box and tolerance that stay within the bound at some posterior draws."""
    name, points = request["problem"], np.array(request["pilot"])[:: len(request["pilot"]) // 3]
    largest = int(series(name)[1].max())
    tight = likelihood(name, SOLVERS[name][0], 2 * largest, 1e-9)
    wanted = np.array([tight(point) for point in points])
    tried: list[Json] = []
    for solver in SOLVERS[name]:
        for rtol in (1e-4, 1e-5, 1e-6, 1e-7):
            for counts in (round(share * largest) + 1 for share in (1.05, 1.15, 1.3, 1.5)):
                loglik = likelihood(name, solver, counts, rtol)
                if np.max(np.abs([loglik(point) for point in points] - wanted)) <= BOUND:
                    seconds = fairness.seconds_per_call(functools.partial(loglik, points[0]), 0.2)
                    tried.append({"solver": solver, "counts": counts, "rtol": rtol, "seconds": seconds})
                    break
    best = min(tried, key=lambda setting: setting["seconds"])
    if not -20 < wanted.max() - request["best_loglik"] < 0.5:
        raise ArithmeticError(f"the log-likelihood is {wanted}, and entromatch's best {request['best_loglik']}")
    return best


def target(name: str, setting: Json, chain: int) -> Callable[[Array], float]:
    loglik = likelihood(name, setting["solver"], setting["counts"], setting["rtol"])
    means, sds = np.array(PRIORS[name])
    return lambda u: loglik(np.exp(u)) - 0.5 * float(np.sum(((u - means) / sds) ** 2))


def sample(request: Json) -> Json:
    return metropolis.sample(functools.partial(target, request["problem"], request["setting"]), request, ACCEPTANCE)
