"""The tables of the particle filter: whole fits beside pomp and C, and the filter alone."""

from .engine import ABUNDANT
from .figures import Figure, Results, figure, table
from .tables import to_wanted_ess
from .textbook import FILTERED


class EngineTables(Results):
    def beside_peers(self, name: str) -> list[str]:
        ours = self.part(f"engine/fit/{name}")
        cpu, wall = figure(ours, "cpu_seconds"), figure(ours, "seconds")
        pomp, floor = self.get(f"engine/pomp/{name}", "cpu_seconds"), to_wanted_ess(self.part(f"engine/peer/{name}"))
        return [name, cpu.time(), pomp.time(), (pomp / cpu).text(), wall.time(), floor.time(), (floor / wall).text()]

    def alone(self, name: str) -> list[str]:
        run = self.part(f"engine/fit/{name}")
        return [name, figure(run, "cpu_seconds").time(), figure(run, "seconds").time(), f"`{run.get('verdict')}`"]

    def bootstrap(self, twin: str, title: str) -> list[str]:
        run = self.part(f"engine/bootstrap/{twin}")
        return [title, figure(run, "own_seconds").time(), (Figure(1) / figure(run, "ratio")).text()]

    def tables(self) -> list[str]:
        eyam, guidance = self.part("engine/overhead"), self.part("engine/guidance")
        default, plain = figure(eyam, "seconds"), figure(eyam, "plain_seconds")
        filters = [
            [name, run["settings"], figure(run, "seconds").time(), figure(run, "variance").text()]
            for name in ("guided", "bootstrap")
            if (run := guidance.get(name))
        ]
        peers = ["our CPU time", "pomp's", "ratio", "our time on two cores", "particle MCMC in C", "ratio"]
        twins = {"vectors": "with the vector module", "plain": "without it"}
        return [
            table(["default fit", *peers], map(self.beside_peers, FILTERED)),
            table(["default fit", "CPU time", "time on two cores", "verdict"], map(self.alone, ABUNDANT)),
            f"Eyam's default fit takes {default.time()}, which is {(default / plain).text()} times the {plain.time()}"
            " of `--correct off --no-report`.",
            table(
                ["a bootstrap filter of 200 particles on exact jumps", "time", "our jumps a second over C's"],
                [self.bootstrap(twin, title) for twin, title in twins.items()],
            ),
            table(["filter, on precise measurements", "size", "CPU time", "variance"], filters),
            f"The guide makes time × variance {figure(guidance, 'gain').text()} times smaller.",
        ]
