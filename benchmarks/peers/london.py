"""One filter of London's measles with 5,000 particles in pypomp, which ships that model. Compiling is left out."""

import json
import time

import jax
import pypomp
from pypomp.models.measles.uk_measles import UKMeasles


def main() -> None:
    values = UKMeasles.AK_mles()["London"].to_dict() | {"mu": 0.02, "alpha": 0.976}
    model = UKMeasles.pomp("London", pypomp.PompParameters(values), model="001", clean=True)
    for seed in range(2):
        start = time.process_time()
        model.pfilter(J=5000, key=jax.random.key(seed))
        loglik = model.results()["logLik"].item()
    print(json.dumps({"cpu_seconds": time.process_time() - start, "loglik": loglik}))


if __name__ == "__main__":
    main()
