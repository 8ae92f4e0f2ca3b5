"""The parts of a run, in an order in which each finds what it needs."""

import os
import re
import subprocess
from collections.abc import Callable
from functools import partial
from pathlib import Path

from . import fits, floor, own, peers
from .plan import DATA, MODELS, PUBLIC, WORK, Json

LONDON = [PUBLIC / f"textbook/london_{name}.csv" for name in ("cases", "covariates")]
DRUGS = {"theophylline": "theo_sd", "phenobarbital": "pheno_sd", "warfarin": "warfarin"}


def machine() -> Json:
    processor = re.findall(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    return {
        "hardware": f"{len(os.sched_getaffinity(0))} cores of {processor[0] if processor else os.uname().machine}",
        "java": subprocess.run([own.java()[0], "-version"], capture_output=True, text=True).stderr.split('"')[1],
    }


def value(*arguments: object) -> Json:
    found = own.probe(*arguments)
    return {"cpu_seconds": found["seconds"], "loglik": found["mean"]}


def simulator(peer: str) -> Json:
    return peers.task(peer, "paths", {"job": own.probe("paths", "ssa"), "work": floor.paths("ssa")["work"]})


PARTS: dict[str, Callable[[], Json]] = {
    "machine": machine,
    **{f"fit/{name}": partial(fit, name) for name, fit in fits.FITS.items()},
    "batch/mouse": partial(fits.mouse, 1000),
    "batch/layers": partial(fits.layers, 48),
    **{f"design/{name}": plan for name, plan in fits.PLANS.items()},
    **{f"pomp/{name}": partial(peers.pomp, name) for name in ("prey-only", "one-index-case", "weekly-cases")},
    **{f"scipy/{name}": partial(peers.metropolis, name) for name in ("two-peaks", "switched-on", "dusp1")},
    **{
        f"numpyro/{name}": partial(peers.script, "numpyro", "drugs.py", name, PUBLIC / f"textbook/{DRUGS[name]}.csv")
        for name in ("theophylline", "phenobarbital")
    },
    **{f"nlmixr2/{name}": partial(peers.nlmixr2, name, DRUGS[name]) for name in ("phenobarbital", "warfarin")},
    "monod/layers": partial(peers.script, "monod", "layers.py", WORK / "unspliced.csv", WORK / "spliced.csv"),
    "value/stiff": partial(value, "exact", MODELS / "stiff-promoter.em", DATA / "stiff-promoter.csv", "FSP"),
    "scipy/stiff": partial(peers.script, "scipy", "stiff_promoter.py", DATA / "stiff-promoter.csv"),
    "value/london": partial(value, "bootstrap", MODELS / "london.em", LONDON[0], 5000, LONDON[1]),
    "pomp/london": partial(peers.pomp_london, *LONDON),
    "pypomp/london": partial(peers.script, "pypomp", "london.py"),
    "c/master": floor.master,
    "c/filter": partial(floor.bootstrap, vectors=True),
    "c/plain-filter": partial(floor.bootstrap, vectors=False),
    **{f"c/{method}": partial(floor.paths, method) for method in ("ssa", "splitting")},
    **{f"{peer}/ssa": partial(simulator, peer) for peer in ("rebop", "roadrunner")},
}
