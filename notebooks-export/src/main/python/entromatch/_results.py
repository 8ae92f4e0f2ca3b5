"""Reads the tables that entromatch writes."""

import io
import re
from pathlib import Path

import pandas as pd

# Other columns of data have the user's own names.
LABELS_OF_DATA = ("condition", "cell")

_TEXT_COLUMNS = ("parameter", "condition", "cell", "observable", "variable", "kind")
_GUARD = re.compile(r"^'(?='*[=+\-@\t\r])")


def read_table(file: Path | io.StringIO, texts: tuple[str, ...] = _TEXT_COLUMNS, separator: str = ",") -> pd.DataFrame:
    """One of entromatch's tables. Labels stay text, even one that is empty or reads "NA" or "01"."""
    columns = pd.read_csv(file, sep=separator, nrows=0).columns
    if isinstance(file, io.StringIO):
        file.seek(0)
    labels = dict.fromkeys(texts, str)
    missing = {name: ["", "NaN", "NA"] for name in columns if name not in labels}
    table = pd.read_csv(file, sep=separator, dtype=labels, keep_default_na=False, na_values=missing)
    return table.assign(**{name: table[name].map(_unguarded) for name in labels if name in table})


def _unguarded(cell: str) -> str:
    """Removes the apostrophe that keeps a spreadsheet from running a label as a formula."""
    return _GUARD.sub("", cell)
