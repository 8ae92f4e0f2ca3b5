"""AMICI's forward sensitivities, and pyPESTO's multistart search over them. Also one large stiff solve."""

import hashlib
import logging
import time
from typing import Any

import amici
import amici.sim.sundials as sundials
import numpy as np
from amici.importers.sbml import SbmlImporter

from . import fairness
from .equations import Array, Posterior, StraightLine, sbml
from .plan import BOUND, STARTS, TOLERANCES, TOOLS, Json

SOLVERS = ["adams fixedpoint", "adams newton", "BDF newton"]
STEP = 1e-30
#: entromatch draws its starts from the central 98 % of each prior.
FRINGE = 0.01


def moment_equations(posterior: Posterior) -> Any:
    return compiled_module(sbml([0.0] * posterior.size, posterior.values.tolist(), posterior.slope.formulas()))


def compiled_module(text: str) -> Any:
    name = f"model_{hashlib.sha256(text.encode()).hexdigest()[:12]}"
    folder = TOOLS / "amici" / name
    if not (folder / "ready").exists():
        importer = SbmlImporter(text, from_file=False)
        importer.sbml2amici(name, folder, observation_model=[], compute_conservation_laws=False, simplify=None)
        (folder / "ready").touch()
    # Failed solves are expected at loose tolerances and far starts.
    logging.disable(logging.CRITICAL)
    return amici.import_model_module(name, folder)


class Density:
    """AMICI has no multivariate noise, so NumPy scores its states. Their imaginary parts carry the sensitivities."""

    def __init__(self, module: Any, posterior: Posterior, solver: str, rtol: float, atol: float):
        self.posterior, self.model = posterior, module.get_model()
        self.initial, self.observe = posterior.initial.python("p", np), posterior.observe.python("y, p, d", np)
        self.dynamic = sorted({*posterior.slope.uses("p"), *posterior.initial.uses("p")})
        self.model.set_parameter_list(self.dynamic)
        self.solver = self.model.create_solver()
        formula, iteration = solver.split()
        self.solver.set_linear_multistep_method(sundials.LinearMultistepMethod[formula])
        self.solver.set_non_linear_solver_iteration(sundials.NonlinearSolverIteration[iteration])
        self.solver.set_stability_limit_flag(formula == "BDF")
        self.solver.set_relative_tolerance(rtol)
        self.solver.set_absolute_tolerance(atol)
        self.solver.set_sensitivity_order(sundials.SensitivityOrder.first)
        self.solver.set_sensitivity_method(sundials.SensitivityMethod.forward)
        self.experiment = sundials.ExpData(self.model.get())

    def solve(self, start: Any, times: Array) -> Any:
        """From a start by state and parameter, to states by time, state and parameter."""
        self.experiment.x0 = start[:, 0].real.tolist()
        self.experiment.sx0 = (start[:, self.dynamic].imag.T.ravel() / STEP).tolist()
        self.experiment.set_timepoints(times.tolist())
        # The usual view of a result copies it number by number, which takes as long as the solve.
        result = sundials.run_simulation(self.model, self.solver, self.experiment)._swigptr
        values, slopes = (sundials.stdVec2ndarray(vector, len(vector)) for vector in (result.x, result.sx))
        states = np.repeat(values.reshape(len(times), -1, 1), start.shape[1], axis=2).astype(complex)
        states[:, :, self.dynamic] += 1j * STEP * slopes.reshape(len(times), -1, len(start)).transpose(0, 2, 1)
        return states

    def __call__(self, u: Array) -> tuple[float, Array]:
        posterior, values = self.posterior, np.exp(u)
        self.model.set_free_parameters(values.tolist())
        p = values[:, None] + 1j * STEP * np.eye(len(u))
        start = np.array([state + 0 * p[0] for state in self.initial(p)])
        if posterior.tracked:
            total, cells = 0 * p[0], np.array([start] * len(posterior.rows))
            for i, interval in enumerate(np.diff(posterior.times, prepend=0)):
                if interval > 0:
                    cells = np.array([self.solve(cell, np.array([interval]))[0] for cell in cells])
                score, *conditioned = self.observe(cells.transpose(1, 0, 2), p, posterior.rows[:, i].T[:, :, None])
                total, cells = total + score.sum(axis=0), np.stack(conditioned, axis=1)
        else:
            states = self.solve(start, posterior.times).transpose(1, 0, 2)
            total = self.observe(states, p, posterior.rows[0].T[:, :, None])[0].sum(axis=0)
        prior, prior_slope = posterior.log_prior(u)
        return float(total[0].real) + posterior.log_jacobian + prior, total.imag / STEP * values + prior_slope


