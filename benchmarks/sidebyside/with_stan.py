"""Stan, from the compiler and libraries in httpstan's wheel, built as CmdStan builds: with a precompiled header."""

import ctypes
import importlib.util
import json
import multiprocessing
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np

from . import fairness
from .equations import Array, Posterior, StraightLine
from .fairness import Chain
from .plan import CHAINS, HERE, THREADS, TOOLS, WORKLOADS, Json

SOLVERS = ["rk45", "ckrk", "adams", "adjoint"]
BUILD = TOOLS / "stan"


def package() -> Path:
    spec = importlib.util.find_spec("httpstan")
    assert spec and spec.origin
    return Path(spec.origin).parent


def compile_cpp(*arguments: str | Path) -> None:
    flags = ["-std=c++17", "-O3", "-march=native", "-fPIC", "-w", "-D_REENTRANT", "-D_GLIBCXX_USE_CXX11_ABI=0"]
    flags += ["-DNDEBUG", "-DBOOST_DISABLE_ASSERTS", "-DSTAN_NO_RANGE_CHECKS"]
    subprocess.run(["g++", *flags, f"-I{BUILD}", f"-I{package() / 'include'}", *arguments], check=True)


def install(request: Json) -> Json:
    header = "stan/model/model_header.hpp"
    (BUILD / header).parent.mkdir(parents=True, exist_ok=True)
    compile_cpp("-x", "c++-header", package() / "include" / header, "-o", BUILD / f"{header}.gch")
    compile_cpp("-c", HERE / "stan_driver.cpp", "-o", BUILD / "driver.o")
    return {}


def function(signature: str, body: StraightLine, scalars: str = "") -> str:
    result = f"return [{', '.join(body.outputs)}]';"
    return "\n    ".join([f"vector {signature} {{", *body.lines("real ", 1, scalars), result]) + "\n  }"


def solve(posterior: Posterior, solvers: list[str], start: str, times: str) -> str:
    """A statement that fills `states`. Only the parameters of the slope get sensitivities."""
    parameters = ", ".join(f"p[{i + 1}]" for i in posterior.slope.uses("p"))
    branches = []
    for solver in solvers:
        name, control = f"ode_{solver}_tol", "rtol, atol, 10000"
        if solver == "adjoint":
            each = f"rep_vector(atol, {posterior.size})"
            name, control = "ode_adjoint_tol_ctl", f"rtol, {each}, rtol, {each}, rtol, atol, 10000, 150, 1, 1, 1"
        call = f"{name}(slope, {start}, 0.0, {times}, {control}, {parameters})"
        branches.append(f"if (solver == {SOLVERS.index(solver)}) states = {call};")
    return " else ".join(branches)


def program(posterior: Posterior, solvers: list[str]) -> str:
    cells, times, width = posterior.rows.shape
    n, k = posterior.size, len(posterior.values)
    slope_arguments = ", ".join(f"real p{i}" for i in posterior.slope.uses("p"))
    # A start that is data needs no sensitivities.
    fixed = not posterior.initial.uses("p")
    if posterior.tracked:
        likelihood = f"""for (cell in 1:{cells}) {{
    vector[{n + 1}] seen = observe(start, p, rows[cell, 1]);
    target += seen[1];
    for (i in 2:{times}) {{
      array[1] vector[{n}] states;
      {solve(posterior, solvers, f"tail(seen, {n})", "{times[i] - times[i - 1]}")}
      seen = observe(states[1], p, rows[cell, i]);
      target += seen[1];
    }}
  }}"""
    else:
        at_start = int(posterior.times[0] == 0)
        likelihood = f"""array[{times - at_start}] vector[{n}] states;
  {solve(posterior, solvers, "start", f"times[{1 + at_start}:]")}
  {"target += observe(start, p, rows[1, 1]);" if at_start else ""}
  for (i in 1:size(states)) target += observe(states[i], p, rows[1, i + {at_start}]);"""
    return f"""functions {{
  {function("initial(vector p)", posterior.initial)}
  {function(f"slope(real t, vector y, {slope_arguments})", posterior.slope, "p")}
  {function("observe(vector y, vector p, array[] real d)", posterior.observe)}
  {function("prior(vector u)", posterior.prior)}
}}
data {{
  int solver;
  real rtol, atol;
  array[{times}] real times;
  array[{cells}, {times}, {width}] real rows;
  vector[{k}] centre;
  matrix[{k}, {k}] root;
}}
transformed data {{
  {f"vector[{n}] start = initial(centre);" if fixed else ""}
}}
parameters {{
  vector[{k}] z;
}}
model {{
  vector[{k}] u = centre + root * z;
  vector[{k}] p = exp(u);
  {"" if fixed else f"vector[{n}] start = initial(p);"}
  target += prior(u) + ({posterior.log_jacobian!r});
  {likelihood}
}}
"""


