"""Writes the results as tables, between the markers of the manual's page."""

import importlib.metadata
import os
import re
import subprocess
from collections.abc import Callable, Iterable
from pathlib import Path

from . import own
from .engine_tables import EngineTables
from .gaussian_tables import GaussianTables
from .peers import PACKAGES
from .plan import ROOT, Json
from .tables import Tables

PAGE = ROOT / "docs/algorithms/performance.md"


def machine() -> Json:
    processor = re.findall(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    java = subprocess.run([own.java()[0], "-version"], capture_output=True, text=True).stderr.split('"')[1]
    installed = {each.name.lower(): each.version for each in importlib.metadata.distributions()}
    names = [pin.partition("==")[0] for pins in PACKAGES.values() for pin in pins if not re.match("swig|python", pin)]
    versions = {"Java": java, "gcc": own.output_of("gcc", "-dumpfullversion").strip()}
    return {
        "hardware": f"{len(os.sched_getaffinity(0))} cores of {processor[0] if processor else os.uname().machine}",
        "versions": versions | {name: installed.get(name, "missing") for name in [*names, "arviz"]},
    }


def write(results: dict[str, Json], parts: Iterable[str], page: Path) -> None:
    """A block stays as it is until the results hold every part of it."""
    tables, host = Tables(results), results["machine"]
    blocks: dict[str, tuple[str, str, Callable[[], list[str]]]] = {
        "the default fit": ("default/", "scipy jax numpyro", tables.default),
        "the particle filter": ("engine/", "", EngineTables(results).tables),
        "paths": ("paths/", "rebop libroadrunner diffrax", tables.simulation),
        "evaluations": ("exact/ likelihood/", "", tables.kernels),
        "cliffs": ("cliff/", "amici", tables.cliffs),
        "searches": ("search/", "amici pypesto fides", tables.searches),
        "the Gaussian posterior": ("", "jax diffrax numpyro httpstan amici arviz", GaussianTables(results).tables),
    }
    text, lacking = PAGE.read_text(), tuple(name for name in parts if name not in results)
    for name, (prefixes, peers, content) in blocks.items():
        if not any(part.startswith(prefix) for part in lacking for prefix in prefixes.split(" ")):
            versions = ", ".join(f"{tool} {host['versions'][tool]}" for tool in ["Java", "gcc", *peers.split()])
            before, marker, rest = text.partition(f"<!-- benchmarks/run writes {name} from here -->")
            middle = [*content(), f"Measured on {host['hardware']}, with {versions}."]
            text = "\n\n".join([before + marker, *middle, rest[rest.index("<!-- to here -->") :]])
    page.write_text(text)
