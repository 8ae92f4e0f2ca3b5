"""Monod's point estimate for each gene of two matrices, with its default search and one depth for all cells."""

import json
import sys
import time

import numpy as np
import pandas as pd
from monod.cme_toolbox import CMEModel
from scipy.optimize import minimize

LOWER, UPPER, DEPTH = np.full(3, -1.5), np.full(3, 2.0), np.full(2, 0.25)


def main() -> None:
    unspliced, spliced = (pd.read_csv(file, index_col=0).to_numpy() for file in sys.argv[1:3])
    model = CMEModel("Bursty", "Bernoulli")
    start = time.process_time()
    for u, s in zip(unspliced, spliced, strict=True):
        outcomes, cells = np.unique(np.column_stack([u, s]), axis=0, return_counts=True)
        moments = {"U_mean": u.mean(), "S_mean": s.mean(), "U_var": u.var(), "S_var": s.var()}
        minimize(
            model.eval_model_kld,
            model.get_MoM(moments, LOWER, UPPER, DEPTH),
            args=(outcomes.max(axis=0) + 10, DEPTH, (outcomes, cells / cells.sum())),
            bounds=list(zip(LOWER, UPPER, strict=True)),
            options={"maxiter": 10},
        )
    print(json.dumps({"cpu_seconds": (time.process_time() - start) / len(spliced)}))


if __name__ == "__main__":
    main()
