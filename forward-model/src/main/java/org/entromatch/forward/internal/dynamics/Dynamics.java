package org.entromatch.forward.internal.dynamics;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.entromatch.common.InputException;
import org.entromatch.common.Integrator;
import org.entromatch.common.Method;
import org.entromatch.common.Solver;
import org.entromatch.forward.internal.closure.Closure;
import org.entromatch.forward.internal.closure.DriftDiffusion;
import org.entromatch.forward.internal.closure.GaussianMaps;
import org.entromatch.forward.internal.closure.StepMoments;
import org.entromatch.forward.internal.closure.SymbolicGaussian;
import org.entromatch.forward.internal.compile.CompiledFunction;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.network.Network;
import org.jspecify.annotations.Nullable;

/** A network compiled for one Gaussian method. Threads share it, and each takes a {@link Trajectory}. */
public final class Dynamics {
    /** For each interval of a solve whose failure ends the command. */
    public static final int PATIENT = 5_000_000;
    /** For each interval of a solve inside a fit, where a hopeless point should be dropped soon. */
    public static final int HASTY = 20_000;

    /** Why a method that moves a whole distribution cannot serve. */
    public static final String WATCHES_STATE =
            "an event depends on the state or on a value that varies, so it fires at another time in each cell";

    private final Prepared model;
    private final Solver solver;
    private final Closure closure;
    private final boolean hasThreshold;
    final MomentEquations equations;
    final CompiledFunction initial;
    final List<CompiledFunction> events;

    /** Null unless the model moves in steps. */
    final @Nullable CompiledFunction step;

    private Dynamics(Prepared model, Solver solver) {
        this.model = model;
        this.solver = solver;
        Network network = model.network();
        DriftDiffusion process = DriftDiffusion.of(network);

        closure = Closure.of(
                solver.method(),
                new SymbolicGaussian(network.stateSymbols(), network.isRandom() && solver.method() != Method.ODE));
        hasThreshold = process.drift().stream().anyMatch(closure.gaussian()::hasThreshold);
        equations = new MomentEquations(model, process, closure);
        initial = model.compile(GaussianMaps.initial(closure, network.states()), List.of());
        events = network.events().stream()
                .map(event -> compile(rule -> GaussianMaps.assigned(rule, event.laws())))
                .toList();
        step = network.timing().isStepped() ? compile(rule -> StepMoments.of(rule, network)) : null;
    }

    /** Compiles a network in which only the named parameters will change. */
    public static Dynamics of(Network network, Solver solver, List<String> free) {
        return of(Prepared.of(network, free), solver);
    }

    public static Dynamics of(Prepared model, Solver solver) {
        if (solver.method().isStochastic()) {
            throw new InputException("`method(" + solver.method()
                    + ")` simulates paths and gives no Gaussian. Use em, em-quadrature, lna or ode.");
        }
        if (!solver.method().isGaussian()) {
            throw new InputException("`method(" + solver.method()
                    + ")` gives no single Gaussian, which this needs. Use em, em-quadrature, lna or ode.");
        }
        if (solver.integrator() == Integrator.ADAMS_MOULTON && model.timetable().watchesState()) {
            throw new InputException(
                    "`integrator(adams-moulton)` cannot find an event that depends on the state. Use auto.");
        }
        if (solver.method() != Method.ODE) {
            model.network().requireNoise();
        }
        return new Dynamics(model, solver);
    }

    public Prepared model() {
        return model;
    }

    public Solver solver() {
        return solver;
    }

    /** False where the state is certain, and a trajectory's state holds the means alone. */
    public boolean hasCovariance() {
        return closure.gaussian().hasCovariance();
    }

    /** Whether a rate has a condition on the state, at which the solver does not stop. */
    public boolean hasThreshold() {
        return hasThreshold;
    }

    /** Refuses a Gaussian that would test an event's condition at its mean alone, which only a guide may. */
    public void requireValid() {
        if (hasCovariance() && model.timetable().watchesState()) {
            throw new InputException(
                    "`method(" + solver.method() + ")` does not apply: " + WATCHES_STATE
                            + ". Simulate with `method(ssa)` or `method(leap)`, score data with `method(particle)` or, if only 'vary' values are random, `method(marginal)`, or leave the noise out with `method(ode)`.");
        }
    }

    /** What the model's form says against this method. */
    public List<String> warnings() {
        return hasThreshold && hasCovariance() && solver.method() != Method.EM_QUADRATURE
                ? List.of(
                        "a rate has a condition on a state or on a varying parameter, which `method(" + solver.method()
                                + ")` tests at the mean alone. If the rate jumps there, the results miss that cells cross at different times: use `method(em-quadrature)`, or a smooth switch.")
                : List.of();
    }

    /** Compiles a function of a trajectory's state. Its expressions must come from {@link Prepared#network}. */
    public CompiledFunction compile(Function<Closure, List<Expr>> outputs) {
        return compile(outputs, List.of());
    }

    /** As above, with more variables after the state. */
    public synchronized CompiledFunction compile(Function<Closure, List<Expr>> outputs, List<Expr> extra) {
        return model.compile(outputs.apply(closure), stateAnd(extra));
    }

    /** As above, for outputs that are always all defined. */
    public synchronized CompiledFunction compileTotal(Function<Closure, List<Expr>> outputs, List<Expr> extra) {
        return CompiledFunction.total(outputs.apply(closure), stateAnd(extra), model.slotSymbols());
    }

    private List<Expr> stateAnd(List<Expr> extra) {
        return Stream.concat(closure.gaussian().packed().stream(), extra.stream())
                .toList();
    }

    public Trajectory newTrajectory(int maxSteps) {
        return newTrajectory(maxSteps, 1);
    }

    /** Whether several solves can run in lanes, which takes small equations and explicit steps. */
    public boolean allowsLanes() {
        return equations.unrolled
                && !model.network().steady()
                && !model.timetable().watchesState()
                && (solver.integrator() == Integrator.AUTO || solver.integrator() == Integrator.RUNGE_KUTTA);
    }

    /** Several solves that share parameters, inputs and steps. Where they turn stiff, they fail. */
    public Trajectory newTrajectory(int maxSteps, int lanes) {
        return new Trajectory(this, maxSteps, lanes);
    }

    public boolean hasGradient() {
        return solver.integrator() != Integrator.ADAMS_MOULTON;
    }

    public static InputException noGradient() {
        return new InputException("`integrator(adams-moulton)` serves simulation only, and has no gradient. Use auto.");
    }
}
