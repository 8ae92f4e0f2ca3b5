"""Figures that may be bounds or absent, and their text."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from .plan import Json

FLIPPED = {"": "", "<": ">", ">": "<"}


@dataclass(frozen=True)
class Figure:
    """A measurement; with a sign, a bound on one; or, as NaN, the reason why there is none."""

    value: float
    sign: str = ""
    reason: str = "not measured"

    def __bool__(self) -> bool:
        return not math.isnan(self.value)

    def __truediv__(self, other: "Figure") -> "Figure":
        if not (self and other and other.value):
            return Figure(math.nan, reason=other.reason if self else self.reason)
        return Figure(self.value / other.value, self.sign or FLIPPED[other.sign])

    def text(self, unit: str = "", scale: float = 1) -> str:
        if not self:
            return self.reason
        value = self.value * scale
        places = 1 if value == 0 else (1 if value < 100 else 2) - math.floor(math.log10(value))
        return f"{self.sign} {round(value, places):,.{max(places, 0)}f}{unit}".strip()

    def time(self) -> str:
        units = [(1, " s"), (1e3, " ms"), (1e6, " µs"), (1e9, " ns")]
        scale, unit = next((pair for pair in units if self.value * pair[0] >= 0.1 ** (pair[0] == 1)), units[-1])
        return self.text(unit, scale)


def figure(result: Json, key: str, sign: str = "") -> Figure:
    return (
        Figure(result[key], sign) if key in result else Figure(math.nan, reason=result.get("failure", "not measured"))
    )


def extreme(figures: Iterable[Figure], highest: bool) -> Figure:
    """Of those that were measured."""
    measured = sorted((each for each in figures if each), key=lambda each: each.value, reverse=highest)
    return measured[0] if measured else Figure(math.nan)


def spread(figures: list[Figure]) -> str:
    low, high = (extreme(figures, highest).text() for highest in (False, True))
    lacking = sum(not each for each in figures)
    return (low if low == high else f"{low} to {high}") + (
        f" ({lacking} lacking)" if 0 < lacking < len(figures) else ""
    )


def table(header: list[str], rows: Iterable[list[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in [header, ["---"] * len(header), *rows])


class Results:
    def __init__(self, results: dict[str, Json]):
        self.results = results

    def part(self, name: str) -> Json:
        return self.results.get(name, {})

    def get(self, name: str, key: str) -> Figure:
        return figure(self.part(name), key)
