"""Draws this run's figures into plots/. Edit it freely: entromatch never replaces it.

It needs: pip install arviz matplotlib pandas
"""

from pathlib import Path

import entromatch

here = Path(__file__).resolve().parent
run = entromatch.load(here)
print(run.summary.to_string())

figures = {"fit": entromatch.plot_fit(run)}
if run.info["chains"] > 0:
    figures["marginals"] = entromatch.plot_marginals(run)
    figures["pairs"] = entromatch.plot_pairs(run)
    figures["traces"] = entromatch.plot_traces(run)

plots = here / "plots"
plots.mkdir(exist_ok=True)
for name, figure in figures.items():
    figure.savefig(plots / f"{name}.pdf")
    figure.savefig(plots / f"{name}.png", dpi=200)
print(f"Wrote {plots}")
