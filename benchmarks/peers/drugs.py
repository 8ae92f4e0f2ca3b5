"""Two drugs in NumPyro, in closed form, with each subject's effects sampled as standard scores.

The arguments are the problem and its data. Chains start at our model's values.
"""

import json
import sys
import time
from collections.abc import Callable
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
import numpyro
from numpyro import distributions
from numpyro.diagnostics import effective_sample_size
from numpyro.infer import MCMC, NUTS, init_to_value

Problem = tuple[Callable[[], None], dict[str, Any], tuple[int, ...]]


def theophylline(table: Any) -> Problem:
    doses, rows = table[table["EVID"] != 0]["AMT"][:, None], table[table["EVID"] == 0]
    times, values = (rows[name].reshape(len(doses), -1) for name in ("TIME", "DV"))

    def model() -> None:
        typical = numpyro.sample("typical", distributions.Normal(jnp.array([0.0, 0, 3]), 3))
        spread = numpyro.sample("spread", distributions.Uniform(0.001, 2).expand([3]))
        error = numpyro.sample("error", distributions.Uniform(0.01, 3))
        scores = numpyro.sample("scores", distributions.Normal().expand([3, len(doses), 1]))
        ka, clearance, volume = jnp.exp(typical[:, None, None] + spread[:, None, None] * scores)
        ke = clearance / volume
        level = doses * ka / (volume * (ka - ke)) * (jnp.exp(-ke * times) - jnp.exp(-ka * times))
        numpyro.sample("DV", distributions.Normal(level, error), obs=values)

    centre = {"typical": np.array([0.45, 1, 3.45]), "spread": np.array([0.6, 0.3, 0.15]), "error": 0.7}
    return model, centre, (3, len(doses), 1)


def phenobarbital(table: Any) -> Problem:
    doses, rows = table[table["EVID"] == 1], table[table["EVID"] == 0]
    row, dose = np.nonzero((rows["ID"][:, None] == doses["ID"]) & (rows["TIME"][:, None] > doses["TIME"]))
    labels, infant = np.unique(rows["ID"], return_inverse=True)

    def model() -> None:
        typical = numpyro.sample("typical", distributions.Normal(jnp.array([-5.0, 0]), 3))
        spread = numpyro.sample("spread", distributions.HalfNormal(1).expand([2]))
        corr = numpyro.sample("corr", distributions.Uniform(-1, 1))
        error = numpyro.sample("error", distributions.LogUniform(0.1, 20))
        z = numpyro.sample("scores", distributions.Normal().expand([2, len(labels)]))
        clearance = jnp.exp(typical[0] + spread[0] * z[0])
        volume = jnp.exp(typical[1] + spread[1] * (corr * z[0] + jnp.sqrt(1 - corr**2) * z[1]))
        left = jnp.exp(-(clearance / volume)[infant[row]] * (rows["TIME"][row] - doses["TIME"][dose]))
        amount = jax.ops.segment_sum(doses["AMT"][dose] * left, row, len(rows))
        numpyro.sample("DV", distributions.Normal(amount / volume[infant], error), obs=rows["DV"])

    centre = {"typical": np.array([-5.02, 0.35]), "spread": np.array([0.49, 0.4]), "corr": 0.94, "error": 2.76}
    return model, centre, (2, len(labels))


def main() -> None:
    numpyro.set_host_device_count(2)
    numpyro.enable_x64()
    problem = {"theophylline": theophylline, "phenobarbital": phenobarbital}[sys.argv[1]]
    model, centre, scores = problem(np.genfromtxt(sys.argv[2], delimiter=",", names=True))
    kernel = NUTS(model, init_strategy=init_to_value(values=centre | {"scores": np.zeros(scores)}))
    sampler = MCMC(kernel, num_warmup=500, num_samples=2000, num_chains=2, progress_bar=False)
    sampler.run(jax.random.PRNGKey(1))
    draws = sampler.get_samples(group_by_chain=True)
    ess = min(float(np.min(effective_sample_size(np.array(draws[name])))) for name in centre)
    print(json.dumps({"cpu_seconds": time.process_time(), "ess": ess}))


if __name__ == "__main__":
    main()
