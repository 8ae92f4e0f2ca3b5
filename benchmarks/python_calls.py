"""Times the installed Python package: the overhead of a call, and a second small fit. With JPype, its calls too."""

import time
import timeit
from collections.abc import Callable
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import pandas as pd

import entromatch

MODEL = "param k = 1 ~ normal(0, 10)\nstate x = k\nobserve y ~ normal(x, 1)"
FRAME = pd.DataFrame({"time": [1, 2, 3, 4], "y": [1.2, 0.4, 2.1, 1.0]})


def microseconds(call: Callable[[], object]) -> float:
    """The mean over the best of some batches."""
    return min(timeit.repeat(call, number=2000, repeat=15)) / 2000 * 1e6


def through_jpype() -> Callable[[], object]:
    """The same likelihood in a JVM inside this process."""
    jpype = import_module("jpype")
    jpype.startJVM(classpath=[str(Path(entromatch.__file__).with_name("entromatch.jar"))])
    java = jpype.JPackage("org").entromatch
    model = java.forward.Model.parse(MODEL, "model.em")
    columns = java.datasets.Columns()
    for name, values in FRAME.items():
        columns = columns.with_(name, jpype.JDouble[:](values.to_numpy(dtype=float)))
    problem = java.inference.Problem.of(model, columns.read(model, java.datasets.ReadOptions()))
    likelihood = problem.logLikelihood(java.common.Solver.of(java.common.Method.EM), 1)
    point = np.array([2.0])
    return lambda: likelihood.at(point)


def main() -> None:
    """The model is so small that a call is nearly all overhead."""
    for name in ("first", "second"):
        start = time.perf_counter()
        entromatch.fit(MODEL, FRAME)
        print(f"{name} fit: {time.perf_counter() - start:.2f} s")
    problem = entromatch.Problem(MODEL, FRAME)
    print(f"loglik of an array: {microseconds(lambda: problem.loglik(problem.values)):.0f} us")
    print(f"gradient of a dict: {microseconds(lambda: problem.gradient({'k': 2.0})):.0f} us")
    if find_spec("jpype"):
        print(f"loglik through JPype: {microseconds(through_jpype()):.0f} us")


if __name__ == "__main__":
    main()
