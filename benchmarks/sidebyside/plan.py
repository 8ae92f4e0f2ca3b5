"""Where things are kept, and how long and how closely they are measured."""

import os
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Json = dict[str, Any]
Array = NDArray[np.float64]
Word = str | Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
SHARED = ROOT.parent / "shared"
MODELS, DATA, PUBLIC = SHARED / "reference/models", SHARED / "reference/data", SHARED / "public"
EXAMPLES = ROOT / "datasets/examples"
WORK = ROOT / "target/benchmarks"
#: Installed peers, which outlast a run.
TOOLS = Path(os.environ.get("BENCHMARK_TOOLS", WORK / "tools")).resolve()

THREADS = 2
WANTED_ESS = 400
#: How far a peer's log-likelihood may lie from a tight solve's.
BOUND = 0.01
#: The seconds of a peer's chains, and of the warming and the timing of a small job.
SAMPLING, WARMING, TIMING = 45, 6, 1.5
