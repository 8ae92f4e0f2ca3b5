"""Runs entromatch: from the command line, under JMH, and through the benchmarks' probe."""

import functools
import json
import os
import re
import statistics
import subprocess
import tempfile
import time
import zipfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from . import fairness
from .equations import Array
from .plan import BOUND, CHAINS, POINTS, ROOT, STARTS, THREADS, TIGHT, TOLERANCES, Budget, Json, Workload

#: How often entromatch and C each take a turn, and its least seconds.
TURNS, TURN = 21, 0.05


def output_of(*command: str | Path, **environment: str) -> str:
    done = subprocess.run(command, cwd=ROOT, env=os.environ | environment, capture_output=True, text=True)
    if done.returncode:
        raise ChildProcessError(f"{Path(command[0]).name} failed:\n{done.stdout[-1500:]}{done.stderr[-1500:]}")
    return done.stdout


def timed(*arguments: str) -> float:
    """The seconds of a whole process."""
    start = time.perf_counter()
    output_of(ROOT / "entromatch", *arguments)
    return time.perf_counter() - start


@functools.cache
def java() -> list[str]:
    """Builds the benchmarks, and gives a JVM with them and with the flags that the launcher gives a fit."""
    launch = output_of(ROOT / "entromatch", "fit", "--help", _JAVA_LAUNCHER_DEBUG="1")
    options = re.findall(r"option\[ *\d+] = '(.*)'", launch.rpartition("nOptions")[2])
    flags = [option for option in options if not re.search(r"^-D(sun\.java|java\.class)|Archive|Xshare", option)]
    with zipfile.ZipFile(dict(option.partition("=")[::2] for option in options)["-Djava.class.path"]) as jar:
        exports = re.findall(r"Add-Exports: (.*\S)", jar.read("META-INF/MANIFEST.MF").decode())
    flags += [f"--add-exports={package}=ALL-UNNAMED" for line in exports for package in line.split()]
    output_of("mvn", "-B", "-q", "-Dquick", "-Pbenchmarks", "-pl", "benchmarks", "-am", "package")
    binary = Path(os.environ["JAVA_HOME"], "bin/java") if "JAVA_HOME" in os.environ else "java"
    return [str(binary), *flags, "-cp", "benchmarks/target/classes:benchmarks/target/lib/*"]


def probe(*arguments: object) -> Any:
    return json.loads(output_of(*java(), "org.entromatch.benchmarks.Probe", *map(str, arguments)))


