package org.entromatch.forward.internal.stochastic;

import static org.entromatch.forward.internal.expression.Exprs.add;
import static org.entromatch.forward.internal.expression.Exprs.mul;
import static org.entromatch.forward.internal.expression.Exprs.sum;
import static org.entromatch.forward.internal.expression.Exprs.symbol;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.entromatch.common.InputException;
import org.entromatch.common.NumericalException;
import org.entromatch.common.internal.Numbers;
import org.entromatch.forward.internal.compile.BoundFunction;
import org.entromatch.forward.internal.compile.CompiledFunction;
import org.entromatch.forward.internal.compile.Slots;
import org.entromatch.forward.internal.dynamics.Clock;
import org.entromatch.forward.internal.dynamics.EventQueue;
import org.entromatch.forward.internal.dynamics.Prepared;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.expression.Interval;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.observation.Variates;
import org.jspecify.annotations.Nullable;

/**
 * Gillespie's (1977) direct method: the wait is exponential in the total rate, and a reaction is chosen by its share.
 * Rates that vary in time are thinned (Lewis and Shedler 1979) against bounds from interval arithmetic, which keeps it
 * exact. A negative rate counts as zero.
 */
public final class Jumps {

    private final Prepared model;
    private final Network network;
    private final long maxEvents;
    private final int n;
    private final int reactionCount;

    /** The states that each reaction changes, and by how much. Zeros pad all to one width, which spares a branch. */
    private final int[] changed;

    private final double[] changes;
    private final int width;
    /** By reaction. */
    private final Network.Burst[][] bursts;

    /** For each reaction with bursts, their means. */
    private final Map<Integer, CompiledFunction> burstMeans = new HashMap<>();

    /** The running sums of the rates. */
    private final CompiledFunction cumulative;
    /** A bound on the total rate from now to a time given after the states; null if rates are constant in time. */
    private final @Nullable CompiledFunction ceiling;

    private @Nullable CompiledFunction withFactors;

    public Jumps(Prepared model, long maxEvents) {
        this.model = model;
        this.maxEvents = maxEvents;
        network = model.network();
        n = network.states().size();
        if (!isPossible(network)) {
            throw new InputException("`method(ssa)` needs a model of reactions alone, and this one has "
                    + (network.states().stream().anyMatch(state -> state.hidden() && !state.isEffect())
                            ? "a delay, whose stages are equations"
                            : "d(x) equations")
                    + ". Use `method(sde)`.");
        }
        List<Network.Reaction> reactions = network.reactions();
        reactionCount = reactions.size();
        width = reactions.stream().mapToInt(r -> r.change().size()).max().orElse(0);
        changed = new int[reactionCount * width];
        changes = new double[changed.length];
        for (int r = 0; r < reactionCount; r++) {
            int at = r * width;
            for (Map.Entry<Integer, Double> change : reactions.get(r).change().entrySet()) {
                changed[at] = change.getKey();
                changes[at++] = change.getValue();
            }
        }
        bursts = reactions.stream()
                .map(r -> r.bursts().toArray(Network.Burst[]::new))
                .toArray(Network.Burst[][]::new);
        IntStream.range(0, bursts.length)
                .filter(r -> bursts[r].length > 0)
                .forEach(r -> burstMeans.put(
                        r,
                        model.compile(
                                Arrays.stream(bursts[r])
                                        .map(burst -> model.timetable().frozen(burst.mean()))
                                        .toList(),
                                network.stateSymbols())));
        List<Expr> rates = Propensities.of(model);
        cumulative = model.compile(runningSums(rates), network.stateSymbols());
        var propensities = new Propensities(network);
        Interval window = new Interval(Exprs.TIME, symbol("#until"));
        Expr highest = sum(reactions.stream()
                .map(r -> propensities.guarded(
                        r,
                        Interval.overTime(model.timetable().frozen(r.propensity()), window)
                                .high()))
                .toList());
        List<Expr> variables = Stream.concat(network.stateSymbols().stream(), Stream.of(window.high()))
                .toList();
        ceiling = Graphs.topological(rates).contains(Exprs.TIME) ? model.compile(List.of(highest), variables) : null;
    }

    /** Whether no rate changes between switches, so that paths can be {@link TiltedPaths}. */
    public boolean isAutonomous() {
        return ceiling == null;
    }

