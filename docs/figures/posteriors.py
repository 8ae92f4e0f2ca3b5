"""Draws the README's figure from the tutorials' run folders, in the folder that holds them."""

from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

PANELS = [
    ("bursting", "koff[treated]", 1.2, (0.3, 3.2), "A promoter's rate of switching off", "master equation"),
    ("repressilator", "D", 0.1, (0.078, 0.155), "An oscillator's noise", "corrected mixture"),
]


def main() -> None:
    plt.rcParams |= {"svg.hashsalt": "", "font.size": 10}
    figure, row = plt.subplots(1, len(PANELS), figsize=(9, 2.5), layout="constrained")
    for axes, (example, name, truth, limits, title, likelihood) in zip(row, PANELS, strict=True):
        grid = np.linspace(*limits, 200)
        for run, colour, label in [
            ("plain", "#d55e00", "Gaussian alone"),
            ("run", "#0072b2", f"default fit:\n{likelihood}"),
        ]:
            draws = np.array(pd.read_csv(Path(example, run, "draws.csv"))[name])
            width = 0.3 * np.diff(np.percentile(draws, [25, 75]))[0]
            density = np.exp(-0.5 * ((grid[:, None] - draws) / width) ** 2).mean(axis=1) / width
            axes.fill_between(grid, density, color=colour, alpha=0.45, label=label)
        axes.axvline(truth, color="black", linestyle="--", label="truth")
        axes.set(xlabel=title, ylabel="posterior density", yticks=[], xlim=limits, ylim=(0, None))
        axes.spines[["top", "right"]].set_visible(False)
        axes.legend(frameon=False, loc="upper right", fontsize=9, borderaxespad=0)
    figure.savefig(Path(__file__).with_suffix(".svg"), metadata={"Date": None})


if __name__ == "__main__":
    main()
