"""The times and counts that the peers' own likelihoods read."""

import numpy as np

from .plan import DATA, PUBLIC, Array

#: A file, with its columns of times and of counts.
FILES = {
    "prey-only": (PUBLIC / "textbook/LVpreyNoise10.csv", "time", "x1"),
    "two-peaks": (DATA / "two-peaks.csv", "time", "mrna"),
    "switched-on": (DATA / "switched-on.csv", "time", "mrna"),
    "dusp1": (PUBLIC / "single-cell/DUSP1_Dex_100nM_Rep1_Rep2.csv", "time", "RNA_nuc"),
}


def series(name: str) -> tuple[Array, Array]:
    import pandas as pd

    file, times, counts = FILES[name]
    table = pd.read_csv(file)
    return np.array(table[times], dtype=float), np.array(table[counts], dtype=float)


def histograms(name: str, counts: int) -> tuple[Array, Array]:
    """The distinct times, and at each the number of cells with each count."""
    times, values = series(name)
    distinct = np.unique(times)
    cells = [np.bincount(values[times == time].astype(int), minlength=counts) for time in distinct]
    return distinct, np.array(cells, dtype=float)
