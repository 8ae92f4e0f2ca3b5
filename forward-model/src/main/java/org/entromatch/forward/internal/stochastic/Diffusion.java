package org.entromatch.forward.internal.stochastic;

import static org.entromatch.forward.internal.expression.Exprs.add;
import static org.entromatch.forward.internal.expression.Exprs.constant;
import static org.entromatch.forward.internal.expression.Exprs.ifElse;
import static org.entromatch.forward.internal.expression.Exprs.less;
import static org.entromatch.forward.internal.expression.Exprs.mul;
import static org.entromatch.forward.internal.expression.Exprs.neg;
import static org.entromatch.forward.internal.expression.Exprs.sqrt;
import static org.entromatch.forward.internal.expression.Exprs.square;
import static org.entromatch.forward.internal.expression.Exprs.sub;
import static org.entromatch.forward.internal.expression.Exprs.symbol;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.entromatch.common.NumericalException;
import org.entromatch.common.Scheme;
import org.entromatch.common.internal.Numbers;
import org.entromatch.forward.internal.closure.SymbolicGaussian;
import org.entromatch.forward.internal.compile.BoundFunction;
import org.entromatch.forward.internal.compile.CompiledFunction;
import org.entromatch.forward.internal.compile.Slots;
import org.entromatch.forward.internal.dynamics.EventQueue;
import org.entromatch.forward.internal.dynamics.Prepared;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.network.Network;
import org.jspecify.annotations.Nullable;

/**
 * One step of a diffusion, compiled whole. Reactions enter by the chemical Langevin equation.
 *
 * <p>The default is Strang splitting: half a step of drift by the classical Runge-Kutta formula, a step of noise, and
 * half a step of drift. Each Wiener process in turn takes Platen's derivative-free step (Kloeden and Platen 1992), in
 * an order that alternates. Every part has weak order two and the composition is symmetric, so the whole has too.
 */
public final class Diffusion {
    private static final Expr ROOT_OF_NOISE_STEP = symbol("#rootStep");
    private static final Expr DRIFT_STEP = symbol("#driftStep");

    private final Scheme scheme;
    private final Network network;
    private final List<Expr> states;
    private final List<Expr> drift = new ArrayList<>();
    private final List<Map<Integer, Expr>> noises = new ArrayList<>();
    private final CompiledFunction forwards;
    private final CompiledFunction backwards;

    public Diffusion(Prepared model, Scheme scheme) {
        this.scheme = scheme;
        network = model.network();
        states = network.stateSymbols();
        network.states().forEach(state -> drift.add(state.drift()));
        network.noises().forEach(noise -> noises.add(new TreeMap<>(noise.coefficients())));
        SymbolicGaussian algebra = new SymbolicGaussian(states, false);
        network.reactions().forEach(reaction -> addLangevin(reaction, algebra));
        drift.replaceAll(model.timetable()::frozen);
        noises.forEach(noise ->
                noise.replaceAll((state, coefficient) -> model.timetable().frozen(coefficient)));

        List<Expr> variables = new ArrayList<>(states);
        IntStream.range(0, noises.size()).forEach(j -> variables.add(normal(j)));
        variables.addAll(List.of(ROOT_OF_NOISE_STEP, DRIFT_STEP));
        forwards = model.compile(scheme == Scheme.EULER ? euler() : rungeKutta(noise(false)), variables);
        boolean additive =
                noises.stream().flatMap(noise -> noise.values().stream()).allMatch(algebra::isStateFree);
        backwards = scheme == Scheme.EULER || additive ? forwards : model.compile(rungeKutta(noise(true)), variables);
    }

