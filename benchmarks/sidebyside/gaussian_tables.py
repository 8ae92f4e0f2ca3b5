"""The tables of the Gaussian posterior, beside other samplers of the same equations."""

import math

import numpy as np

from .figures import Figure, Results, extreme, figure, spread, table
from .plan import NOISY, WORKLOADS

SAMPLERS = {"jax": "NumPyro", "stan": "Stan"}


class GaussianTables(Results):
    def ess_rate(self, tool: str, name: str, seconds: str = "sampling_seconds") -> Figure:
        """A peer that ran out of time is not charged for its warm-up, which would weigh more on fewer draws."""
        run = self.part(f"sample/{tool}/{name}")
        if not run.get("cut"):
            return figure(run, "ess") / figure(run, seconds)
        if "ess" not in run:
            return Figure(math.nan, reason=f"no draws in {run['sampling_seconds']:.0f} s")
        return figure(run, "ess", "<") / figure(run, "seconds_after_warmup")

    def ess_ratio(self, name: str, seconds: str, ours: str = "entromatch") -> Figure:
        return self.ess_rate(ours, name, seconds) / extreme((self.ess_rate(p, name) for p in SAMPLERS), True)

    def cold(self, tool: str, name: str) -> Figure:
        run = self.part(f"sample/{tool}/{name}")
        return figure(run, "cold_seconds", ">" if run.get("cut") else "")

    def cold_ratio(self, name: str) -> Figure:
        return extreme((self.cold(peer, name) for peer in SAMPLERS), False) / self.cold("entromatch", name)

    def own(self, name: str, key: str = "value") -> Figure:
        return self.get(f"likelihood/entromatch/{name}", key)

    def own_paths(self, job: str) -> Figure:
        return self.get("paths/entromatch", f"moments {job}")

    def targets(self) -> str:
        def across(ratios: list[Figure]) -> str:
            return " and ".join(ratio.text() for ratio in ratios)

        def series(part: str, keys: list[str]) -> str:
            return ", ".join(self.get(f"scaling/{part}", key).time() for key in keys)

        fresh, warm = ([self.ess_ratio(w, key) for w in WORKLOADS] for key in ("sampling_seconds", "warmed_seconds"))
        five = self.own("van-der-pol-snapshot", "gradient") / self.own("van-der-pol-snapshot")
        hundred = self.get("scaling/manyparameters", "gradient") / self.get("scaling/manyparameters", "value")
        lna = [self.own(name) / self.get(f"lna/{name}", "value") for name in NOISY]
        euler = [
            self.own_paths(job) / self.own(w) for job, w in zip(("euler", "euler-van-der-pol"), NOISY, strict=True)
        ]
        rings = [self.get("scaling/ring", f"slope {n}") / Figure(n * n) for n in (3, 10, 30, 100)]
        gain = self.get("scaling/tracks", "gradient 10000 1") / self.get("scaling/tracks", "gradient 10000 2")
        rows = [
            ["ESS a second over the fastest peer's, warmed JVM", "≥ 10", spread(warm)],
            ["the same, in a fresh process", "≥ 10", spread(fresh)],
            ["cold start, the fastest peer's time over ours", "≥ 10", spread([self.cold_ratio(w) for w in WORKLOADS])],
            ["a gradient in log-likelihoods, with 5 and 100 parameters", "≤ 4", across([five, hundred])],
            ["`em` over `lna`, repressilator and van der Pol", "≤ 2", across(lna)],
            ["1,000 Euler paths at step 0.001 over `em`, the same two", "≥ 1,000", across(euler)],
            ["a right-hand side over n², rings of 3, 10, 30, 100 genes", "no rise", ", ".join(map(Figure.time, rings))],
            [
                "a gradient of 10³, 10⁴, 10⁵, 10⁶ snapshot cells",
                "the same",
                series("snapshots", [f"gradient {10**power}" for power in range(3, 7)]),
            ],
            [
                "a gradient of 10², 10³, 10⁴ tracked cells, 512 MB heap",
                "linear",
                series("tracks", [f"gradient {10**power} 1" for power in range(2, 5)]),
            ],
            ["10⁴ tracked cells, the gain from a second thread", "≥ 1.8", gain.text()],
            ["`simulate` on the repressilator, whole process", "about 0.5 s", self.get("simulate", "seconds").time()],
        ]
        return table(["measure", "aim", "measured"], rows)

    def sampling(self, name: str) -> list[str]:
        keys = ("warmed_seconds", "sampling_seconds")
        return [
            *(self.ess_rate("entromatch", name, key).text() + self.doubt("entromatch", name) for key in keys),
            *(self.ess_rate(peer, name).text() + self.doubt(peer, name) for peer in SAMPLERS),
            *(self.ess_ratio(name, key).text() for key in keys),
            self.ess_ratio(name, "warmed_seconds", "nuts").text(),
        ]

    def doubt(self, tool: str, name: str) -> str:
        rhat = self.part(f"sample/{tool}/{name}").get("rhat", 1)
        return f" (R-hat {rhat:.2f})" if rhat > 1.05 else ""

    def starting(self, name: str) -> list[str]:
        return [*(self.cold(tool, name).time() for tool in ("entromatch", *SAMPLERS)), self.cold_ratio(name).text()]

    def evaluating(self, name: str) -> list[str]:
        peers = [self.get(part, "gradient_seconds").time() for part in self.peer_parts(name)]
        return [self.own(name, "gradient").time(), *peers]

    def peer_parts(self, name: str) -> list[str]:
        return [f"sample/jax/{name}", f"sample/stan/{name}", f"search/amici/{name}"]

    def settings(self, name: str) -> list[str]:
        found = [self.part(f"tolerance/{name}"), *(self.part(part).get("setting") for part in self.peer_parts(name))]
        cells = [f"{each.get('solver', '')} {each['rtol']:.0e}" if each else "" for each in found]
        sampled = self.part(f"sample/entromatch/{name}").get("sampling_rtol")
        if sampled and f"{sampled:.0e}" not in cells[0]:
            cells[0] += f"; chose {sampled:.0e} for sampling"
        return [cell.replace("e-0", "e-").strip() for cell in cells]

    def agreement(self) -> str:
        tight, shifts = [], []
        for name in WORKLOADS:
            tight += [self.part(part).get("setting", {}).get("tight_error") for part in self.peer_parts(name)]
            ours = self.part(f"sample/entromatch/{name}")
            for theirs in (self.part(f"sample/{peer}/{name}") for peer in SAMPLERS):
                if "ess" in ours and theirs.get("ess", 0) >= 400:
                    shifts.append(np.max(np.abs(np.subtract(theirs["means"], ours["means"]) / ours["sds"])))
        errors = [error for error in tight if error is not None]
        text = f" Solved tightly, the peers' log-likelihoods are within {max(errors):.1e} of ours." if errors else ""
        if shifts:
            text += f" Where a peer reached an ESS of 400, its posterior means are within {max(shifts):.2f} sd of ours."
        return text.replace("e-0", "e-")

    def tables(self) -> list[str]:
        peers = list(SAMPLERS.values())
        ratios = ["ratio, warmed", "ratio, fresh", "ratio, warmed, `--sampler nuts`"]
        tables = {
            self.sampling: ["ESS a second", "warmed JVM", "fresh process", *peers, *ratios],
            self.starting: ["cold start", "entromatch", *peers, "ratio"],
            self.evaluating: ["one gradient", "entromatch", "diffrax", "Stan", "AMICI"],
            self.settings: ["solver and rtol", "entromatch", "diffrax", "Stan", "AMICI"],
        }
        by_workload = [
            table(header, ([workload.title, *cells(name)] for name, workload in WORKLOADS.items()))
            for cells, header in tables.items()
        ]
        return [self.targets(), *by_workload, self.agreement().strip()]
