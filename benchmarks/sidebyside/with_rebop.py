"""rebop's Gillespie simulator, through its Python package."""

import numpy as np
import rebop

from . import fairness
from .equations import StraightLine
from .plan import Json

#: Each call has an overhead in Python, which so long a path makes negligible.
LONG = 20_000


def paths(request: Json) -> Json:
    """The seconds that the job's events would take at the speed of one long path. Its rates must be of first order."""
    job = request["job"]
    names = [f"y{i}" for i in range(len(job["location"]))]
    constants = np.array(StraightLine(**job["rates"]).python("y", np)(np.eye(len(names))))
    system = rebop.Gillespie()
    for rates, changes in zip(constants, job["changes"], strict=True):
        after = np.add(changes, rates > 0).astype(int)
        system.add_reaction(float(rates.max()), [names[rates.argmax()]], np.repeat(names, after).tolist())
    start = {name: int(amount) for name, amount in zip(names, job["location"], strict=True)}
    runs = (system.run(start, tmax=job["end"], nb_steps=1, rng=seed) for seed in range(job["paths"]))
    ends = np.array([[run[name].values[-1] for name in names] for run in runs])
    fairness.require_same_means(job, ends.mean(axis=0), ends.var(axis=0))
    course = system.run(start, tmax=LONG, nb_steps=LONG, rng=1)
    events = LONG * np.sum(constants @ [course[name].values.mean() for name in names])
    seconds = fairness.seconds_per_call(lambda: system.run(start, tmax=LONG, nb_steps=1, rng=1), 2)
    return {"cpu_seconds": seconds * request["work"] / events}
