"""Phenobarbital in NumPyro: doses add up in closed form, and each infant's effects are sampled as standard scores."""

import sys
import time

import jax
import jax.numpy as jnp
import numpy as np
import numpyro
from numpyro import distributions
from numpyro.diagnostics import effective_sample_size
from numpyro.infer import MCMC, NUTS, init_to_value


def main() -> None:
    numpyro.set_host_device_count(2)
    numpyro.enable_x64()
    start = time.perf_counter()
    table = np.genfromtxt(sys.argv[1], delimiter=",", names=True)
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
    kernel = NUTS(model, init_strategy=init_to_value(values=centre | {"scores": np.zeros((2, len(labels)))}))
    sampler = MCMC(kernel, num_warmup=500, num_samples=1000, num_chains=2, progress_bar=False)
    sampler.run(jax.random.PRNGKey(1))
    draws = sampler.get_samples(group_by_chain=True)
    worth = min(np.min(effective_sample_size(np.array(draws[name]))) for name in centre)
    print(f"{time.perf_counter() - start:.1f} s, {time.process_time():.1f} CPU s, ESS {worth:.0f}")


if __name__ == "__main__":
    main()
