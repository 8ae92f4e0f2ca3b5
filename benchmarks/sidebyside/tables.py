"""The tables of the default fit, of single evaluations, of searches and of cliffs."""

import numpy as np

from .cliffs import CLIFFS, LIMIT
from .figures import Figure, Results, figure, table
from .plan import WORKLOADS, Json
from .textbook import ACCURATE, FILTERED, PROBLEMS

WANTED_ESS = 400
PEERS = {"scipy": "SciPy and Metropolis", "numpyro": "NumPyro"}
PATH_JOBS = {
    "ssa": ("`ssa` events, gene expression", {"rebop": "rebop", "roadrunner": "libRoadRunner"}),
    "euler": ("`sde` Euler steps, repressilator", {"jax": "diffrax"}),
    "splitting": ("`sde` splitting steps, repressilator", {}),
}


def to_wanted_ess(run: Json) -> Figure:
    """A peer's start, and as much of its sampling as that ESS takes."""
    if "ess" not in run:
        return figure(run, "ess")
    return Figure(run["cold_seconds"] + run["sampling_seconds"] * WANTED_ESS / run["ess"])


class Tables(Results):
    def default_fit(self, name: str) -> list[str]:
        ours, theirs = (self.part(f"default/{tool}/{name}") for tool in ("entromatch", "peer"))
        seconds, peer_seconds = figure(ours, "seconds"), to_wanted_ess(theirs)
        apart = ""
        if "means" in ours and "means" in theirs:
            apart = f"{np.max(np.abs(np.subtract(theirs['means'], ours['means']) / ours['sds'])):.2f}"
        return [
            f"{name}, by `{ours.get('likelihood')}`",
            seconds.time(),
            figure(ours, "ess").text(),
            PEERS[PROBLEMS[name].peer],
            peer_seconds.time(),
            figure(theirs, "ess").text(),
            apart,
            (peer_seconds / seconds).text(),
        ]

    def overhead(self, name: str) -> list[str]:
        run = self.part(f"default/overhead/{name}")
        default, plain = figure(run, "seconds"), figure(run, "plain_seconds")
        return [name, f"`{run.get('verdict')}`", default.time(), plain.time(), (default / plain).text()]

    def default(self) -> list[str]:
        computed = [name for name in PROBLEMS if name not in FILTERED]
        beside = ["peer", "its time", "its ESS as run", "means apart, in sd", "ratio (aim: 10)"]
        plain = ["`--correct off --no-report`", "ratio (aim: at most 2)"]
        return [
            table(["problem", "default fit", "its ESS", *beside], map(self.default_fit, computed)),
            table(["problem", "verdict", "default fit", *plain], map(self.overhead, ACCURATE)),
        ]

    def likelihood(self, name: str) -> list[str]:
        floor = self.part(f"likelihood/c/{name}")
        steps = "" if floor.get("same_steps", True) else f" (C at rtol {floor['rtol']:g})"
        seconds = self.get(f"likelihood/entromatch/{name}", "value")
        return [f"`em`, {WORKLOADS[name].title}", seconds.time(), figure(floor, "ratio").text() + steps]

    def paths(self, job: str) -> list[str]:
        title, peers = PATH_JOBS[job]
        work = self.get(f"paths/c/{job}", "work")
        ours = work / self.get("paths/entromatch", f"moments {job}")
        theirs = [(work / self.get(f"paths/{p}/{job}", "seconds")).text(f" ({peers[p]})", 1e-6) for p in peers]
        ratio = Figure(1) / self.get(f"paths/c/{job}", "ratio")
        return [title, ours.text(scale=1e-6), ", ".join(theirs) or "none has this scheme", ratio.text()]

    def simulation(self) -> list[str]:
        return [table(["millions a second", "entromatch", "peers", "our rate over C's"], map(self.paths, PATH_JOBS))]

    def kernels(self) -> list[str]:
        master = [
            "`fsp`, switched-on",
            self.get("exact/c/fsp", "own_seconds").time(),
            self.get("exact/c/fsp", "ratio").text(),
        ]
        rows = [master, *map(self.likelihood, WORKLOADS)]
        return [table(["one log-likelihood", "time", "over C's (aim: at most 1.5)"], rows)]

    def searches(self) -> list[str]:
        def cell(run: Json) -> str:
            found = f"{run['hits']} of {run['starts']} in " if "hits" in run else ""
            return found + figure(run, "search_seconds").time()

        rows = [
            [workload.title, *(cell(self.part(f"search/{tool}/{name}")) for tool in ("entromatch", "amici"))]
            for name, workload in WORKLOADS.items()
        ]
        return [table(["starts that reach the best optimum", "entromatch, fresh process", "pyPESTO with AMICI"], rows)]

    def cliff(self, name: str) -> str:
        run = self.part(f"cliff/{name}")
        if "peer_seconds" in run:
            ours, theirs = figure(run, "seconds"), figure(run, "peer_seconds")
            return f"{ours.time()}, which is {(ours / theirs).text()} of AMICI's {theirs.time()}"
        if run.get("status", 0) < 0:
            return f"no answer in {LIMIT} s"
        spent = f"{figure(run, 'seconds').time()} ({figure(run, 'cpu_seconds').time()} of CPU)"
        if "verdict" not in run:
            return f"{spent}; an error"
        check = figure(run["timings"], "check_seconds").time()
        return f"{spent}, of which the check {check}; {run['megabytes']:.0f} MB; `{run['verdict']}`"

    def cliffs(self) -> list[str]:
        titles = {name: [cliff.title, cliff.aim] for name, cliff in CLIFFS.items()}
        titles["cascade"] = ["one log-likelihood of 502 stiff species", "at most 2 of AMICI's with KLU"]
        rows = [[*titles[name], self.cliff(f"{name}/whole"), self.cliff(f"{name}/tenth")] for name in titles]
        return [table(["input", "aim", "at its size", "at a tenth"], rows)]
