"""libRoadRunner's Gillespie simulator."""

import numpy as np
import roadrunner

from . import fairness
from .equations import StraightLine, sbml
from .plan import TIMING, Array, Json


def paths(request: Json) -> Json:
    job = request["job"]
    runner = roadrunner.RoadRunner(sbml(job["location"], StraightLine(**job["rates"]).formulas(), job["changes"]))
    runner.setIntegrator("gillespie")
    runner.integrator.variable_step_size = False
    runner.integrator.seed = 1
    runner.timeCourseSelections = [f"y_{i}" for i in range(len(job["location"]))]

    def ends() -> Array:
        states = np.empty((job["paths"], len(job["location"])))
        for path in range(job["paths"]):
            runner.reset()
            states[path] = runner.simulate(0, job["end"], job["end"] + 1)[-1]
        return states

    sample = ends()
    fairness.require_same_means(job, sample.mean(axis=0), sample.var(axis=0))
    return {"cpu_seconds": fairness.seconds_per_call(ends, TIMING)}
