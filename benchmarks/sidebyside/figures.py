"""Figures as text."""

import math
from collections.abc import Iterable


def number(value: float) -> str:
    """To two digits, or three from a hundred on."""
    places = (1 if value < 100 else 2) - math.floor(math.log10(value))
    return f"{round(value, places):,.{max(places, 0)}f}"


def duration(seconds: float) -> str:
    if seconds >= 600:
        return f"{number(seconds / 60)} min"
    return f"{number(seconds)} s" if seconds >= 0.1 else f"{number(1e3 * seconds)} ms"


def table(header: list[str], rows: Iterable[list[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in [header, ["---"] * len(header), *rows])