    public static boolean isPossible(Network network) {
        return network.noises().isEmpty()
                && network.states().stream().allMatch(state -> state.drift().is(0));
    }

    private static List<Expr> runningSums(List<Expr> rates) {
        List<Expr> sums = new ArrayList<>();
        for (Expr rate : rates) {
            sums.add(sums.isEmpty() ? rate : add(sums.get(sums.size() - 1), rate));
        }
        return sums;
    }

    public TiltedPaths tilted(Slots slots) {
        return new TiltedPaths(new Direct(slots), withFactors().bind(slots), n, reactionCount);
    }

    /** The running sums of the rates times factors that follow the states, and then the plain total. */
    private synchronized CompiledFunction withFactors() {
        if (withFactors == null) {
            List<Expr> rates = Propensities.of(model);
            List<Expr> factors = IntStream.range(0, rates.size())
                    .mapToObj(j -> symbol("#factor" + j))
                    .toList();
            List<Expr> outputs = runningSums(IntStream.range(0, rates.size())
                    .mapToObj(j -> mul(factors.get(j), rates.get(j)))
                    .toList());
            outputs.add(sum(rates));
            withFactors = model.compile(
                    outputs,
                    Stream.concat(network.stateSymbols().stream(), factors.stream())
                            .toList());
        }
        return withFactors;
    }

    public MarkovProcess bind(Slots slots) {
        return bind(slots, null);
    }

    MarkovProcess bind(Slots slots, @Nullable Assignments watching) {
        Direct one = ceiling == null ? new Direct(slots) : new Thinned(slots, ceiling);
        double[][] paths = new double[CompiledFunction.LANES][n];
        return (states, from, to, streams) -> {
            int count = streams.length;
            for (int at = 0; at < n * count; at++) {
                paths[at % count][at / count] = states[at];
            }
            if (watching == null && ceiling == null && count > 1 && reactionCount > 0) {
                one.inTurns(paths, from, to, streams);
            } else {
                for (int p = 0; p < count; p++) {
                    if (watching != null) {
                        one.watched(paths[p], from, to, watching, streams[p]);
                    } else {
                        one.advance(paths[p], from, to, false, streams[p]);
                    }
                }
            }
            for (int at = 0; at < n * count; at++) {
                states[at] = paths[at % count][at / count];
            }
        };
    }

    /** One thread's. */
    class Direct {
        // One more than the running sums need, for a tilted path's plain total.
        final double[] sums = new double[reactionCount + 1];
        private final BoundFunction rates;
        private final int[] order = new int[CompiledFunction.LANES];
        private final double[] times = new double[CompiledFunction.LANES];
        private final BoundFunction[] sizes = new BoundFunction[reactionCount];
        private final double[] means = new double
                [Arrays.stream(bursts).mapToInt(each -> each.length).max().orElse(0)];

        Direct(Slots slots) {
            rates = cumulative.bind(slots);
            burstMeans.forEach((reaction, function) -> sizes[reaction] = function.bind(slots));
        }

        /** Returns the time that it reached: the end, or if so asked that of the first jump. */
        double advance(double[] state, double from, double to, boolean once, RandomGenerator random) {
            double time = from;
            for (long events = 0; events < maxEvents; events++) {
                double total = reactionCount == 0 ? 0 : total(time, state);
                time += random.nextExponential() / total;
                if (!(time < to)) {
                    return to;
                }
                fire(random.nextDouble() * total, time, state, random);
                if (once) {
                    return time;
                }
            }
            throw tooMany(time, state);
        }

        /** A jump must wait for the one before it, so the processor is kept busy by several paths that take turns. */
        final void inTurns(double[][] paths, double from, double to, RandomGenerator[] streams) {
            int running = streams.length;
            for (int p = 0; p < running; p++) {
                order[p] = p;
                times[p] = from;
            }
            for (long events = 0; running > 0; events++) {
                if (events == maxEvents) {
                    throw tooMany(times[order[0]], paths[order[0]]);
                }
                for (int k = running - 1; k >= 0; k--) {
                    int p = order[k];
                    double total = total(times[p], paths[p]);
                    times[p] += streams[p].nextExponential() / total;
                    if (times[p] < to) {
                        fire(streams[p].nextDouble() * total, times[p], paths[p], streams[p]);
                    } else {
                        order[k] = order[--running];
                    }
                }
            }
        }

