"""What all tools share: the test of equal accuracy, the timing loop, the Laplace start and the chains' record."""

import math
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from .equations import Array, Posterior
from .plan import BOUND, THREADS, TOLERANCES, Json

#: The log posterior of the parameters' logarithms, and its gradient.
Density = Callable[[Array], tuple[float, Array]]


def one_round(call: Callable[[], object], seconds: float) -> float:
    """The CPU seconds of a call, over a round of about this length."""
    start, calls = time.process_time(), 0
    while calls == 0 or time.process_time() - start < seconds:
        call()
        calls += 1
    return (time.process_time() - start) / calls


def seconds_per_call(call: Callable[[], object], seconds: float) -> float:
    """The median of five rounds."""
    call()
    return float(np.median([one_round(call, seconds / 5) for _ in range(5)]))


def disagreement(density: Density, posterior: Posterior, reference: Json) -> tuple[float, float]:
    """The greatest error of the log-likelihood at the reference points, and of its gradient relative to its length.

    It stops at the first point beyond the bound.
    """
    errors = []
    for point, (loglik, *gradient) in zip(np.array(reference["points"]), reference["logliks"], strict=True):
        value, slope = density(np.log(point))
        prior, prior_slope = posterior.log_prior(np.log(point))
        wanted = np.array(gradient) * point
        errors.append([abs(value - prior - loglik), np.linalg.norm(slope - prior_slope - wanted) / math.hypot(*wanted)])
        if not errors[-1][0] <= BOUND:
            break
    value_error, gradient_error = np.nan_to_num(errors, nan=math.inf).max(axis=0)
    return float(value_error), float(gradient_error)


def tune(
    density_of: Callable[[str, float, float], Density], solvers: Iterable[str], posterior: Posterior, reference: Json
) -> Json:
    """Shows that a peer's likelihood is entromatch's, and finds its cheapest setting that stays within the bound."""
    tried: list[Json] = []
    for solver in solvers:
        for absolute in (1, 0.01):
            for rtol in TOLERANCES:
                density = density_of(solver, rtol, absolute * rtol)
                if disagreement(density, posterior, reference)[0] <= BOUND:
                    seconds = gradient_seconds(density, posterior, 0.3)
                    tried.append({"solver": solver, "rtol": rtol, "atol": absolute * rtol, "seconds": seconds})
                    break
    if not tried:
        raise ArithmeticError("no setting gives entromatch's log-likelihood")
    best = min(tried, key=lambda setting: setting["seconds"])
    value_error, gradient_error = disagreement(density_of(best["solver"], 1e-10, 1e-10), posterior, reference)
    if value_error > 1e-4 or gradient_error > 1e-4:
        raise ArithmeticError(f"tight solves differ: by {value_error:.1e}, and {gradient_error:.1e} of the gradient")
    return {**best, "tight_error": value_error, "tight_gradient_error": gradient_error, "tried": tried}


def gradient_seconds(density: Density, posterior: Posterior, seconds: float) -> float:
    position = np.log(posterior.values)
    return seconds_per_call(lambda: density(position), seconds)


def checked_gradient(density: Density, posterior: Posterior, request: Json) -> Json:
    error = disagreement(density, posterior, request["reference"])[0]
    if error > BOUND:
        raise ArithmeticError(f"the log-likelihood is off by {error:.1e}")
    return {"error": error, "gradient_seconds": gradient_seconds(density, posterior, request["budget"]["timing"])}


def laplace(density: Density, posterior: Posterior) -> tuple[Array, Array]:
    """The mode nearest the model's values, and a root of the covariance there. Peers sample z in mode + root z."""
    from scipy.optimize import minimize

    def root_at(centre: Array, steps: Array) -> Array:
        slopes = [density(centre - step)[1] - density(centre + step)[1] for step in steps.T]
        curvature = np.array(slopes) @ steps / 2
        sizes, axes = np.linalg.eigh((curvature + curvature.T) / 2)
        return np.asarray(steps @ axes / np.sqrt(np.abs(sizes)))

    def cost(z: Array) -> tuple[float, Array]:
        value, slope = density(start + root @ z)
        return -value, -root.T @ slope

    start = np.log(posterior.values)
    root = root_at(start, 1e-3 * np.eye(len(start)))
    mode = start + root @ minimize(cost, np.zeros(len(start)), jac=True, method="BFGS", options={"gtol": 0.02}).x
    return mode, root_at(mode, 0.02 * root)


@dataclass(frozen=True)
class Chain:
    """By iteration, warm-up included: the position z, the seconds since the chain began, and the gradients used."""

    positions: Array
    seconds: Array
    gradients: Array


def record(chains: list[Chain], mode: Array, root: Array, warmup: int, began: float) -> Json:
    """The draws that every chain reached, as parameters, and what they cost."""
    finished = time.time()
    length = min(len(chain.positions) for chain in chains)
    kept = [chain.seconds[length - 1] - chain.seconds[warmup - 1] for chain in chains if length > warmup]
    return {
        "draws": [np.exp(mode + chain.positions[warmup:length] @ root.T).tolist() for chain in chains],
        "finished": finished,
        "sampling_seconds": finished - began,
        "seconds_after_warmup": sum(kept) / THREADS,
        "gradients": int(sum(chain.gradients.sum() for chain in chains)),
    }


def require_same_means(job: Json, means: Array, variances: Array) -> None:
    """Two samples of paths must agree at the end, within five standard errors."""
    error = np.sqrt((variances + job["finalVariance"]) / job["paths"])
    ratios = variances / job["finalVariance"]
    if not (np.all(np.abs(means - job["finalMean"]) <= 5 * error) and np.all(np.abs(np.log(ratios)) < 0.5)):
        raise ArithmeticError(f"the paths end at {means} with variances {variances}, unlike entromatch's")
