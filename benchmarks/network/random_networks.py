"""Random gene networks and their simulated time courses.

The equations differ on purpose from those that `entromatch network` assumes: regulators act through
promoter modules, process noise is that of births and deaths, and measurement error is lognormal.
"""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
STEP = 2.0
INTERVAL = 50
PERTURBED_UNTIL = 500


@dataclass(frozen=True)
class Design:
    """An experiment. More than one cell means snapshots of that many cells at each time."""

    series: int
    times: int
    proteins: bool
    perturbed: bool = False
    knockouts: bool = False
    cells: int = 1


DESIGNS = {
    "proteins": Design(series=5, times=21, proteins=True, perturbed=True),
    "direct": Design(series=10, times=11, proteins=False),
    "abundant": Design(series=60, times=11, proteins=True),
    "knockouts": Design(series=10, times=11, proteins=True, knockouts=True),
    "snapshots": Design(series=5, times=21, proteins=True, perturbed=True, cells=20),
}


@dataclass(frozen=True)
class Module:
    """A part of a promoter. It acts when its helpers are bound and its blockers are not."""

    helpers: list[int]
    blockers: list[int]
    effect: float


def random_wiring(genes: int, random: np.random.Generator) -> NDArray[np.bool_]:
    """By regulator, then target. Networks range from even to hub-ridden, with some feed-forward loops."""
    weight = random.gamma(random.choice([0.7, 1.5, 10.0]), size=genes) + 0.02
    wiring = np.zeros((genes, genes), dtype=bool)
    edges = round(genes * random.uniform(1.1, 1.8))
    while wiring.sum() < edges:
        regulator = random.choice(genes, p=weight / weight.sum())
        grandchildren = np.flatnonzero(wiring[wiring[regulator]].any(axis=0))
        lonely = np.flatnonzero(~(wiring.any(axis=0) | wiring.any(axis=1)))
        if len(grandchildren) and random.random() < 0.2:
            target = random.choice(grandchildren)
        else:
            target = random.choice(lonely) if len(lonely) else random.integers(genes)
        wiring[regulator, target] = regulator != target
    return wiring


def random_promoter(regulators: list[int], random: np.random.Generator) -> tuple[float, list[Module]]:
    """The basal activity and the modules."""
    groups: list[list[int]] = []
    for regulator in random.permutation(regulators).tolist():
        place = random.integers(len(groups) + 1)
        if place == len(groups):
            groups.append([])
        groups[place].append(regulator)
    if not groups:
        return random.uniform(0.4, 0.9), []
    effects = random.choice([-1, 1], len(groups)) * random.uniform(0.3, 1, len(groups))
    basal = random.uniform(0.3, 0.7)
    if (effects > 0).all():
        basal = random.uniform(0.01, 0.15)
    elif (effects < 0).all():
        basal = random.uniform(0.8, 1)
    modules = []
    for group, effect in zip(groups, effects, strict=True):
        blockers = [regulator for regulator in group[1:] if random.random() < 0.5]
        modules.append(Module([regulator for regulator in group if regulator not in blockers], blockers, effect))
    return basal, modules


class Network:
    """Levels lie between 0 and 1; arrays of them are by cell, then gene."""

    def __init__(self, genes: int, random: np.random.Generator) -> None:
        self.wiring = random_wiring(genes, random)
        self.promoters = [random_promoter(np.flatnonzero(column).tolist(), random) for column in self.wiring.T]
        self.threshold = random.uniform(0.02, 1, (genes, genes))
        self.hill = np.clip(1 + np.abs(random.normal(0.5, 2.2, (genes, genes))), 1, 10)
        self.decay, self.protein_decay = np.log(2) / random.uniform(10, 50, (2, genes))
        self.process_noise = random.uniform(0.03, 0.07)
        self.measurement_noise = random.uniform(0.04, 0.1)

    def activity(self, level: Array, shift: Array) -> Array:
        result = np.empty_like(level)
        for gene, (basal, modules) in enumerate(self.promoters):
            states = [(1.0, basal + shift[:, gene])]
            for module in modules:
                acting = 1.0
                for regulator in module.helpers + module.blockers:
                    free = 1 / (
                        1 + (level[:, regulator] / self.threshold[regulator, gene]) ** self.hill[regulator, gene]
                    )
                    acting = acting * (free if regulator in module.blockers else 1 - free)
                states = [(p * (1 - acting), a) for p, a in states] + [
                    (p * acting, a + module.effect) for p, a in states
                ]
            result[:, gene] = sum(p * np.minimum(np.maximum(a, 0.005), 1) for p, a in states)
        return result

    def advance(self, state: Array, shift: Array, present: Array, proteins: bool, random: np.random.Generator) -> Array:
        """One sampling interval. The state holds the transcripts, then the proteins."""
        rates = np.stack([self.decay, self.protein_decay])[:, None, :] * STEP
        for _ in range(round(INTERVAL / STEP)):
            births = rates * np.stack([self.activity(state[int(proteins)], shift) * present, state[0]])
            deaths = rates * state
            noise = self.process_noise * np.sqrt(births + deaths) * random.normal(size=state.shape)
            state = np.abs(state + births - deaths + noise)
        return state


def simulate(network: Network, design: Design, random: np.random.Generator) -> Array:
    """Measurements by time, series, cell and gene."""
    genes = len(network.decay)
    cells = 1 if design.cells == 1 else design.cells * design.times
    shape = (design.series, genes)
    shift = (
        design.perturbed
        * (random.random(shape) < 1 / 3)
        * random.uniform(0.3, 1, shape)
        * random.choice([-1, 1], shape)
    )
    present = 1 - design.knockouts * np.eye(*shape)
    shift, present = np.repeat(shift, cells, axis=0), np.repeat(present, cells, axis=0)
    state = random.random((2, *shift.shape)) * present
    if design.perturbed:
        state[:] = 0.5
        for _ in range(10):
            state = network.advance(state, 0 * shift, present, design.proteins, random)
    else:
        state[1] = state[0]
    levels = []
    for index in range(design.times):
        pool = state[0].reshape(design.series, cells, genes)
        levels.append(pool if cells == 1 else pool[:, index :: design.times])
        state = network.advance(state, shift * (index * INTERVAL < PERTURBED_UNTIL), present, design.proteins, random)
    level = np.array(levels)
    measured: Array = level * np.exp(
        network.measurement_noise / np.sqrt(level + 0.02) * random.normal(size=level.shape)
    )
    return measured


def write_case(folder: Path, design: Design, genes: int, seed: int) -> list[str]:
    """Writes data.csv and truth.csv, and returns the flags that describe the experiment."""
    random = np.random.default_rng(seed)
    network = Network(genes, random)
    measured = simulate(network, design, random)
    names = [f"g{gene + 1}" for gene in range(genes)]
    rows = [",".join(["time", "cell" if design.cells == 1 else "condition", *names])]
    for time, series, cell in np.ndindex(measured.shape[:3]):
        values = ",".join(f"{value:.5f}" for value in measured[time, series, cell])
        rows.append(f"{time * INTERVAL},s{series + 1},{values}")
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "data.csv").write_text("\n".join(rows) + "\n")
    edges = [f"{names[regulator]},{names[target]}\n" for regulator, target in np.argwhere(network.wiring)]
    (folder / "truth.csv").write_text("regulator,target\n" + "".join(edges))
    flags = ["--perturbed", f"0:{PERTURBED_UNTIL}"] if design.perturbed else []
    if design.knockouts:
        flags += [f"--knockout=s{gene + 1}={names[gene]}" for gene in range(min(design.series, genes))]
    return flags
