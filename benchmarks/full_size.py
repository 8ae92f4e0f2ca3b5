"""Default fits of the size that people publish, their peers, and the promises of `design`.

usage: python3 benchmarks/full_size.py [PART ...]

It measures the parts whose names hold one of the given texts, or all of them, and prints a line for each. The tables of
docs/algorithms/performance.md hold those figures. Peers are installed under target/benchmarks/tools, or where
BENCHMARK_TOOLS says. That needs R with pomp (see `benchmarks/run engine/pomp`), and micromamba for nlmixr2.
"""

import csv
import json
import os
import random
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PEERS = ROOT / "benchmarks/peers"
EXAMPLES = ROOT / "datasets/examples"
MODELS, DATA = (ROOT.parent / "shared/reference" / name for name in ("models", "data"))
PUBLIC = ROOT.parent / "shared/public"
WORK = ROOT / "target/benchmarks/full_size"
TOOLS = Path(os.environ.get("BENCHMARK_TOOLS", ROOT / "target/benchmarks/tools"))
LONDON = [PUBLIC / f"textbook/london_{name}.csv" for name in ("cases", "covariates")]
POOR_START = "R0=35 sigma=40 gamma=45 rho=0.6 sigmaSE=0.05 psi=0.2 cohort=0.3 amplitude=0.35"
WIDTH_IN_SDS = 2 * statistics.NormalDist().inv_cdf(0.95)

Word = str | Path


def printed(*command: Word, **environment: str) -> str:
    done = subprocess.run(command, cwd=ROOT, env=os.environ | environment, capture_output=True, text=True)
    if done.returncode:
        raise ChildProcessError(done.stderr[-2000:])
    return done.stdout


def timed(name: str, *arguments: Word) -> str:
    """A whole process of entromatch, which writes the folder of that name."""
    command = [ROOT / "entromatch", *arguments, f"--out={WORK / name}", "--overwrite"]
    start = time.perf_counter()
    with (WORK / f"{name}.log").open("w") as log:
        process = subprocess.Popen(command, env=os.environ | {"JAVA_OPTS": "-Xmx512m"}, stdout=log, stderr=log)
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise ChildProcessError((WORK / f"{name}.log").read_text()[-2000:])
    cpu = usage.ru_utime + usage.ru_stime
    return f"{time.perf_counter() - start:.1f} s, {cpu:.1f} CPU s, {usage.ru_maxrss // 1024} MB"


def saved(name: str, text: str) -> Path:
    (WORK / name).write_text(text)
    return WORK / name


def table(file: Path) -> list[dict[str, str]]:
    return list(csv.DictReader(file.read_text().splitlines()))


def synthetic(name: str, model: Path, *flags: Word) -> Path:
    return saved(f"{name}.csv", printed(ROOT / "entromatch", "synth", model, *flags))


def fit(name: str, *arguments: Word) -> str:
    cost = timed(name, "fit", *(arguments or (MODELS / f"{name}.em", DATA / f"{name}.csv")))
    run = json.loads((WORK / name / "run.json").read_text())
    return f"{cost}, {run['verdict']} on {run['likelihood']}"


def flow(cells: int) -> str:
    name, model = f"flow-{cells}", MODELS / "flow-course.em"
    return fit(name, model, synthetic(name, model, "--times=0.5,1,2,4,8", f"--cells={cells}"))


def four_states() -> str:
    name, model = "four-states", ROOT / "benchmarks/four-states.em"
    return fit(name, model, synthetic(name, model, "--times=0,1,2,4,6,8,10,15,20,25,30,40,55", "--cells=1000"))


def subjects(count: int) -> str:
    name, model = f"subjects-{count}", EXAMPLES / "drug/model.em"
    rows = "".join(f"{time},{200 * (time == 0)},{count}\n" for time in (0, 0.5, 1, 2, 4, 8, 12))
    plan = saved("doses.csv", "time,AMT,cells\n" + rows)
    return fit(name, model, synthetic(name, model, "--like", plan, "--likelihood=tracked"))


