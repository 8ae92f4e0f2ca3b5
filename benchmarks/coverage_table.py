"""Prints the coverage table of docs/algorithms/accuracy.md from files of the rows that the class Coverage prints."""

import csv
import statistics
import sys
from pathlib import Path
from typing import NamedTuple


class Interval(NamedTuple):
    """One fit's 90 % interval of one parameter."""

    replicate: int
    correction: str
    parameter: str
    covers: bool
    width: float
    verdict: str


def read(path: Path) -> list[Interval]:
    """A failed fit has NaN for its ends, and so misses."""
    with path.open(newline="", encoding="utf-8") as file:
        return [
            Interval(
                int(number),
                correction,
                name,
                float(low) <= float(truth) <= float(high),
                float(high) - float(low),
                verdict,
            )
            for number, correction, name, truth, low, high, verdict, *_ in csv.reader(file)
        ]


def cells(intervals: list[Interval], *, with_width: bool) -> str:
    """The coverage and the median width, of the plain fits and then the default ones."""
    texts = []
    for correction in ("off", "auto"):
        own = [each for each in intervals if each.correction == correction]
        width = statistics.median(each.width for each in own if each.verdict != "failed")
        texts += [f"{statistics.mean(each.covers for each in own):.2f}", f"{width:.3g}" if with_width else ""]
    return " | ".join(texts)


def main() -> None:
    """One block of rows for each file."""
    print("| model | parameter | plain covers | plain width | default covers | default width |")
    print("|---|---|---|---|---|---|")
    for path in map(Path, sys.argv[1:]):
        intervals = read(path)
        verdicts = {each.replicate: each.verdict for each in intervals if each.correction == "auto"}
        doubtful = sum(verdict in ("unreliable", "failed") for verdict in verdicts.values())
        title = f"{path.stem}: {len(verdicts)} fits, {doubtful} `unreliable`"
        print(f"| {title} | all | {cells(intervals, with_width=False)} |")
        for name in dict.fromkeys(each.parameter for each in intervals):
            own = [each for each in intervals if each.parameter == name]
            print(f"| | `{name}` | {cells(own, with_width=True)} |")


if __name__ == "__main__":
    main()
