"""The problems on which the default fit is timed, and that fit."""

import json
import statistics
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from . import own
from .equations import Array
from .plan import REFERENCE, THREADS, Json

PUBLIC = REFERENCE.parent / "public"
#: A fit that is quicker than this is repeated, and its median taken.
QUICK = 20


@dataclass(frozen=True)
class Problem:
    name: str
    data: Path
    peer: str
    #: The columns of the time and the measurement.
    columns: tuple[str, str] = ("time", "mrna")
    #: The reference posterior, among those of shared/reference.
    case: str = ""

    def files(self) -> list[str]:
        return [str(REFERENCE / f"models/{self.name}.em"), str(self.data)]

    def flags(self) -> list[str]:
        return [f"--column=time={self.columns[0]}"] if self.columns[0] in ("day", "week") else []

    def series(self) -> tuple[Array, Array]:
        import pandas as pd

        table = pd.read_csv(self.data, sep="," if self.data.suffix == ".csv" else " ", comment="#")
        times, values = (np.array(table[name], dtype=float) for name in self.columns)
        return times, values

    def histograms(self, counts: int) -> tuple[Array, Array]:
        """The distinct times, and at each the number of cells with each count."""
        times, values = self.series()
        distinct = np.unique(times)
        cells = [np.bincount(values[times == time].astype(int), minlength=counts) for time in distinct]
        return distinct, np.array(cells, dtype=float)


PROBLEMS = {
    problem.name: problem
    for problem in [
        Problem("prey-only", PUBLIC / "textbook/LVpreyNoise10.csv", "pmmh", ("time", "x1"), "prey-only"),
        Problem("one-index-case", PUBLIC / "textbook/bsflu_data.txt", "pmmh", ("day", "B"), "one-index-case"),
        Problem("weekly-cases", PUBLIC / "textbook/consett.csv", "pmmh", ("week", "cases"), "weekly-cases"),
        Problem("two-peaks", REFERENCE / "data/two-peaks.csv", "scipy", case="two-peaks"),
        Problem("switched-on", REFERENCE / "data/switched-on.csv", "scipy", case="course"),
        Problem("dusp1", PUBLIC / "single-cell/DUSP1_Dex_100nM_Rep1_Rep2.csv", "scipy", ("time", "RNA_nuc")),
        Problem("theophylline", PUBLIC / "textbook/theo_sd.csv", "numpyro", ("TIME", "DV"), "theophylline"),
    ]
}

#: Those that rest on the particle filter.
FILTERED = [name for name, problem in PROBLEMS.items() if problem.peer == "pmmh"]

#: Problems whose Gaussian posterior is right, so that all that the default fit adds is overhead.
ACCURATE = {name: Problem(name, REFERENCE / f"data/{name}.csv", "") for name in ("lynx-hare", "fast-exchange")}


def require_reference(problem: Problem, names: list[str], draws: Array) -> None:
    for file in ("tracks.json", "snapshots.json", "process.json"):
        for case in json.loads((REFERENCE / file).read_text()):
            if case["name"].endswith(f"/fit-{problem.case}"):
                for name, quantiles in case["expect"]["cells"]["values"].items():
                    for key, (wanted, tolerance) in quantiles.items():
                        found = np.percentile(draws[:, :, names.index(name)], float(key[1:]))
                        if abs(found - wanted) > tolerance:
                            raise ArithmeticError(f"{key} of {name} is {found}, and the reference's {wanted}")


def fit(problem: Problem, *flags: str) -> Json:
    """The whole process, with no flag but those that say which column is the time."""
    seconds: list[float] = []
    with tempfile.TemporaryDirectory() as scratch:
        where = [f"--out={scratch}", "--overwrite", f"--threads={THREADS}"]
        while not seconds or (len(seconds) < 3 and seconds[0] < QUICK):
            seconds.append(own.timed("fit", *problem.files(), *problem.flags(), *where, *flags))
        run, draws = json.loads(Path(scratch, "run.json").read_text()), own.draws_in(Path(scratch))
        names = Path(scratch, "draws.csv").read_text().partition("\n")[0].split(",")[2:]
    require_reference(problem, names, draws)
    facts = {key: run[key] for key in ("verdict", "likelihood", "best_loglik", "timings")}
    return facts | {"seconds": statistics.median(seconds), "draws": draws.tolist()}


def overhead(problem: Problem) -> Json:
    default, plain = fit(problem), fit(problem, "--correct=off", "--no-report")
    return {"verdict": default["verdict"], "seconds": default["seconds"], "plain_seconds": plain["seconds"]}
