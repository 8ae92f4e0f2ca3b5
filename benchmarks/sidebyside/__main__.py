"""Measures entromatch beside its peers, and writes the tables of docs/algorithms/performance.md.

  benchmarks/run                         measure every part that the results still lack
  benchmarks/run --again fit/ scipy/     measure again the parts whose names hold one of these texts
  benchmarks/run --jmh Ring -p genes=30  pass all that follows to JMH

Peers are installed in target/benchmarks/tools, or where BENCHMARK_TOOLS says.
"""

import argparse
import json
import os
import sys
import time

from . import own, tables
from .parts import PARTS
from .plan import ROOT, WORK, Json

RESULTS = WORK / "results.json"


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser("benchmarks/run", None, __doc__, None, [], argparse.RawDescriptionHelpFormatter)
    parser.add_argument("parts", nargs="*", help="only the parts whose names hold one of these texts")
    parser.add_argument("--list", action="store_true", help="name the parts, and measure nothing")
    parser.add_argument("--again", action="store_true", help="measure parts that the results already hold")
    parser.add_argument("--jmh", nargs=argparse.REMAINDER, help="run JMH alone")
    return parser.parse_args()


def measure(names: list[str], results: Json) -> None:
    """Each result is saved at once. After a part that fails, the rest go on."""
    own.output_of(ROOT / "entromatch", "--version")
    for name in names:
        began = time.perf_counter()
        try:
            results[name] = PARTS[name]()
        except TimeoutError as stopped:
            results[name] = {"stopped": str(stopped)}
        except Exception as failure:
            results.pop(name, None)
            print(f"{name} failed: {failure}", file=sys.stderr)
        print(f"{time.perf_counter() - began:5.0f} s  {name}  {results.get(name)}", flush=True)
        RESULTS.write_text(json.dumps(results, indent=1))


def main() -> int:
    args = arguments()
    if args.jmh is not None:
        java = own.java()
        os.chdir(ROOT)
        os.execvp(java[0], [*java, "org.openjdk.jmh.Main", "-bm", "avgt", "-tu", "us", "-f", "1", *args.jmh])
    WORK.mkdir(parents=True, exist_ok=True)
    results = json.loads(RESULTS.read_text()) if RESULTS.exists() else {}
    chosen = [name for name in PARTS if not args.parts or any(text in name for text in args.parts)]
    if args.list or not chosen:
        print("\n".join(f"{name:30}{'done' if name in results else ''}" for name in chosen or PARTS))
        return 0 if chosen else 2
    measure([name for name in chosen if args.again or name not in results], results)
    if lacking := [name for name in PARTS if name not in results]:
        print(f"The page is written once these are measured too: {', '.join(lacking)}")
        return int(any(name in lacking for name in chosen))
    tables.write(results)
    print(f"Wrote {tables.PAGE} from {RESULTS}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
