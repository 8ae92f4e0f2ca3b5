"""How often 90 % intervals hold the truth, by study and by verdict. Prints the tables of docs/algorithms/accuracy.md.

usage: python3 benchmarks/intervals.py [STUDY ...]

Results are kept in target/benchmarks/coverage, and a study that was interrupted goes on.
"""

import csv
import statistics
import subprocess
import sys
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent
RESULTS = ROOT / "target/benchmarks/coverage"
DEFAULT, PLAIN = "em-corrected", "em"


class Study(NamedTuple):
    """A model of benchmarks/coverage, and the experiment that is simulated."""

    data: str
    times: tuple[float, ...]
    cells: int
    design: str
    fits: int


STUDIES = {
    "births": Study("snapshots of 20 cells at 4 times", (0.5, 1, 2, 4), 20, "snapshot", 240),
    "promoter": Study("200 cells at rest", (0,), 200, "snapshot", 200),
    "outbreak": Study("one track of 12 counts", tuple(range(1, 13)), 1, "tracked", 120),
    "bursts": Study("the mean and sd of 30 skewed counts", (0,), 30, "moments", 300),
    "skewed-well": Study("the means and sds of 500 cells at 4 times", (0.5, 1, 2, 3), 500, "moments", 200),
}


class Fit(NamedTuple):
    """The share of one fit's intervals that held the truth. A fit that failed holds none."""

    method: str
    verdict: str
    covered: float


def design(name: str, study: Study) -> list[str]:
    if study.design != "moments":
        flags = [f"--times={','.join(map(str, study.times))}", f"--cells={study.cells}"]
        return flags + ["--tracked"] * (study.design == "tracked")
    like = RESULTS / f"{name}.csv"
    like.write_text("time,n,y.mean,y.sd\n" + "".join(f"{time},{study.cells},1,1\n" for time in study.times))
    return [f"--like={like}"]


def run(name: str) -> list[Fit]:
    study, out = STUDIES[name], RESULTS / name
    command = [ROOT / "entromatch", "benchmark", ROOT / f"benchmarks/coverage/{name}.em", *design(name, study)]
    flags = ["--calibrate", f"--methods={PLAIN},{DEFAULT}", f"--replicates={study.fits}", f"--out={out}", "--resume"]
    subprocess.run([*map(str, command), *flags], check=True, stdout=sys.stderr)
    held: dict[tuple[str, str, str], list[bool]] = defaultdict(list)
    with (out / "replicates.csv").open(newline="", encoding="utf-8") as file:
        for row in csv.DictReader(file):
            holds = bool(row["q5"]) and float(row["q5"]) <= float(row["truth"]) <= float(row["q95"])
            held[row["replicate"], row["method"], row["verdict"] or "failed"].append(holds)
    return [Fit(method, verdict, statistics.mean(each)) for (_, method, verdict), each in held.items()]


def coverage(fits: list[Fit]) -> str:
    """With its standard error over fits, since the intervals of one fit miss together."""
    shares = [fit.covered for fit in fits]
    error = f" ± {statistics.stdev(shares) / len(shares) ** 0.5:.3f}" if len(shares) > 1 else ""
    return f"{statistics.mean(shares):.3f}{error}"


def by_verdict(fits: list[Fit]) -> dict[str, list[Fit]]:
    defaults = [fit for fit in fits if fit.method == DEFAULT]
    verdicts = sorted({fit.verdict for fit in defaults})
    return {verdict: [fit for fit in defaults if fit.verdict == verdict] for verdict in verdicts}


def main() -> None:
    RESULTS.mkdir(parents=True, exist_ok=True)
    results = {name: run(name) for name in sys.argv[1:] or STUDIES}
    print("| verdict | fits | coverage |\n|---|---|---|")
    for verdict, fits in by_verdict([fit for each in results.values() for fit in each]).items():
        print(f"| `{verdict}` | {len(fits)} | {coverage(fits)} |")
    print("\n| model | data | verdicts | default fit | `--correct off` |\n|---|---|---|---|---|")
    for name, fits in results.items():
        verdicts = ", ".join(f"{len(each)} `{verdict}`" for verdict, each in by_verdict(fits).items())
        shares = [coverage([fit for fit in fits if fit.method == method]) for method in (DEFAULT, PLAIN)]
        print(f"| {name} | {STUDIES[name].data} | {verdicts} | {' | '.join(shares)} |")


if __name__ == "__main__":
    main()
