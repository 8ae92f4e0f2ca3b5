"""NumPyro's NUTS over diffrax, and diffrax's Euler paths."""

import functools
import os
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import diffrax
import jax
import jax.numpy as jnp
import lineax
import numpy as np
from numpyro.infer.hmc import hmc
from numpyro.infer.util import ParamInfo

from . import fairness
from .equations import Array, Posterior, StraightLine
from .fairness import Chain, Density
from .plan import CHAINS, THREADS, WORKLOADS, Json

jax.config.update("jax_enable_x64", True)
# Each chain then computes on the thread that calls it.
jax.config.update("jax_cpu_enable_async_dispatch", False)

SOLVERS = [f"{tableau} {mode}" for tableau in ("Tsit5", "Dopri8") for mode in ("forward", "reverse")]
#: Iterations between two looks at the clock.
BLOCK = 25


def stacked(outputs: list[Any]) -> Any:
    return jnp.stack(jnp.broadcast_arrays(*outputs))


def log_posterior(posterior: Posterior, solver: str) -> Callable[..., Any]:
    tableau, mode = solver.split()
    initial, slope = posterior.initial.python("p", jnp), posterior.slope.python("y, p", jnp)
    observe, prior = posterior.observe.python("y, p, d", jnp), posterior.prior.python("u", jnp)
    checkpoints = 8 if posterior.tracked else 128
    adjoint = diffrax.ForwardMode() if mode == "forward" else diffrax.RecursiveCheckpointAdjoint(checkpoints)
    term = diffrax.ODETerm(lambda t, y, p: stacked(slope(y, p)))

    def function(u: Any, rtol: Any, atol: Any) -> Any:
        p = jnp.exp(u)
        solve = functools.partial(
            diffrax.diffeqsolve,
            term,
            getattr(diffrax, tableau)(),
            t0=0.0,
            args=p,
            stepsize_controller=diffrax.PIDController(rtol, atol),
            adjoint=adjoint,
            throw=False,
        )

        def next_row(y: Any, row: Any) -> tuple[Any, Any]:
            score, *conditioned = observe(solve(t1=row[0], dt0=row[0], y0=y).ys[0], p, row[1])
            return stacked(conditioned), score.sum()

        start = stacked(initial(p))
        if posterior.tracked:
            # The cells are the columns of one state, which is faster than mapping the solver over them.
            rows = posterior.rows.transpose(1, 2, 0)
            score, *conditioned = observe(start[:, None], p, rows[0])
            total = jax.lax.scan(next_row, stacked(conditioned), (np.diff(posterior.times), rows[1:]))[1].sum()
            total += score.sum()
        else:
            states = solve(t1=posterior.times[-1], dt0=None, y0=start, saveat=diffrax.SaveAt(ts=posterior.times)).ys
            total = observe(states.T, p, posterior.rows[0].T)[0].sum()
        return total + posterior.log_jacobian + prior(u)[0]

    def with_gradient(u: Any, rtol: Any, atol: Any) -> tuple[Any, Any]:
        gradient, value = jax.jacfwd(lambda at: (function(at, rtol, atol),) * 2, has_aux=True)(u)
        return value, gradient

    compiled: Callable[..., Any] = jax.jit(with_gradient if mode == "forward" else jax.value_and_grad(function))
    return compiled


def density_of(compiled: Callable[..., Any], rtol: float, atol: float) -> Density:
    def density(u: Array) -> tuple[float, Array]:
        value, gradient = compiled(u, rtol, atol)
        return float(value), np.asarray(gradient)

    return density


def tune(request: Json) -> Json:
    posterior = Posterior(request["posterior"])
    compiled = {solver: log_posterior(posterior, solver) for solver in SOLVERS}
    return fairness.tune(
        lambda solver, rtol, atol: density_of(compiled[solver], rtol, atol), SOLVERS, posterior, request["reference"]
    )


