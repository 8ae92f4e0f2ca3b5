"""Writes the results as tables, between the markers of the manual's page."""

import re

from .figures import duration, number, table
from .fits import PLANS
from .plan import ROOT, Json

PAGE = ROOT / "docs/algorithms/performance.md"
POMP, SCIPY, POINT = "pomp's `pmcmc`", "SciPy and Metropolis", "a point estimate"
#: A problem, our part, and the name and part of its peer.
BESIDE_PEERS = [
    ("predators and prey, of which the prey are counted", "fit/prey-only", POMP, "pomp/prey-only"),
    ("influenza in a school", "fit/influenza", POMP, "pomp/one-index-case"),
    ("measles in Consett", "fit/consett", POMP, "pomp/weekly-cases"),
    ("DUSP1: smFISH in 9,639 cells, 7 parameters", "fit/dusp1", SCIPY, "scipy/dusp1"),
    ("a promoter's first hours", "fit/switched-on", SCIPY, "scipy/switched-on"),
    ("a slow promoter at rest", "fit/two-peaks", SCIPY, "scipy/two-peaks"),
    ("theophylline: 12 subjects, 3 effects", "fit/theophylline", "NumPyro", "numpyro/theophylline"),
    ("phenobarbital: 59 infants, 2 effects", "fit/phenobarbital", "NumPyro", "numpyro/phenobarbital"),
    ("the same", "fit/phenobarbital", f"nlmixr2, {POINT}", "nlmixr2/phenobarbital"),
    ("warfarin: 32 subjects, 8 effects", "fit/warfarin", f"nlmixr2, {POINT}", "nlmixr2/warfarin"),
    ("one of 48 genes in `batch`: two layers, 2,000 cells", "batch/layers", f"Monod, {POINT}", "monod/layers"),
]
AT_FULL_SIZE = {
    "depths": "one count, with a depth for each cell",
    "two-layers": "nascent and mature counts, with depths",
    "culture": "a growing culture",
    "flow": "flow cytometry at five times, 10,000 cells",
    "flow-50000": "the same with 250,000 cells",
    "stiff-promoter": "a promoter with one rate of 100,000 under a pulse, 8,000 cells",
    "four-states": "four such states, 13 parameters, 13,000 cells",
    "ricker": "Ricker's chaotic map",
    "households": "outbreaks in households",
    "city": "an outbreak among millions",
    "reporter-tracks": "tracks of a promoter, seen through an abundant protein",
    "london": "14 years of measles in London, from poor values",
    "subjects-40": "a drug in 40 subjects",
    "subjects-400": "the same in 400",
    "egfp": "eGFP in 1,079 tracked cells of 180 rows",
    "chain": "snapshots of a chain of 50 species",
    "ring": "snapshots of a ring of genes, 100 parameters",
}
INNER_LOOPS = [
    ("one `fsp` value of the stiff promoter", "value/stiff", "SciPy's BDF", "scipy/stiff"),
    ("one `fsp` value of a promoter's first hours", "c/master", "C", "c/master"),
    ("London's bootstrap filter, 5,000 particles", "value/london", "pomp", "pomp/london"),
    ("the same", "value/london", "pypomp", "pypomp/london"),
    ("a bootstrap filter of 200 particles on exact jumps", "c/filter", "C", "c/filter"),
    ("the same without the vector module", "c/plain-filter", "C", "c/plain-filter"),
    ("1,000 `ssa` paths of gene expression", "c/ssa", "C", "c/ssa"),
    ("the same", "c/ssa", "rebop", "rebop/ssa"),
    ("the same", "c/ssa", "libRoadRunner", "roadrunner/ssa"),
    ("1,000 `sde` paths of the repressilator", "c/splitting", "C", "c/splitting"),
]


def beside(results: Json, title: str, part: str, peer: str, peer_part: str) -> list[str]:
    ours = results[part]["cpu_seconds"]
    theirs = results[peer_part]["peer_cpu_seconds" if part == peer_part else "cpu_seconds"]
    return [title, duration(ours), peer, duration(theirs), number(theirs / ours)]


def alone(run: Json, title: str) -> list[str]:
    if "stopped" in run:
        return [title, "", "", run["stopped"], "", ""]
    costs = [duration(run["seconds"]), duration(run["cpu_seconds"]), f"{number(run['megabytes'])} MB"]
    return [title, f"`{run['likelihood']}`", f"`{run['verdict']}`", *costs]


def write(results: Json) -> None:
    compared = ["entromatch", "peer", "the peer's time", "its time over ours"]
    ratios = [ratio for name in PLANS for ratio in results[f"design/{name}"].get("ratios", [])]
    mouse = results["batch/mouse"]
    blocks = {
        "the peers": [
            table(["problem", *compared], (beside(results, *row) for row in BESIDE_PEERS)),
            f"The machine has {results['machine']['hardware']}, and runs Java {results['machine']['java']}.",
        ],
        "the large fits": [
            table(
                ["problem", "likelihood", "verdict", "time", "CPU time", "memory"],
                (alone(results[f"fit/{name}"], title) for name, title in AT_FULL_SIZE.items()),
            ),
            f"In `batch`, a gene of the mouse matrix takes {duration(mouse['cpu_seconds'])} of CPU time.",
            f"`design` plans DUSP1's next experiment in {duration(results['design/after-dusp1']['seconds'])}. On three"
            f" other models, the sds that it expects are {min(ratios):.2f} to {max(ratios):.2f} times those of 20 fits"
            " to data that are simulated from its plan.",
        ],
        "the inner loops": [table(["task", *compared], (beside(results, *row) for row in INNER_LOOPS))],
    }
    text = PAGE.read_text()
    for name, paragraphs in blocks.items():
        marker = f"<!-- benchmarks/run writes {name} from here -->"
        text = re.sub(f"{marker}.*?(?=<!-- to here -->)", "\n\n".join([marker, *paragraphs, ""]), text, flags=re.DOTALL)
    PAGE.write_text(text)