        /** Looks at the triggers after each jump. Waits have no memory, so a path may stop anywhere between. */
        final void watched(double[] state, double from, double to, Assignments assignments, RandomGenerator random) {
            EventQueue queue = Objects.requireNonNull(assignments.queue());
            BitSet held = queue.holding(from, state);
            double time = from;
            for (long events = 0; time < to; events++) {
                if (events > maxEvents) {
                    throw tooMany(time, state);
                }
                time = advance(state, time, queue.nextCrossing(time, to, state), true, random);
                held = assignments.fireDue(held, time, state, random);
            }
        }

        final double total(double time, double[] state) {
            rates.apply(time, state, sums);
            double total = sums[reactionCount - 1];
            if (!(total < Double.POSITIVE_INFINITY)) {
                int first =
                        (int) Arrays.stream(sums).takeWhile(Double::isFinite).count();
                throw new NumericalException(
                        "the rate of reaction " + network.reactions().get(first).name() + " is not finite at t = "
                                + Numbers.rounded(time, 6) + " in a simulated path");
            }
            // Adding zero turns -0 into 0, whose waiting time is +infinity.
            return total + 0.0;
        }

        /** Fires the reaction into whose share of the total this level falls. */
        final int fire(double level, double time, double[] state, RandomGenerator random) {
            int reaction = reactionCount - 1;
            for (int i = 0; i < reactionCount - 1; i++) {
                // By the sign bit, since the JIT may turn a comparison into a branch that cannot be predicted.
                reaction += (int) (Double.doubleToRawLongBits(level - sums[i]) >> 63);
            }
            if (means.length > 0 && bursts[reaction].length > 0) {
                burst(reaction, time, state, random);
            }
            int first = reaction * width;
            // The JIT's loops cost more to enter than the usual one or two changes do.
            if (width > 0) {
                state[changed[first]] += changes[first];
            }
            if (width > 1) {
                state[changed[first + 1]] += changes[first + 1];
            }
            for (int at = first + 2; at < first + width; at++) {
                state[changed[at]] += changes[at];
            }
            return reaction;
        }

        private void burst(int reaction, double time, double[] state, RandomGenerator random) {
            sizes[reaction].apply(time, state, means);
            for (int i = 0; i < bursts[reaction].length; i++) {
                state[bursts[reaction][i].state()] += bursts[reaction][i].unit() * Variates.geometric(means[i], random);
            }
        }

        final NumericalException tooMany(double time, double[] state) {
            int largest = IntStream.range(0, n)
                    .boxed()
                    .max(Comparator.comparingDouble(i -> state[i]))
                    .orElse(0);
            return new NumericalException("a path passed the limit of " + maxEvents
                    + " jumps between two times at t = " + Numbers.rounded(time, 6) + ", with "
                    + network.states().get(largest).name() + " at " + Numbers.rounded(state[largest], 4)
                    + ". The model blows up, or has so many molecules that `method(sde)` suits it better.");
        }
    }

    private final class Thinned extends Direct {
        private final BoundFunction highest;
        private final double[] variables = new double[n + 1];
        private final double[] bound = new double[1];

        Thinned(Slots slots, CompiledFunction ceiling) {
            super(slots);
            highest = ceiling.bind(slots);
        }

        @Override
        double advance(double[] state, double from, double to, boolean once, RandomGenerator random) {
            double time = from;
            double width = to - from;
            for (long events = 0; time < to; events++) {
                if (events > maxEvents) {
                    throw tooMany(time, state);
                }
                double until = Math.min(to, time + width);
                System.arraycopy(state, 0, variables, 0, n);
                variables[n] = until;
                highest.apply(time, variables, bound);
                // A window that holds few candidates has a tight bound, and wastes few.
                if (!(bound[0] * (until - time) < 8)) {
                    width = (until - time) / 4;
                    if (width < Clock.resolution(time) / 100) {
                        throw new NumericalException("a reaction's rate has no bound at t = " + Numbers.rounded(time, 6)
                                + " in a simulated path");
                    }
                    continue;
                }
                double candidate = time + random.nextExponential() / (bound[0] + 0.0);
                if (candidate < until) {
                    time = candidate;
                    double level = random.nextDouble() * bound[0];
                    if (level < total(time, state)) {
                        fire(level, time, state, random);
                        if (once) {
                            return time;
                        }
                    }
                } else {
                    time = until;
                    width *= 2;
                }
            }
            return to;
        }
    }
}