    /**
     * The Langevin equation lets amounts fall below zero. A linear rate brings them back and keeps the mean exact, but
     * a nonlinear or autocatalytic one could run away there, so it sees such an amount as zero.
     */
    private void addLangevin(Network.Reaction reaction, SymbolicGaussian algebra) {
        Expr rate = reaction.propensity();
        boolean autocatalytic = reaction.needs().keySet().stream()
                .anyMatch(i -> reaction.change().getOrDefault(i, 0.0) > 0
                        || reaction.bursts().stream().anyMatch(burst -> burst.state() == i));
        if (autocatalytic || !algebra.isAffine(rate)) {
            Map<Expr, Expr> clamped = new HashMap<>();
            for (int i : algebra.statesIn(rate)) {
                if (network.reactions().stream()
                        .anyMatch(other -> other.meanChange().containsKey(i))) {
                    clamped.put(states.get(i), ifElse(less(states.get(i), Exprs.ZERO), Exprs.ZERO, states.get(i)));
                }
            }
            rate = Graphs.substitute(rate, clamped);
        }
        Map<Integer, Expr> noise = new TreeMap<>();
        for (Map.Entry<Integer, Expr> change : reaction.meanChange().entrySet()) {
            drift.set(change.getKey(), add(drift.get(change.getKey()), mul(change.getValue(), rate)));
            noise.put(change.getKey(), mul(change.getValue(), sqrt(rate)));
        }
        noises.add(noise);
        for (Network.Burst burst : reaction.bursts()) {
            noises.add(new TreeMap<>(Map.of(burst.state(), sqrt(mul(burst.variance(), rate)))));
        }
    }

    private static Expr normal(int process) {
        return symbol("#normal" + process);
    }

    private List<Expr> euler() {
        List<Expr> x = moved(states, DRIFT_STEP, drift);
        for (int j = 0; j < noises.size(); j++) {
            x = moved(x, mul(ROOT_OF_NOISE_STEP, normal(j)), column(j));
        }
        return x;
    }

    private List<Expr> noise(boolean reversed) {
        List<Expr> x = states;
        for (int turn = 0; turn < noises.size(); turn++) {
            int j = reversed ? noises.size() - 1 - turn : turn;
            List<Expr> here = at(column(j), x, Exprs.TIME);
            List<Expr> above = at(column(j), moved(x, ROOT_OF_NOISE_STEP, here), Exprs.TIME);
            List<Expr> below = at(column(j), moved(x, neg(ROOT_OF_NOISE_STEP), here), Exprs.TIME);
            List<Expr> kick = new ArrayList<>();
            for (int i = 0; i < x.size(); i++) {
                Expr level = add(add(above.get(i), below.get(i)), mul(2, here.get(i)));
                Expr tilt = sub(above.get(i), below.get(i));
                kick.add(mul(0.25, add(mul(level, normal(j)), mul(tilt, sub(square(normal(j)), Exprs.ONE)))));
            }
            x = moved(x, ROOT_OF_NOISE_STEP, kick);
        }
        return x;
    }

    private List<Expr> rungeKutta(List<Expr> x) {
        Expr half = mul(0.5, DRIFT_STEP);
        List<Expr> k1 = at(drift, x, Exprs.TIME);
        List<Expr> k2 = at(drift, moved(x, half, k1), add(Exprs.TIME, half));
        List<Expr> k3 = at(drift, moved(x, half, k2), add(Exprs.TIME, half));
        List<Expr> k4 = at(drift, moved(x, DRIFT_STEP, k3), add(Exprs.TIME, DRIFT_STEP));
        List<Expr> total = moved(moved(k1, Exprs.ONE, k4), constant(2), moved(k2, Exprs.ONE, k3));
        return moved(x, mul(1.0 / 6, DRIFT_STEP), total);
    }

    public int noises() {
        return noises.size();
    }

    /**
     * A step of noise and then one of drift. Its variables are the states, a standard normal for each Wiener process,
     * the root of the first step's length and the second step's length. The order of the processes alternates with the
     * turn.
     */
    public CompiledFunction step(int turn) {
        return (turn & 1) == 0 ? forwards : backwards;
    }

    /** One Wiener process's coefficient in each equation. */
    public List<Expr> column(int process) {
        return IntStream.range(0, states.size())
                .mapToObj(i -> noises.get(process).getOrDefault(i, Exprs.ZERO))
                .toList();
    }

    private static List<Expr> moved(List<Expr> x, Expr distance, List<Expr> direction) {
        return IntStream.range(0, x.size())
                .mapToObj(i -> add(x.get(i), mul(distance, direction.get(i))))
                .toList();
    }

    private List<Expr> at(List<Expr> functions, List<Expr> x, Expr time) {
        Map<Expr, Expr> values = new HashMap<>(Map.of(Exprs.TIME, time));
        IntStream.range(0, x.size()).forEach(i -> values.put(states.get(i), x.get(i)));
        return Graphs.substitute(functions, values);
    }

