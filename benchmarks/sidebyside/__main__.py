"""Measures entromatch beside its peers, and writes the tables of docs/algorithms/performance.md.

  benchmarks/run --prepare               install the peers and find their best settings, which takes long, once
  benchmarks/run                         measure every part that the results still lack
  benchmarks/run --again sample/stan     measure again the parts whose names hold this text
  benchmarks/run --jmh Ring -p genes=30  pass all that follows to JMH

Peers are kept in target/benchmarks/tools, or where BENCHMARK_TOOLS says. It needs Linux, gcc, g++ and Python 3.11.
"""

import argparse
import os
import sys
import time
from collections.abc import Callable
from functools import partial

from . import own, peers, report
from .parts import Parts, Store
from .plan import FULL, ROOT, TRIAL, WORKLOADS


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser("benchmarks/run", None, __doc__, None, [], argparse.RawDescriptionHelpFormatter)
    parser.add_argument("parts", nargs="*", help="only the parts whose names hold one of these texts")
    parser.add_argument("--list", action="store_true", help="name the parts, and measure nothing")
    parser.add_argument("--prepare", action="store_true", help="only install and tune the peers")
    parser.add_argument("--again", action="store_true", help="measure parts that the results already hold")
    parser.add_argument("--trial", action="store_true", help="with tiny budgets, and results and a page of their own")
    parser.add_argument("--jmh", nargs=argparse.REMAINDER, help="run JMH alone")
    return parser.parse_args()


def main() -> int:
    args = arguments()
    if args.jmh is not None:
        java = own.java()
        os.chdir(ROOT)
        os.execvp(java[0], [*java, "org.openjdk.jmh.Main", "-bm", "avgt", "-tu", "us", "-f", "1", *args.jmh])
    store = Store(ROOT / "target/benchmarks" / ("trial.json" if args.trial else "results.json"))
    page = store.file.with_suffix(".md") if args.trial else report.PAGE
    parts = Parts(store, TRIAL if args.trial else FULL)
    jobs: dict[str, Callable[[], object]] = {name: partial(store.get, name, part) for name, part in parts.all.items()}
    if args.prepare:
        jobs = {f"install/{peer}": partial(peers.install, peer) for peer in peers.PACKAGES}
        for peer in ("jax", "stan", "amici"):
            jobs |= {f"tune/{peer}/{name}": partial(parts.request, peer, each) for name, each in WORKLOADS.items()}
    chosen = [name for name in jobs if not args.parts or any(text in name for text in args.parts)]
    if args.list or not chosen:
        print("\n".join(f"{name:50}{'done' if store.has(name) else ''}" for name in chosen or jobs))
        return 0 if chosen else 2
    if args.again:
        at_own_tolerance = ("likelihood/entromatch/", "search/entromatch/")
        stale = [f"tolerance/{name.rpartition('/')[2]}" for name in chosen if name.startswith(at_own_tolerance)]
        store.forget([*chosen, *stale, "machine"])
    failed = run({name: jobs[name] for name in chosen if not store.has(name)}, store)
    if not args.prepare:
        store.get("machine", report.machine)
        report.write(store.results, parts.all, page)
        print(f"Wrote {page} from {store.file}")
    if failed:
        print(f"Failed: {', '.join(failed)}", file=sys.stderr)
    return 1 if failed else 0


def run(jobs: dict[str, Callable[[], object]], store: Store) -> list[str]:
    """A part that fails is recorded as such, and the rest go on."""
    began, failed = time.perf_counter(), []
    for index, (name, job) in enumerate(jobs.items(), 1):
        print(f"{time.perf_counter() - began:5.0f} s  {index}/{len(jobs)}  {name}", flush=True)
        try:
            job()
        except Exception as failure:
            print(f"{type(failure).__name__}: {failure}", file=sys.stderr)
            failed.append(name)
            store.put(name, {"failure": "missing" if isinstance(failure, peers.MissingPeer) else "failed"})
    return failed


if __name__ == "__main__":
    sys.exit(main())
