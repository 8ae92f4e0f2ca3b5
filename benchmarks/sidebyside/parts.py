"""The parts of a run, most important first. Each is measured once, and kept in a JSON file as soon as it is."""

import dataclasses
import json
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

from . import cliffs, engine, exact, floor, own, peers, textbook
from .plan import NOISY, TOOLS, WORKLOADS, Budget, Json, Workload


class Store:
    def __init__(self, file: Path):
        self.file = file
        self.results: dict[str, Json] = self.read()

    def read(self) -> dict[str, Json]:
        return json.loads(self.file.read_text()) if self.file.exists() else {}

    def put(self, name: str, result: Json) -> None:
        self.save(self.read() | {name: result})

    def forget(self, names: list[str]) -> None:
        self.save({name: result for name, result in self.read().items() if name not in names})

    def save(self, results: dict[str, Json]) -> None:
        self.results = results
        self.file.parent.mkdir(parents=True, exist_ok=True)
        draft = self.file.with_suffix(".part")
        draft.write_text(json.dumps(self.results, indent=1))
        draft.replace(self.file)

    def has(self, name: str) -> bool:
        return name in self.results and "failure" not in self.results[name]

    def get(self, name: str, measure: Callable[[], Json]) -> Json:
        if not self.has(name):
            start = time.perf_counter()
            self.put(name, measure() | {"took": round(time.perf_counter() - start, 1)})
        return self.results[name]


def summarised(run: Json, logarithms: bool = True) -> Json:
    """With the draws replaced by ArviZ's summaries of them."""
    import arviz

    draws = np.array(run.pop("draws"))
    run["kept"] = draws.shape[1]
    if run["kept"] >= 10:
        columns = draws.transpose(2, 0, 1)
        run["ess"] = min(float(arviz.ess(column, method="bulk")) for column in columns)
        run["rhat"] = max(float(arviz.rhat(column)) for column in columns)
        scaled = np.log(draws) if logarithms else draws
        run["means"], run["sds"] = scaled.mean(axis=(0, 1)).tolist(), scaled.std(axis=(0, 1)).tolist()
    return run


def block_of(problem: textbook.Problem) -> str:
    return "engine" if problem.name in textbook.FILTERED else "default"


