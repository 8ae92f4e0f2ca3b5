"""Theophylline in NumPyro: the closed-form solution, with each subject's effects sampled as standard scores."""

import time

import jax
import jax.numpy as jnp
import numpy as np
import numpyro
import pandas as pd
from numpyro import distributions
from numpyro.infer import MCMC, NUTS, init_to_value

from .plan import THREADS, Json
from .textbook import PROBLEMS

WARMUP, DRAWS = 500, 1000


def tune(request: Json) -> Json:
    return {}


def sample(request: Json) -> Json:
    numpyro.set_host_device_count(THREADS)
    numpyro.enable_x64()
    table = pd.read_csv(PROBLEMS["theophylline"].data)
    doses = np.array(table.groupby("ID")["AMT"].sum())[:, None]
    rows = table[table["EVID"] == 0]
    times, values = (np.reshape(np.array(rows[name]), (len(doses), -1)) for name in ("TIME", "DV"))

    def model() -> None:
        typical = numpyro.sample("typical", distributions.Normal(jnp.array([0.0, 0, 3]), 3))
        spread = numpyro.sample("spread", distributions.Uniform(0.001, 2).expand([3]))
        sd = numpyro.sample("sd", distributions.Uniform(0.01, 3))
        scores = numpyro.sample("scores", distributions.Normal().expand([3, len(doses), 1]))
        ka, clearance, volume = jnp.exp(typical[:, None, None] + spread[:, None, None] * scores)
        ke = clearance / volume
        level = doses * ka / (volume * (ka - ke)) * (jnp.exp(-ke * times) - jnp.exp(-ka * times))
        numpyro.sample("DV", distributions.Normal(level, sd), obs=values)

    centre = np.median(request["pilot"], axis=0)
    start = {"typical": centre[:3], "spread": centre[3:6], "sd": centre[6], "scores": np.zeros((3, len(doses), 1))}
    kernel = NUTS(model, init_strategy=init_to_value(values=start))
    sampler = MCMC(kernel, num_warmup=WARMUP, num_samples=DRAWS, num_chains=THREADS, progress_bar=False)
    sampler.run(jax.random.PRNGKey(1))
    found = sampler.get_samples(group_by_chain=True)
    draws = np.concatenate([found["typical"], found["spread"], found["sd"][:, :, None]], axis=2)
    return {"draws": draws.tolist(), "finished": time.time(), "sampling_seconds": 0}