def in_turns(other: Callable[[], object], budget: Budget, *job: object, vectors: bool = True) -> Json:
    """The CPU seconds of the other's call and our time over it, in short turns that see the machine in one state."""
    # Without the export, the vector module cannot be loaded.
    jvm = [word for word in java() if vectors or not word.startswith("--add-exports")]
    command = [*jvm, "org.entromatch.benchmarks.Turns", str(TURN), *map(str, job)]
    with subprocess.Popen(command, cwd=ROOT, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:

        def ours() -> float:
            print(file=process.stdin, flush=True)
            answer = process.stdout.readline() if process.stdout else ""
            if not answer:
                raise ChildProcessError("entromatch did not take its turn")
            return float(answer)

        warm = time.perf_counter() + 2 * budget.warming
        while time.perf_counter() < warm:
            ours()
        pairs = [(ours(), fairness.one_round(other, TURN)) for _ in range(TURNS)]
    return {
        "seconds": statistics.median(theirs for _, theirs in pairs),
        "own_seconds": statistics.median(own for own, _ in pairs),
        "ratio": statistics.median(own / theirs for own, theirs in pairs),
    }


@functools.cache
def exported(kind: str, name: str) -> Json:
    answer: Json = probe(kind, name)
    return answer


def jmh(pattern: str, budget: Budget, **parameters: object) -> Json:
    """The median seconds of each benchmark, under its method's name and the parameters that were left to vary."""
    options = ["-f", "1", "-foe", "true", "-bm", "avgt", "-tu", "s", "-rf", "json"]
    options += ["-wi", "3", "-w", f"{budget.warming / 3 * 1e3:.0f}ms", "-i", "5", "-r", f"{budget.timing * 200:.0f}ms"]
    options += [word for name, value in parameters.items() for word in ("-p", f"{name}={value}")]
    with tempfile.NamedTemporaryFile(suffix=".json") as results:
        output_of(*java(), "-Djmh.ignoreLock=true", "org.openjdk.jmh.Main", pattern, *options, "-rff", results.name)
        rows = json.loads(Path(results.name).read_text())
    seconds = {}
    for row in rows:
        varied = [value for name, value in row.get("params", {}).items() if name not in parameters]
        label = " ".join([row["benchmark"].rpartition(".")[2], *varied])
        seconds[label] = statistics.median(row["primaryMetric"]["rawData"][0])
    return seconds


def fit(workload: Workload, folder: Path, *flags: str) -> tuple[float, Json]:
    plain = ["--correct=off", "--no-report", "--no-predictive", f"--out={folder}"]
    seconds = timed("fit", *workload.files(), *plain, *flags)
    return seconds, json.loads((folder / "run.json").read_text())


def draws_in(folder: Path) -> Array:
    """By chain, draw and parameter."""
    table = np.loadtxt(folder / "draws.csv", delimiter=",", skiprows=1)[:, 2:]
    return table.reshape(CHAINS, -1, table.shape[1])


def reference(workload: Workload) -> Json:
    """Some posterior draws, and at each a tight solve's log-likelihood and gradient."""
    with tempfile.TemporaryDirectory() as scratch:
        fit(workload, Path(scratch, "run"))
        pooled = np.concatenate(draws_in(Path(scratch, "run")))
    points = pooled[:: len(pooled) // POINTS][:POINTS].tolist()
    return {"points": points, "logliks": probe("loglik", workload.name, points, [TIGHT])[0]}


def tolerance(workload: Workload, tight: Json) -> Json:
    """The loosest that stays within the bound."""
    for some in (TOLERANCES[:3], TOLERANCES[3:8], TOLERANCES[8:]):
        logliks = np.array(probe("loglik", workload.name, tight["points"], some), dtype=float)
        for rtol, error in zip(some, np.abs(logliks - tight["logliks"])[:, :, 0].max(axis=1), strict=True):
            if error <= BOUND:
                return {"rtol": rtol, "error": error}
    raise ArithmeticError("no tolerance gives the tight solve's log-likelihood")


def warmed(folder: Path, threads: int, budget: Budget, stage: str) -> float:
    """A stage's median seconds over the later half of the repeats of one fit in one JVM."""
    timings = probe("repeat", folder, threads, 2 * budget.warming)
    return float(statistics.median(each[stage] for each in timings[len(timings) // 2 :]))


def sample(workload: Workload, sampler: str, budget: Budget) -> Json:
    """One seed gives the same draws in every process, so the repeats differ only in time."""
    flags = [f"--sampler={sampler}", f"--chains={CHAINS}", f"--draws={budget.draws}", f"--threads={THREADS}"]
    with tempfile.TemporaryDirectory() as scratch:
        folders = [Path(scratch, str(repeat)) for repeat in range(3 if sampler == "auto" else 1)]
        seconds, runs = zip(*(fit(workload, folder, *flags) for folder in folders), strict=True)
        return {
            "draws": draws_in(folders[0]).tolist(),
            "cold_seconds": statistics.median(seconds),
            "sampling_seconds": statistics.median(run["timings"]["sampling_seconds"] for run in runs),
            "warmed_seconds": warmed(folders[0], THREADS, budget, "sampling_seconds"),
            "sampler": runs[0]["sampler"],
            "gradients": runs[0]["gradient_evaluations"],
            "sampling_rtol": runs[0]["details"]["sampling_rtol"],
        }


def search(workload: Workload, rtol: float) -> Json:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch, "run")
        flags = [f"--rtol={rtol}", "--sampler=none", f"--starts={STARTS}", "--random-starts", "--threads=1"]
        run = fit(workload, folder, *flags)[1]
        return {
            "starts": run["starts"],
            "hits": run["optima"][0]["starts"],
            "best": run["optima"][0]["values"],
            "search_seconds": run["timings"]["search_seconds"],
        }


def simulate(workload: Workload) -> Json:
    return {"seconds": statistics.median(timed("simulate", workload.files()[0], "--times=0:20:1") for _ in range(7))}