def build(posterior: Posterior, solvers: list[str]) -> ctypes.CDLL:
    with tempfile.TemporaryDirectory() as scratch:
        source, lib = Path(scratch) / "posterior.stan", package() / "lib"
        cpp, shared = source.with_suffix(".cpp"), source.with_suffix(".so")
        source.write_text(program(posterior, solvers))
        subprocess.run([package() / "stanc", "--O1", f"--o={cpp}", source], check=True)
        links = [f"-L{lib}", f"-Wl,-rpath,{lib}", "-lsundials_cvodes", "-lsundials_nvecserial", "-ltbb"]
        compile_cpp(
            "-shared", "-fno-semantic-interposition", "-Wl,-Bsymbolic", cpp, BUILD / "driver.o", "-o", shared, *links
        )
        library = ctypes.CDLL(str(shared))
    pointer, doubles, whole = ctypes.c_void_p, np.ctypeslib.ndpointer(np.float64, flags="C"), ctypes.c_int
    library.open_model.restype = pointer
    library.log_density.restype = ctypes.c_double
    library.log_density.argtypes = [pointer, doubles, doubles]
    library.run_chain.argtypes = [pointer, whole, doubles, whole, whole, whole, ctypes.c_double, doubles]
    return library


class Model:
    """A built program with its data. Its position z stands for centre + root z, by default for itself."""

    def __init__(self, library: ctypes.CDLL, posterior: Posterior, setting: Json, *affine: Array):
        self.library, self.size = library, len(posterior.values)
        centre, root = affine or (np.zeros(self.size), np.eye(self.size))
        arrays = {"times": posterior.times, "rows": posterior.rows, "centre": centre, "root": root}
        data = {name: array.tolist() for name, array in arrays.items()}
        data |= {"solver": SOLVERS.index(setting["solver"]), "rtol": setting["rtol"], "atol": setting["atol"]}
        self.handle = library.open_model(json.dumps(data).encode())

    def __call__(self, position: Array) -> tuple[float, Array]:
        gradient = np.zeros(self.size)
        return self.library.log_density(self.handle, position, gradient), gradient


def tune(request: Json) -> Json:
    posterior = Posterior(request["posterior"])
    library = build(posterior, SOLVERS)
    return fairness.tune(
        lambda solver, rtol, atol: Model(library, posterior, {"solver": solver, "rtol": rtol, "atol": atol}),
        SOLVERS,
        posterior,
        request["reference"],
    )


def sample(request: Json) -> Json:
    posterior, setting, budget = Posterior(request["posterior"]), request["setting"], request["budget"]
    workload = WORKLOADS[request["workload"]]
    library = build(posterior, [setting["solver"]])
    density = Model(library, posterior, setting)
    mode, root = fairness.laplace(density, posterior)
    whitened = Model(library, posterior, setting, mode, root)
    starts = np.random.default_rng(1).normal(size=(CHAINS, len(mode))) / 2
    schedule = (workload.warmup, workload.learn_metric, budget["draws"], budget["sampling"] * THREADS / CHAINS)
    forks = multiprocessing.get_context("fork")
    waiting, done = forks.SimpleQueue(), forks.SimpleQueue()
    for index in [*range(CHAINS), *[None] * THREADS]:
        waiting.put(index)

    def work() -> None:
        for index in iter(waiting.get, None):
            rows = np.zeros((workload.warmup + budget["draws"], len(mode) + 2))
            length = library.run_chain(whitened.handle, index, starts[index], *schedule, rows)
            done.put(Chain(rows[:length, :-2], rows[:length, -2], rows[:length, -1]))

    # Processes, as in CmdStan: Stan is slower when built for threads.
    began = time.time()
    for _ in range(THREADS):
        forks.Process(target=work).start()
    chains = [done.get() for _ in range(CHAINS)]
    return fairness.record(chains, mode, root, workload.warmup, began) | fairness.checked_gradient(
        density, posterior, request
    )
