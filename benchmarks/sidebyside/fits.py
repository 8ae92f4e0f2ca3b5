"""The default fits that are timed. One that has a reference posterior, or a known truth, must agree with it."""

import json
import random
import runpy
import statistics
from collections.abc import Callable
from functools import partial
from pathlib import Path

from . import own
from .plan import EXAMPLES, MODELS, PUBLIC, ROOT, SHARED, Json, Word

DUSP1 = [MODELS / "dusp1.em", PUBLIC / "single-cell/DUSP1_Dex_100nM_Rep1_Rep2.csv"]
CHAIN = """
param supply = 20 ~ lognormal(3, 1)
param speed = 500 ~ lognormal(log(500), 1)
param decay = 0.3 ~ lognormal(-1, 1)
for i in 0..49 { state X[i] = 0 }
-> X[0]; supply
for i in 0..48 { X[i] -> X[i+1]; speed*X[i]/(50 + X[i]) }
X[49] -> ; decay*X[49]
observe first ~ normal(X[0], 1)
observe last ~ normal(X[49], 1)
"""
WIDTH_IN_SDS = 2 * statistics.NormalDist().inv_cdf(0.95)


def reference(case: str, name: str) -> Json:
    cases = json.loads((SHARED / f"reference/{case.partition('/')[0]}.json").read_text())
    known = next(each for each in cases if each["name"] == case)
    result = own.fit(
        name, *(word.replace("@", str(SHARED)) for word in known["args"][1:] if word not in ("--out", "%/out"))
    )
    checks = runpy.run_path(str(SHARED / "accept"))
    for kind, wanted in known["expect"].items():
        checks[f"check_{kind}"](wanted, "", own.folder(name).parent)
    return result


def simulated(model: Path, flags: list[Word], name: str) -> Json:
    return own.fit(name, model, own.synthetic(name, model, *flags))


def subjects(count: int, name: str) -> Json:
    doses = "".join(f"{time},{200 * (time == 0)},{count}\n" for time in (0, 0.5, 1, 2, 4, 8, 12))
    plan = own.saved("doses.csv", "time,AMT,cells\n" + doses)
    return simulated(EXAMPLES / "drug/model.em", ["--like", plan, "--likelihood=tracked"], name)


def written(model: str, flags: list[Word], name: str) -> Json:
    return simulated(own.saved(f"{name}.em", model), flags, name)


def published(arguments: list[Word], name: str) -> Json:
    return own.fit(name, *arguments)


RING = (ROOT / "benchmarks/ring.em").read_text().replace("param N = 3", "param N = 20")
CASES = {
    "prey-only": "tracks/fit-prey-only",
    "influenza": "tracks/fit-one-index-case",
    "consett": "tracks/fit-weekly-cases",
    "two-peaks": "snapshots/fit-two-peaks",
    "switched-on": "snapshots/fit-course",
    "phenobarbital": "effects/fit-phenobarbital",
    "stiff-promoter": "cells/fit-stiff-promoter",
    "flow": "cells/fit-flow-course",
    "depths": "cells/fit-a-depth-for-each-cell",
    "two-layers": "cells/fit-nascent-and-mature",
    "culture": "steps/fit-growing-culture",
    "households": "steps/fit-households",
    "ricker": "steps/fit-ricker",
    "reporter-tracks": "process/fit-reporter-tracks",
    "city": "process/fit-city",
    "warfarin": "effects/fit-warfarin",
    "london": "published/fit-london",
}
#: Each is given its own name.
FITS: dict[str, Callable[[str], Json]] = {
    **{name: partial(reference, case) for name, case in CASES.items()},
    "dusp1": partial(published, [*DUSP1]),
    # Its reference posterior lacks the solution in which absorption and elimination change places.
    "theophylline": partial(published, [MODELS / "theophylline.em", PUBLIC / "textbook/theo_sd.csv"]),
    "egfp": partial(
        published, [EXAMPLES / "egfp/model.em", PUBLIC / "single-cell/20160427_mean_eGFP.xlsx", "--wide=gfp"]
    ),
    "flow-50000": partial(simulated, MODELS / "flow-course.em", ["--times=0.5,1,2,4,8", "--cells=50000"]),
    "four-states": partial(
        simulated, ROOT / "benchmarks/four-states.em", ["--times=0,1,2,4,6,8,10,15,20,25,30,40,55", "--cells=1000"]
    ),
    "subjects-40": partial(subjects, 40),
    "subjects-400": partial(subjects, 400),
    "chain": partial(written, CHAIN, ["--times=1:10:1", "--cells=50"]),
    "ring": partial(written, RING, ["--times=2:20:2", "--cells=100"]),
}