def tune(request: Json) -> Json:
    posterior = Posterior(request["posterior"])
    module = moment_equations(posterior)
    return fairness.tune(
        lambda *setting: Density(module, posterior, *setting), SOLVERS, posterior, request["reference"]
    )


def log_quantiles(prior: Json, levels: Array) -> Array:
    from scipy import stats

    centre, scale = prior["arguments"]
    if prior["kind"] == "LOGNORMAL":
        return np.asarray(stats.norm.ppf(levels, centre, scale))
    return np.asarray(np.log(stats.truncnorm.ppf(levels, -centre / scale, np.inf, centre, scale)))


def search(request: Json) -> Json:
    import fides
    import pypesto.optimize

    posterior, setting = Posterior(request["posterior"]), request["setting"]
    density = Density(moment_equations(posterior), posterior, setting["solver"], setting["rtol"], setting["atol"])
    checked = fairness.checked_gradient(density, posterior, request)

    def cost(u: Array) -> tuple[float, Array]:
        value, slope = density(u)
        return (-value, -slope) if np.isfinite(value) else (np.inf, np.zeros_like(u))

    np.seterr(all="ignore")
    objective = pypesto.Objective(fun=cost, grad=True)
    lower, upper = np.array([log_quantiles(prior, np.array([1e-4, 1 - 1e-4])) for prior in posterior.priors]).T
    levels = np.random.default_rng(1).uniform(FRINGE, 1 - FRINGE, (len(lower), STARTS))
    starts = np.array([log_quantiles(prior, row) for prior, row in zip(posterior.priors, levels, strict=True)]).T
    optimizer = pypesto.optimize.FidesOptimizer(hessian_update=fides.BFGS(), verbose=0, options={"fatol": 1e-3})
    best = density(np.log(request["best"]))[0]
    began, ends = time.perf_counter(), []
    for start in starts:
        problem = pypesto.Problem(objective, lower, upper, x_guesses=[start])
        result = pypesto.optimize.minimize(problem, optimizer, n_starts=1, progress_bar=False)
        ends.append(-result.optimize_result.fval[0])
        if time.perf_counter() - began > request["budget"]["search"]:
            break
    hits = int(sum(end > best - 0.1 for end in ends))
    return checked | {"starts": len(ends), "hits": hits, "search_seconds": time.perf_counter() - began}


def stiff(request: Json) -> Json:
    """A large network's log-likelihood under KLU, at the loosest tolerance that is accurate enough."""
    network = request["network"]
    module = compiled_module(
        sbml(network["location"], [], StraightLine(**network["rates"]).formulas(), network["changes"])
    )
    model = module.get_model()
    times, values = np.array(request["times"]), np.array(request["values"])
    model.set_timepoints(times.tolist())
    solver = model.create_solver()
    solver.set_linear_solver(sundials.LinearSolver.KLU)
    solver.set_max_steps(1_000_000)
    observed = [network["names"].index(name) for name in request["observed"]]

    def loglik() -> float:
        states = sundials.run_simulation(model, solver)._swigptr.x
        scores = (sundials.stdVec2ndarray(states, len(states)).reshape(len(times), -1)[:, observed] - values) / request[
            "sd"
        ]
        return float(np.sum(-0.5 * scores**2 - np.log(request["sd"] * np.sqrt(2 * np.pi))))

    for rtol in TOLERANCES:
        solver.set_relative_tolerance(rtol)
        solver.set_absolute_tolerance(rtol / 100)
        if abs(loglik() - request["loglik"]) <= BOUND:
            return {"seconds": fairness.seconds_per_call(loglik, request["budget"]["timing"]), "rtol": rtol}
    raise ArithmeticError("no tolerance gives entromatch's log-likelihood")
