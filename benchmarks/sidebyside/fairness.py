"""What all tools share: the timing loop, and the test that their paths agree."""

import time
from collections.abc import Callable

import numpy as np

from .plan import Array, Json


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


def require_same_means(job: Json, means: Array, variances: Array) -> None:
    """Two samples of paths must agree at the end, within five standard errors."""
    error = np.sqrt((variances + job["finalVariance"]) / job["paths"])
    ratios = variances / job["finalVariance"]
    if not (np.all(np.abs(means - job["finalMean"]) <= 5 * error) and np.all(np.abs(np.log(ratios)) < 0.5)):
        raise ArithmeticError(f"the paths end at {means} with variances {variances}, unlike entromatch's")