class Parts:
    def __init__(self, store: Store, budget: Budget):
        self.store, self.budget = store, budget
        self.tuning = Store(TOOLS / "tuning.json")
        self.all: dict[str, Callable[[], Json]] = {}
        for problem in textbook.PROBLEMS.values():
            self.all[f"{block_of(problem)}/entromatch/{problem.name}"] = partial(self.own_default, problem)
            self.all[f"{block_of(problem)}/peer/{problem.name}"] = partial(self.peer_default, problem)
        for name in textbook.FILTERED:
            self.all[f"engine/fit/{name}"] = partial(engine.fit, textbook.PROBLEMS[name])
            self.all[f"engine/pomp/{name}"] = partial(engine.pomp, name)
        self.all |= {f"engine/fit/{name}": partial(engine.fit, each) for name, each in engine.ABUNDANT.items()}
        self.all["engine/overhead"] = engine.overhead
        self.all["engine/bootstrap/vectors"] = partial(exact.bootstrap, budget, vectors=True)
        self.all["engine/bootstrap/plain"] = partial(exact.bootstrap, budget, vectors=False)
        self.all |= {
            f"default/overhead/{name}": partial(textbook.overhead, each) for name, each in textbook.ACCURATE.items()
        }
        self.all["engine/guidance"] = exact.guidance
        self.all["exact/c/fsp"] = partial(exact.master, budget)
        for name, cliff in cliffs.CLIFFS.items():
            self.all[f"cliff/{name}/tenth"] = partial(cliffs.measure, cliff, cliff.size // 10)
            self.all[f"cliff/{name}/whole"] = partial(cliffs.measure, cliff, cliff.size)
        self.all["cliff/cascade/tenth"] = partial(cliffs.cascade, 12, budget)
        self.all["cliff/cascade/whole"] = partial(cliffs.cascade, 125, budget)
        self.for_each("sample/entromatch", partial(self.own_sample, "auto"))
        self.for_each("sample/jax", partial(self.peer_sample, "jax"))
        self.for_each("sample/stan", partial(self.peer_sample, "stan"))
        self.all["simulate"] = partial(own.simulate, WORKLOADS["repressilator-snapshot"])
        self.for_each("likelihood/entromatch", self.own_likelihood)
        self.for_each("likelihood/c", self.floor_likelihood)
        for name in NOISY:
            self.all[f"lna/{name}"] = partial(self.own_likelihood, WORKLOADS[name], "value", "LNA")
        self.all["paths/entromatch"] = partial(own.jmh, "PathsBenchmark", budget)
        for job in ("ssa", "euler", "splitting"):
            self.all[f"paths/c/{job}"] = partial(self.floor_paths, job)
        self.all["paths/roadrunner/ssa"] = partial(self.peer_paths, "roadrunner", "ssa")
        self.all["paths/rebop/ssa"] = partial(self.peer_paths, "rebop", "ssa")
        self.all["paths/jax/euler"] = partial(self.peer_paths, "jax", "euler")
        for name in ("ManyParameters", "Ring", "Snapshots", "Tracks"):
            self.all[f"scaling/{name.lower()}"] = partial(own.jmh, f"{name}Benchmark", budget)
        self.for_each("sample/nuts", partial(self.own_sample, "nuts"))
        self.for_each("search/entromatch", self.own_search)
        self.for_each("search/amici", self.peer_search)

    def for_each(self, prefix: str, measure: Callable[[Workload], Json]) -> None:
        self.all |= {f"{prefix}/{name}": partial(measure, workload) for name, workload in WORKLOADS.items()}

    def reference(self, workload: Workload) -> Json:
        return self.tuning.get(f"reference/{workload.name}", partial(own.reference, workload))

    def rtol(self, workload: Workload) -> float:
        found = self.store.get(f"tolerance/{workload.name}", lambda: own.tolerance(workload, self.reference(workload)))
        return float(found["rtol"])

    def request(self, peer: str, workload: Workload) -> Json:
        """All that a peer is given. Its first use on a workload tunes it."""
        request = {
            "workload": workload.name,
            "posterior": own.exported("posterior", workload.name),
            "reference": self.reference(workload),
            "budget": dataclasses.asdict(self.budget),
        }
        setting = self.tuning.get(f"{peer}/{workload.name}", partial(peers.run, peer, "tune", request))
        return request | {"setting": setting}

    def own_default(self, problem: textbook.Problem) -> Json:
        run = textbook.fit(problem)
        pilot = np.concatenate(run["draws"]).tolist()
        return summarised(run, problem.peer != "numpyro") | {"pilot": pilot}

    def peer_default(self, problem: textbook.Problem) -> Json:
        ours = self.store.get(f"{block_of(problem)}/entromatch/{problem.name}", partial(self.own_default, problem))
        request = {"problem": problem.name, "budget": dataclasses.asdict(self.budget)}
        request |= {key: ours[key] for key in ("pilot", "best_loglik")}
        setting = self.tuning.get(f"{problem.peer}/{problem.name}", partial(peers.run, problem.peer, "tune", request))
        run = peers.run(problem.peer, "sample", request | {"setting": setting})
        return summarised(run, problem.peer != "numpyro") | {"setting": setting}

    def own_sample(self, sampler: str, workload: Workload) -> Json:
        return summarised(own.sample(workload, sampler, self.budget))

    def peer_sample(self, peer: str, workload: Workload) -> Json:
        request = self.request(peer, workload)
        run = summarised(peers.run(peer, "sample", request))
        return run | {"cut": run["kept"] < self.budget.draws, "setting": request["setting"]}

    def own_likelihood(self, workload: Workload, what: str = "", method: str = "EM") -> Json:
        rtol = self.rtol(workload)
        return own.jmh(f"LikelihoodBenchmark.{what}", self.budget, workload=workload.name, rtol=rtol, method=method)

    def floor_likelihood(self, workload: Workload) -> Json:
        return floor.likelihood(workload, self.rtol(workload), self.reference(workload), self.budget)

    def floor_paths(self, job: str) -> Json:
        return floor.paths(job, own.exported("paths", job), self.budget)

    def peer_paths(self, peer: str, job: str) -> Json:
        work = self.store.get(f"paths/c/{job}", partial(self.floor_paths, job))["work"]
        request = {"job": own.exported("paths", job), "work": work, "budget": dataclasses.asdict(self.budget)}
        return peers.run(peer, "paths", request)

    def own_search(self, workload: Workload) -> Json:
        return own.search(workload, self.rtol(workload))

    def peer_search(self, workload: Workload) -> Json:
        request = self.request("amici", workload)
        ours = self.store.get(f"search/entromatch/{workload.name}", partial(self.own_search, workload))
        return peers.run("amici", "search", request | {"best": ours["best"]}) | {"setting": request["setting"]}
