"""Runs and times processes: entromatch from the command line, and the benchmarks' probe in a warmed JVM."""

import csv
import json
import os
import re
import statistics
import subprocess
import tempfile
import threading
import time
import zipfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

from . import fairness
from .plan import ROOT, WARMING, WORK, Json, Word

#: How often entromatch and C each take a turn, and its least seconds.
TURNS, TURN = 21, 0.05
HEAP = "-Xmx512m"
#: Seconds after which a process is stopped.
LIMIT = 3600


def process(*command: Word, **environment: str) -> tuple[str, Json]:
    """What it prints, and what it costs."""
    with tempfile.TemporaryFile("w+") as out, tempfile.TemporaryFile("w+") as err:
        start = time.perf_counter()
        running = subprocess.Popen(command, cwd=ROOT, env=os.environ | environment, stdout=out, stderr=err)
        watchdog = threading.Timer(LIMIT, running.kill)
        watchdog.start()
        _, status, usage = os.wait4(running.pid, 0)
        watchdog.cancel()
        seconds = time.perf_counter() - start
        out.seek(0)
        err.seek(0)
        if seconds > LIMIT:
            raise TimeoutError(f"no answer in {LIMIT} s")
        if status:
            raise ChildProcessError(f"{Path(command[0]).name} failed:\n{out.read()[-1500:]}{err.read()[-1500:]}")
        cpu = usage.ru_utime + usage.ru_stime
        return out.read(), {"seconds": seconds, "cpu_seconds": cpu, "megabytes": usage.ru_maxrss / 1024}


def output_of(*command: Word, **environment: str) -> str:
    return process(*command, **environment)[0]


def folder(name: str) -> Path:
    return WORK / "runs" / name / "out"


def saved(name: str, text: str) -> Path:
    (WORK / name).write_text(text)
    return WORK / name


def rows(file: Path) -> list[dict[str, str]]:
    return list(csv.DictReader(file.read_text().splitlines()))


def run(name: str, *arguments: Word) -> Json:
    """A whole process of entromatch, which writes the folder of that name."""
    command = [ROOT / "entromatch", *arguments, f"--out={folder(name)}", "--overwrite"]
    return process(*command, JAVA_OPTS=HEAP)[1]


def fit(name: str, *arguments: Word) -> Json:
    cost = run(name, "fit", *arguments)
    facts = json.loads((folder(name) / "run.json").read_text())
    return cost | {key: facts[key] for key in ("verdict", "likelihood", "best_loglik")}


def synthetic(name: str, model: Path, *flags: Word) -> Path:
    return saved(f"{name}.csv", output_of(ROOT / "entromatch", "synth", model, *flags))


@cache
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


def in_turns(other: Callable[[], object], *job: object, vectors: bool = True) -> Json:
    """The CPU seconds of our job and of the other's call, in short turns that see the machine in one state."""
    # Without the export, the vector module cannot be loaded.
    jvm = [word for word in java() if vectors or not word.startswith("--add-exports")]
    command = [*jvm, "org.entromatch.benchmarks.Turns", str(TURN), *map(str, job)]
    with subprocess.Popen(command, cwd=ROOT, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as turns:

        def ours() -> float:
            print(file=turns.stdin, flush=True)
            answer = turns.stdout.readline() if turns.stdout else ""
            if not answer:
                raise ChildProcessError("entromatch did not take its turn")
            return float(answer)

        warm = time.perf_counter() + WARMING
        while time.perf_counter() < warm:
            ours()
        own, theirs = zip(*((ours(), fairness.one_round(other, TURN)) for _ in range(TURNS)), strict=True)
    return {"cpu_seconds": statistics.median(own), "peer_cpu_seconds": statistics.median(theirs)}
