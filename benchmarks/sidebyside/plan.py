"""What is measured, for how long, and where things are kept."""

import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

Json = dict[str, Any]

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
REFERENCE = ROOT / "../shared/reference"
#: Installed peers, and the solver settings found best for each. They outlast a run.
TOOLS = Path(os.environ.get("BENCHMARK_TOOLS", ROOT / "target/benchmarks/tools")).resolve()

THREADS = 2
CHAINS = 4
STARTS = 20
#: How far a log-likelihood may lie from the tight solve's, at each of some posterior draws.
BOUND = 0.01
POINTS = 8
TIGHT = 1e-11
TOLERANCES = [float(f"{digit}e-{power}") for power in range(2, 10) for digit in (3, 1)][1:]


@dataclass(frozen=True)
class Workload:
    """A data set of shared/reference, and the warm-up that peers get on it."""

    name: str
    model: str
    title: str
    warmup: int
    #: Whether the metric is learnt, or stays the Laplace approximation's while the step size is tuned.
    learn_metric: bool

    def files(self) -> list[str]:
        return [str(REFERENCE / f"models/{self.model}.em"), str(REFERENCE / f"data/{self.name}.csv")]


WORKLOADS = {
    workload.name: workload
    for workload in [
        Workload("repressilator-snapshot", "repressilator", "repressilator snapshots", 75, False),
        Workload("van-der-pol-snapshot", "van-der-pol", "van der Pol snapshots", 75, False),
        Workload("gene-expression-snapshot", "gene-expression", "gene expression snapshots", 500, True),
        Workload("repressilator-tracked", "repressilator", "repressilator tracks", 75, False),
        Workload("lynx-hare", "lynx-hare", "lynx-hare", 75, False),
    ]
}


@dataclass(frozen=True)
class Budget:
    """Draws of each chain, and seconds: a peer's sampling, its search, and the warming and timing of a small job."""

    draws: int
    sampling: float
    search: float
    warming: float
    timing: float


#: The workloads on which `em` is set against `lna` and against paths.
NOISY = ["repressilator-snapshot", "van-der-pol-snapshot"]

FULL = Budget(draws=1000, sampling=60, search=8, warming=4.5, timing=1.5)
TRIAL = Budget(draws=100, sampling=6, search=1, warming=0.2, timing=0.2)