def per_gene(genes: int, *arguments: Word) -> Json:
    cost = own.run("genes", "batch", *arguments)
    return {key: cost[key] / genes for key in ("seconds", "cpu_seconds")}


def mouse(genes: int) -> Json:
    header, *lines = (PUBLIC / "single-cell/SS3_c57_UMIs_mESC.csv").read_text().splitlines()
    matrix = own.saved("mouse.csv", "\n".join([header, *lines[:: len(lines) // genes][:genes]]))
    return per_gene(genes, EXAMPLES / "bursting/model.em", matrix, "--matrix=mrna")


def layers(genes: int) -> Json:
    """It leaves the two matrices for Monod."""
    model, draws = EXAMPLES / "splicing/model.em", random.Random(1)
    depths = sorted(round(draws.uniform(0.1, 0.4), 4) for _ in range(2000))
    plan = own.saved("depths-plan.csv", "time,depth\n" + "".join(f"0,{depth}\n" for depth in depths))
    made = [
        own.rows(own.synthetic("gene", model, "--like", plan, f"--set=burst={1 + gene % 6}", f"--seed={gene}"))
        for gene in range(genes)
    ]
    flags = ["--inputs=" + str(own.saved("depths.csv", "depth\n" + "\n".join(map(str, depths))))]
    for layer in ("unspliced", "spliced"):
        lines = [["gene", *(f"c{cell}" for cell in range(len(depths)))]]
        lines += [[f"g{gene}", *(row[layer] for row in rows)] for gene, rows in enumerate(made)]
        flags.append(f"--matrix={layer}=" + str(own.saved(f"{layer}.csv", "\n".join(map(",".join, lines)))))
    return per_gene(genes, model, *flags)


def promise(name: str, model: Path, method: str, *flags: str) -> Json:
    """The sds that `design` expects, over those of fits to data that are simulated from its plan."""
    own.run(f"{name}-plan", "design", model, *flags)
    plan = own.folder(f"{name}-plan")
    own.run(f"{name}-study", "benchmark", model, f"--like={plan}/plan.csv", f"--methods={method}", "--replicates=20")
    expected = {row["parameter"]: float(row["sd"]) for row in own.rows(plan / "expected.csv")}
    found = own.rows(own.folder(f"{name}-study") / "recovery.csv")
    return {"ratios": [expected[row["parameter"]] * WIDTH_IN_SDS / float(row["width90"]) for row in found]}


PLANS: dict[str, Callable[[], Json]] = {
    "switched-on": partial(
        promise, "switched-on", MODELS / "switched-on.em", "fsp", "--times=0.5:10:0.5", "--total=3000"
    ),
    "bursting": partial(promise, "bursting", EXAMPLES / "bursting/model.em", "fsp", "--times=0", "--cells=1000"),
    "subjects": partial(
        promise, "decay", ROOT / "benchmarks/decay.em", "marginal", "--times=0.5,1,2,4,8", "--tracked", "--cells=30"
    ),
    "after-dusp1": partial(own.run, "next", "design", own.folder("dusp1"), "--times=5:250:5", "--total=5000"),
}
