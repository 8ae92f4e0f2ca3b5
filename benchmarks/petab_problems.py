#!/usr/bin/env python3
"""Checks and times entromatch on published PEtab problems.

    benchmarks/petab_problems.py gradients   the adjoint against central differences
    benchmarks/petab_problems.py boehm       the Boehm problem from random starts, beside pyPESTO with AMICI

The peer needs `pip install pypesto amici petab fides swig` and a C++ compiler. Everything runs on one thread.
"""

import argparse
import csv
import json
import math
import os
import random
import resource
import subprocess
import tempfile
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
PROBLEMS = ["Boehm_JProteomeRes2014", "Elowitz_Nature2000", "Brannmark_JBC2010", "Bachmann_MSB2011"]
BOEHM_OPTIMUM = -138.222
STEP = 1e-5


def entromatch(*args: str) -> str:
    return subprocess.run([str(ROOT / "entromatch"), *args], check=True, capture_output=True, text=True).stdout


def cpu_seconds() -> float:
    usages = [resource.getrusage(who) for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)]
    return sum(usage.ru_utime + usage.ru_stime for usage in usages)


def loglik(problem: Path, values: dict[str, float], *flags: str) -> dict[str, Any]:
    settings = [f"--set={name}={value!r}" for name, value in values.items()]
    result: dict[str, Any] = json.loads(entromatch("loglik", str(problem), "--rtol=1e-10", *settings, *flags))
    return result


def gradient_error(problem: Path, rng: random.Random) -> float:
    """The relative error of one directional derivative, a little off the optimum, where the gradient is not zero."""
    with next(problem.parent.glob("parameters*.tsv")).open() as table:
        rows = [row for row in csv.DictReader(table, delimiter="\t") if row["estimate"] == "1"]
    point = {row["parameterId"]: float(row["nominalValue"]) * math.exp(rng.gauss(0, 0.1)) for row in rows}
    direction = {name: value * rng.gauss(0, 1) for name, value in point.items()}
    gradient = loglik(problem, point, "--gradient")["gradient"]
    adjoint = sum(gradient[name] * direction[name] for name in point)
    above, below = (
        loglik(problem, {name: point[name] + step * direction[name] for name in point})["loglik"]
        for step in (STEP, -STEP)
    )
    return float(abs(adjoint / ((above - below) / (2 * STEP)) - 1))


def report(tool: str, best: float, hits: int, starts: int, seconds: float) -> None:
    print(f"{tool}: best {best:.3f}, reached by {hits} of {starts} starts, {seconds:.0f} s of CPU", flush=True)


def time_entromatch(problem: Path, starts: int, seed: int, scratch: Path) -> None:
    entromatch("--version")
    begin = cpu_seconds()
    flags = ["--objective=likelihood", "--sampler=none", "--random-starts", "--threads=1"]
    entromatch("fit", str(problem), *flags, f"--starts={starts}", f"--seed={seed}", f"--out={scratch / 'run'}")
    run = json.loads((scratch / "run/run.json").read_text())
    hits = run["optima"][0]["starts"] if run["best_loglik"] > BOEHM_OPTIMUM - 0.01 else 0
    report("entromatch", run["best_loglik"], hits, starts, cpu_seconds() - begin)


def time_peer(problem: Path, starts: int, seed: int, scratch: Path) -> None:
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
    try:
        import numpy
        import pypesto.optimize
        import pypesto.petab
    except ImportError as missing:
        print(f"pyPESTO with AMICI: missing ({missing})")
        return
    begin = cpu_seconds()
    importer = pypesto.petab.PetabImporter.from_yaml(str(problem), output_folder=str(scratch / "compiled_model"))
    peer = importer.create_problem(verbose=False)
    compiled = cpu_seconds()
    numpy.random.seed(seed)
    optimizer = pypesto.optimize.FidesOptimizer(verbose=0)
    result = pypesto.optimize.minimize(peer, optimizer, n_starts=starts, progress_bar=False)
    ends = [-value for value in result.optimize_result.fval]
    hits = sum(end > BOEHM_OPTIMUM - 0.1 for end in ends)
    report("pyPESTO with AMICI and fides", max(ends), hits, starts, cpu_seconds() - compiled)
    print(f"  after {compiled - begin:.0f} s of CPU to compile the model")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("task", choices=["gradients", "boehm"])
    parser.add_argument("--problems", type=Path, default=ROOT / "../shared/public/petab", help="a folder for each")
    parser.add_argument("--starts", type=int, default=100)
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    problems = [(args.problems / name / f"{name}.yaml").resolve() for name in PROBLEMS]
    if args.task == "gradients":
        rng = random.Random(args.seed)
        for problem in problems:
            print(f"{problem.stem}: {max(gradient_error(problem, rng) for _ in range(2)):.1e}", flush=True)
        return
    with tempfile.TemporaryDirectory() as scratch:
        time_entromatch(problems[0], args.starts, args.seed, Path(scratch))
        time_peer(problems[0], args.starts, args.seed, Path(scratch))


if __name__ == "__main__":
    main()