    MarkovProcess bind(Slots slots, StepGrid grid, int lanes, @Nullable Assignments watching) {
        var bound = new Bound(slots, grid, lanes);
        return watching == null
                ? bound
                : (state, from, to, streams) -> bound.watched(state, from, to, watching, streams);
    }

    private final class Bound implements MarkovProcess {
        private final BoundFunction[] orders;
        private final StepGrid grid;
        private final int lanes;
        private final int firstNormal;
        private final int endOfNormals;
        private final double[] variables;

        Bound(Slots slots, StepGrid grid, int lanes) {
            orders = new BoundFunction[] {forwards.bind(slots, lanes), backwards.bind(slots, lanes)};
            this.grid = grid;
            this.lanes = lanes;
            firstNormal = states.size() * lanes;
            endOfNormals = firstNormal + noises.size() * lanes;
            variables = new double[endOfNormals + 2 * lanes];
        }

        @Override
        public void advance(double[] state, double from, double to, RandomGenerator[] streams) {
            advance(state, from, to, grid.steps(to - from), streams);
        }

        /** Looks at the triggers at the end of each step. */
        void watched(double[] state, double from, double to, Assignments assignments, RandomGenerator[] streams) {
            EventQueue queue = Objects.requireNonNull(assignments.queue());
            double[] path = new double[states.size()];
            BitSet[] held = new BitSet[lanes];
            long steps = grid.steps(to - from);
            for (long step = 0; step <= steps; step++) {
                double time = step == steps ? to : from + step * (to - from) / steps;
                if (step > 0) {
                    advance(state, time - (to - from) / steps, time, 1, streams);
                }
                for (int lane = 0; lane < lanes; lane++) {
                    for (int i = 0; i < path.length; i++) {
                        path[i] = state[i * lanes + lane];
                    }
                    held[lane] = step == 0
                            ? queue.holding(time, path)
                            : assignments.fireDue(held[lane], time, path, streams[lane]);
                    for (int i = 0; i < path.length; i++) {
                        state[i * lanes + lane] = path[i];
                    }
                }
            }
        }

        private void advance(double[] state, double from, double to, long steps, RandomGenerator[] streams) {
            double h = (to - from) / steps;
            boolean split = scheme == Scheme.SPLITTING;
            if (split) {
                setLengths(0, h / 2);
                step(0, from, state);
            }
            setLengths(h, h);
            for (long i = 0; i < steps; i++) {
                drawNormals(streams);
                // The two half steps of drift between two steps of noise are taken as one.
                if (split && i == steps - 1) {
                    setLengths(h, h / 2);
                }
                step((int) (i & 1), from + (split ? i + 0.5 : i) * h, state);
            }
        }

        private void setLengths(double ofNoise, double ofDrift) {
            Arrays.fill(variables, endOfNormals, endOfNormals + lanes, Math.sqrt(ofNoise));
            Arrays.fill(variables, endOfNormals + lanes, variables.length, ofDrift);
        }

        private void drawNormals(RandomGenerator[] streams) {
            // The number of lanes is a power of two.
            int laneMask = lanes - 1;
            for (int j = firstNormal; j < endOfNormals; j++) {
                variables[j] = streams[j & laneMask].nextGaussian();
            }
            for (int part = 1; part < grid.coupling(); part++) {
                double share = part == grid.coupling() - 1 ? 1 / Math.sqrt(grid.coupling()) : 1;
                for (int j = firstNormal; j < endOfNormals; j++) {
                    variables[j] = share * (variables[j] + streams[j & laneMask].nextGaussian());
                }
            }
        }

        private void step(int order, double time, double[] state) {
            System.arraycopy(state, 0, variables, 0, firstNormal);
            orders[order].apply(time, variables, state);
            for (int i = 0; i < firstNormal; i++) {
                if (!(Math.abs(state[i]) < 1e100)) {
                    throw new NumericalException(
                            network.states().get(i / lanes).name() + " blows up or becomes undefined at t = "
                                    + Numbers.rounded(time, 6) + " in a simulated path");
                }
            }
        }
    }
}