def sample(request: Json) -> Json:
    posterior, setting, budget = Posterior(request["posterior"]), request["setting"], request["budget"]
    workload = WORKLOADS[request["workload"]]
    compiled = log_posterior(posterior, setting["solver"])
    density = density_of(compiled, setting["rtol"], setting["atol"])
    mode, root = fairness.laplace(density, posterior)

    def potential_and_slope(z: Any) -> tuple[Any, Any]:
        value, gradient = compiled(mode + root @ z, setting["rtol"], setting["atol"])
        return -value, -root.T @ gradient

    potential = jax.custom_vjp(lambda z: potential_and_slope(z)[0])
    potential.defvjp(potential_and_slope, lambda slope, weight: (weight * slope,))
    begin, step = hmc(potential)
    options = {"adapt_mass_matrix": workload.learn_metric, "dense_mass": workload.learn_metric}
    first_state = jax.jit(lambda start, key: begin(start, workload.warmup, rng_key=key, **options))
    starts = np.random.default_rng(1).normal(size=(CHAINS, len(mode))) / 2
    states = [
        first_state(ParamInfo(z, *potential_and_slope(z)), jax.random.PRNGKey(chain)) for chain, z in enumerate(starts)
    ]

    def iteration(state: Any, _: None) -> tuple[Any, Any]:
        state = step(state)
        return state, (state.z, state.num_steps)

    block = jax.jit(lambda state: jax.lax.scan(iteration, state, length=BLOCK)).lower(states[0]).compile()

    def chain(state: Any) -> Chain:
        start = time.perf_counter()
        positions, gradients, seconds = [], [], []
        for _ in range((workload.warmup + budget["draws"]) // BLOCK):
            state, (z, steps) = block(state)
            positions.append(np.asarray(z))
            gradients.append(np.asarray(steps))
            seconds.append(time.perf_counter() - start)
            if seconds[-1] > budget["sampling"] * THREADS / CHAINS:
                break
        return Chain(np.concatenate(positions), np.repeat(seconds, BLOCK), np.concatenate(gradients))

    began = time.time()
    with ThreadPoolExecutor(THREADS) as pool:
        chains = list(pool.map(chain, states))
    return fairness.record(chains, mode, root, workload.warmup, began) | fairness.checked_gradient(
        density, posterior, request
    )


def paths(request: Json) -> Json:
    """All paths are the columns of one state."""
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    job = request["job"]
    drift = StraightLine(**job["drift"]).python("y", jnp)
    location, scale, noise = (np.array(job[name])[:, None] for name in ("location", "scale", "noise"))
    shape = (len(noise), job["paths"])

    def moments(key: Any) -> tuple[Any, Any]:
        start_key, noise_key = jax.random.split(key)
        coefficients = lineax.DiagonalLinearOperator(jnp.broadcast_to(noise, shape))
        terms = diffrax.MultiTerm(
            diffrax.ODETerm(lambda t, y, _: stacked(drift(y))),
            diffrax.ControlTerm(lambda t, y, _: coefficients, diffrax.UnsafeBrownianPath(shape, noise_key)),
        )
        states = diffrax.diffeqsolve(
            terms,
            diffrax.Euler(),
            t0=0.0,
            t1=job["end"],
            dt0=job["step"],
            y0=location + scale * jax.random.normal(start_key, shape),
            saveat=diffrax.SaveAt(ts=np.arange(1.0, job["end"] + 1)),
            adjoint=diffrax.ForwardMode(),
            max_steps=None,
        ).ys
        return states.mean(axis=2), states.var(axis=2)

    compiled, key = jax.jit(moments), jax.random.key(1)
    fairness.require_same_means(job, *(np.asarray(moment[-1]) for moment in compiled(key)))
    seconds = fairness.seconds_per_call(lambda: jax.block_until_ready(compiled(key)), request["budget"]["timing"])
    return {"seconds": seconds}
