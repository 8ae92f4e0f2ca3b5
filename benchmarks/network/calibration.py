"""Runs `entromatch network` on random networks, and prints its accuracy, calibration and cost as Markdown."""

import argparse
import csv
import resource
import subprocess
import tempfile
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from statistics import mean

from random_networks import DESIGNS, write_case

LAUNCHER = Path(__file__).resolve().parents[2] / "entromatch"
BOUNDS = [0, 0.1, 0.3, 0.5, 0.7, 0.9, 1]


@dataclass(frozen=True)
class Outcome:
    """Each edge's probability and whether it is real, the command's own score, and its CPU time."""

    edges: list[tuple[float, bool]]
    score: dict[str, str]
    seconds: float


def rows(file: Path) -> list[dict[str, str]]:
    return list(csv.DictReader(file.read_text().splitlines()))


def cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def study(design: str, genes: int, seed: int, flags: list[str]) -> Outcome:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        experiment = write_case(folder, DESIGNS[design], genes, seed)
        command = [str(LAUNCHER), "network", "data.csv", "--truth", "truth.csv", "--out", "out", *experiment, *flags]
        before = cpu_seconds()
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
        if done.returncode:
            raise SystemExit(f"network {seed} of the design {design} failed:\n{done.stderr}")
        real = {(row["regulator"], row["target"]) for row in rows(folder / "truth.csv")}
        edges = [
            (float(row["probability"]), (row["regulator"], row["target"]) in real)
            for row in rows(folder / "out/edges.csv")
        ]
        return Outcome(edges, rows(folder / "out/score.csv")[0], cpu_seconds() - before)


def print_accuracy(outcomes: dict[str, list[Outcome]]) -> None:
    print("| design | networks | AUPR | chance | AUROC | real, of edges above 0.5 | CPU seconds |")
    print("|---|---|---|---|---|---|---|")
    for design, runs in outcomes.items():
        scores = [f"{mean(float(run.score[name]) for run in runs):.2f}" for name in ("aupr", "chance", "auroc")]
        called = [real for run in runs for probability, real in run.edges if probability > 0.5]
        cells = [f"`{design}`", str(len(runs)), *scores, f"{sum(called)} of {len(called)}"]
        print(f"| {' | '.join(cells)} | {mean(run.seconds for run in runs):.0f} |")


def print_calibration(edges: list[tuple[float, bool]]) -> None:
    print("| probability | edges | mean probability | share that is real |")
    print("|---|---|---|---|")
    for low, high in pairwise(BOUNDS):
        inside = [edge for edge in edges if low <= edge[0] < high or edge[0] == high == 1]
        if inside:
            stated, real = (mean(column) for column in zip(*inside, strict=True))
            print(f"| {low} to {high} | {len(inside)} | {stated:.2f} | {real:.2f} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, epilog="Other flags go to `entromatch network`.")
    parser.add_argument("--designs", nargs="+", choices=list(DESIGNS), default=list(DESIGNS))
    parser.add_argument("--networks", type=int, default=10, help="for each design")
    parser.add_argument("--genes", type=int, default=10)
    options, flags = parser.parse_known_args()
    if options.genes < 4 or options.networks < 1:
        parser.error("the study needs at least 4 genes and 1 network")
    # A build would otherwise count as the first network's time.
    subprocess.run([str(LAUNCHER), "--version"], stdout=subprocess.DEVNULL, check=True)
    outcomes = {
        design: [
            study(design, options.genes, len(DESIGNS) * index + list(DESIGNS).index(design), flags)
            for index in range(options.networks)
        ]
        for design in options.designs
    }
    print_accuracy(outcomes)
    print()
    print_calibration([edge for runs in outcomes.values() for run in runs for edge in run.edges])


if __name__ == "__main__":
    main()
