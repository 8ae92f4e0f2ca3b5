"""Adaptive Metropolis on the logarithms, for the peers that have a likelihood and no sampler.

It is given what it would otherwise have to find: starts within the posterior, and the posterior's covariance.
"""

import multiprocessing
import time
from collections.abc import Callable
from functools import partial

import numpy as np

from .plan import SAMPLING, THREADS, Array, Json

#: Makes one chain's log posterior of the parameters' logarithms, from the chain's number.
Target = Callable[[int], Callable[[Array], float]]
#: Enough for a good estimate of the ESS.
MAX_DRAWS = 20_000


def chain(target: Target, pilot: Array, acceptance: float, seconds: float, number: int) -> tuple[Array, float]:
    """The draws, and the seconds that each took."""
    density, random = target(number), np.random.default_rng(number)
    root, scale = np.linalg.cholesky(np.cov(pilot.T)), 2.38 / np.sqrt(pilot.shape[1])
    began, position = time.perf_counter(), pilot[random.integers(len(pilot))]
    value, draws = density(position), [position]
    while time.perf_counter() - began < seconds and len(draws) < MAX_DRAWS:
        proposal = position + scale * root @ random.standard_normal(len(position))
        proposed = density(proposal)
        accepted = proposed - value > -random.exponential()
        if accepted:
            position, value = proposal, proposed
        scale *= np.exp((accepted - acceptance) / (50 + len(draws)))
        draws.append(position)
    return np.array(draws), (time.perf_counter() - began) / len(draws)


def sample(target: Target, request: Json, acceptance: float) -> Json:
    """A chain on each core, whose step is tuned towards this rate of acceptance."""
    work = partial(chain, target, np.log(request["pilot"]), acceptance, SAMPLING)
    with multiprocessing.get_context("fork").Pool(THREADS) as pool:
        chains = pool.map(work, range(THREADS))
    kept = min(len(draws) for draws, _ in chains)
    return {
        "draws": [np.exp(draws[:kept]).tolist() for draws, _ in chains],
        "cpu_seconds": kept * sum(each for _, each in chains),
    }
