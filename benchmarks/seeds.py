"""Ten seeds of the default fit on each reference problem. Prints the table of docs/algorithms/accuracy.md.

usage: python3 benchmarks/seeds.py [PROBLEM ...]

Each fit is held to its acceptance case. Results are kept in target/benchmarks/seeds.json, and are not measured again.
"""

import json
import os
import resource
import runpy
import statistics
import subprocess
import sys
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
SHARED = ROOT.parent / "shared"
RESULTS = ROOT / "target/benchmarks/seeds.json"
SEEDS = range(1, 11)
ACCEPT = runpy.run_path(str(SHARED / "accept"))


def problems() -> dict[str, dict[str, Any]]:
    """Without the cases that only repeat another with a second seed, and theophylline, whose reference lacks a mode."""
    cases = [
        case
        for group in ("tracks", "snapshots")
        for case in json.loads((SHARED / f"reference/{group}.json").read_text())
    ]
    return {
        case["name"].partition("/fit-")[2]: case
        for case in cases
        if "/fit-" in case["name"]
        and "theophylline" not in case["name"]
        and case["args"][case["args"].index("--seed") + 1] == "1"
    }


def cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def measure(case: dict[str, Any], seed: int) -> dict[str, Any]:
    args = list(case["args"])
    args[args.index("--seed") + 1] = str(seed)
    before, miss = cpu_seconds(), ""
    try:
        ACCEPT["run_case"](case | {"args": args})
    except (ACCEPT["Miss"], subprocess.TimeoutExpired) as failure:
        miss = str(failure)
    return {"cpu_seconds": cpu_seconds() - before, "miss": miss}


def main() -> None:
    os.chdir(ROOT)
    subprocess.run(["./entromatch", "--version"], check=True, stdout=subprocess.DEVNULL)
    RESULTS.parent.mkdir(parents=True, exist_ok=True)
    results = json.loads(RESULTS.read_text()) if RESULTS.exists() else {}
    chosen = {name: case for name, case in problems().items() if name in sys.argv[1:] or not sys.argv[1:]}
    for seed in SEEDS:
        for name, case in chosen.items():
            if (key := f"{name}/{seed}") not in results:
                results[key] = measure(case, seed)
                print(key, results[key], file=sys.stderr, flush=True)
                RESULTS.write_text(json.dumps(results))
    print("| problem | seeds that match | median CPU time | slowest over median |\n|---|---|---|---|")
    for name in chosen:
        runs = [results[f"{name}/{seed}"] for seed in SEEDS]
        seconds = [run["cpu_seconds"] for run in runs]
        matched, median = sum(not run["miss"] for run in runs), statistics.median(seconds)
        print(f"| {name} | {matched} of {len(runs)} | {median:.0f} s | {max(seconds) / median:.1f} |")


if __name__ == "__main__":
    main()