def mouse(genes: int) -> str:
    header, *rows = (PUBLIC / "single-cell/SS3_c57_UMIs_mESC.csv").read_text().splitlines()
    matrix = saved("mouse.csv", "\n".join([header, *rows[:: len(rows) // genes][:genes]]))
    return timed("mouse", "batch", EXAMPLES / "bursting/model.em", matrix, "--matrix=mrna") + f" for {genes} genes"


def layers(genes: int) -> str:
    model, draws = EXAMPLES / "splicing/model.em", random.Random(1)
    depths = sorted(round(draws.uniform(0.1, 0.4), 4) for _ in range(2000))
    plan = saved("depths-plan.csv", "time,depth\n" + "".join(f"0,{depth}\n" for depth in depths))
    made = [table(synthetic("gene", model, "--like", plan, f"--set=burst={1 + gene}")) for gene in range(genes)]
    flags = ["--inputs=" + str(saved("depths.csv", "depth\n" + "\n".join(map(str, depths))))]
    for layer in ("unspliced", "spliced"):
        lines = [["gene", *(f"c{cell}" for cell in range(len(depths)))]]
        lines += [[f"g{gene}", *(row[layer] for row in rows)] for gene, rows in enumerate(made)]
        flags.append(f"--matrix={layer}=" + str(saved(f"{layer}.csv", "\n".join(map(",".join, lines)))))
    return timed("layers", "batch", model, *flags) + f" for {genes} genes"


def value(*arguments: Word) -> str:
    """One log-likelihood on one thread of a warmed JVM."""
    printed("mvn", "-B", "-q", "-Dquick", "-Pbenchmarks", "-pl", "benchmarks", "-am", "package")
    flags = [f"@{ROOT}/src/dist/lib/jvm.options", "--add-modules=jdk.incubator.vector"]
    classes = "benchmarks/target/classes:benchmarks/target/lib/*"
    return printed("java", *flags, "-cp", classes, "org.entromatch.benchmarks.Probe", *arguments)


def promise(name: str, model: Path, method: str, *flags: str) -> str:
    """The expected sds over those of fits to simulated data."""
    timed(name, "design", model, *flags)
    study = [f"--like={WORK / name}/plan.csv", f"--methods={method}", "--replicates=20"]
    timed(f"{name}-study", "benchmark", model, *study)
    expected = {row["parameter"]: float(row["sd"]) for row in table(WORK / name / "expected.csv")}
    found = {row["parameter"]: float(row["width90"]) for row in table(WORK / f"{name}-study/recovery.csv")}
    return ", ".join(f"{key} {expected[key] * WIDTH_IN_SDS / width:.2f}" for key, width in found.items())


def python_peer(script: str, packages: str, *arguments: Word) -> str:
    home = TOOLS / packages.partition("=")[0]
    if not (home / "bin/python").exists():
        printed(sys.executable, "-m", "venv", home)
    printed(home / "bin/python", "-m", "pip", "install", "--quiet", *packages.split())
    return printed(home / "bin/python", PEERS / script, *arguments)


def nlmixr2(problem: str, data: str) -> str:
    home = TOOLS / "nlmixr2"
    if not home.exists():
        printed("micromamba", "create", "--yes", "--prefix", home, "--channel", "conda-forge", "r-nlmixr2=5.0.0")
    script: list[Word] = [PEERS / "drugs.R", problem, PUBLIC / f"textbook/{data}.csv"]
    return printed("micromamba", "run", "--prefix", home, "Rscript", *script).splitlines()[-1]


def parts() -> dict[str, Callable[[], str]]:
    reference = "stiff-promoter flow-course a-depth-for-each-cell nascent-and-mature households growing-culture"
    public: dict[str, list[Word]] = {
        "ricker": [PUBLIC / "textbook/ricker.csv"],
        "phenobarbital": [PUBLIC / "textbook/pheno_sd.csv"],
        "warfarin": [PUBLIC / "textbook/warfarin.csv"],
        "dusp1": [PUBLIC / "single-cell/DUSP1_Dex_100nM_Rep1_Rep2.csv"],
        "london": [LONDON[0], "--inputs", LONDON[1], *(f"--set={each}" for each in POOR_START.split())],
    }
    egfp: list[Word] = [EXAMPLES / "egfp/model.em", PUBLIC / "single-cell/20160427_mean_eGFP.xlsx", "--wide=gfp"]
    stiff = [MODELS / "stiff-promoter.em", DATA / "stiff-promoter.csv"]
    drug_plan = ["--times=0.5,1,2,4,8", "--tracked", "--cells=30"]
    return {
        **{f"fit/{name}": partial(fit, name) for name in reference.split()},
        **{f"fit/{name}": partial(fit, name, MODELS / f"{name}.em", *rest) for name, rest in public.items()},
        "fit/egfp": partial(fit, "egfp", *egfp),
        "fit/flow-50000": partial(flow, 50_000),
        "fit/four-states": four_states,
        **{f"fit/subjects-{count}": partial(subjects, count) for count in (40, 400)},
        "batch/mouse": partial(mouse, 400),
        "batch/layers": partial(layers, 6),
        "value/stiff": partial(value, "exact", *stiff, "FSP"),
        "value/london": partial(value, "bootstrap", MODELS / "london.em", LONDON[0], "5000", LONDON[1]),
        "design/switched-on": partial(
            promise, "switched-on", MODELS / "switched-on.em", "fsp", "--times=0.5:10:0.5", "--total=3000"
        ),
        "design/bursting": partial(
            promise, "bursting", EXAMPLES / "bursting/model.em", "fsp", "--times=0", "--cells=1000"
        ),
        "design/subjects": partial(promise, "decay", ROOT / "benchmarks/decay.em", "marginal", *drug_plan),
        "design/after-dusp1": partial(timed, "next", "design", WORK / "dusp1", "--times=5:250:5", "--total=5000"),
        "peer/scipy": partial(python_peer, "stiff_promoter.py", "scipy==1.17.1", stiff[1]),
        "peer/pomp": partial(printed, "Rscript", PEERS / "london.R", TOOLS / "r", *LONDON),
        "peer/pypomp": partial(python_peer, "london.py", "pypomp==1.1.0"),
        "peer/monod": partial(
            python_peer, "layers.py", "monod==0.2.9.0 numpy<2", WORK / "unspliced.csv", WORK / "spliced.csv"
        ),
        "peer/numpyro": partial(python_peer, "phenobarbital.py", "numpyro==0.22.0", *public["phenobarbital"]),
        "peer/nlmixr2-phenobarbital": partial(nlmixr2, "phenobarbital", "pheno_sd"),
        "peer/nlmixr2-warfarin": partial(nlmixr2, "warfarin", "warfarin"),
    }


def main() -> None:
    WORK.mkdir(parents=True, exist_ok=True)
    printed(ROOT / "entromatch", "--version")
    for name, part in parts().items():
        if not sys.argv[1:] or any(text in name for text in sys.argv[1:]):
            try:
                print(f"{name}: {part().strip()}", flush=True)
            except ChildProcessError as failure:
                print(f"{name} failed: {failure}", flush=True)


if __name__ == "__main__":
    main()
