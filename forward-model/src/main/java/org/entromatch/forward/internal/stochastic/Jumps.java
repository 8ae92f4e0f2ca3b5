package org.entromatch.forward.internal.stochastic;

import static org.entromatch.forward.internal.expression.Exprs.add;
import static org.entromatch.forward.internal.expression.Exprs.constant;
import static org.entromatch.forward.internal.expression.Exprs.ifElse;
import static org.entromatch.forward.internal.expression.Exprs.less;
import static org.entromatch.forward.internal.expression.Exprs.sum;
import static org.entromatch.forward.internal.expression.Exprs.symbol;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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
final class Jumps {

    private final Network network;
    private final long maxEvents;
    private final int n;
    private final int[][] changed;
    private final double[][] changes;
    /** By reaction. */
    private final Network.Burst[][] bursts;

    /** For each reaction with bursts, their means. */
    private final Map<Integer, CompiledFunction> burstMeans = new HashMap<>();

    /** The running sums of the rates. */
    private final CompiledFunction cumulative;
    /** A bound on the total rate from now to a time given after the states; null if rates are constant in time. */
    private final @Nullable CompiledFunction ceiling;

    Jumps(Prepared model, long maxEvents) {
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
        changed = reactions.stream()
                .map(r -> r.change().keySet().stream().mapToInt(i -> i).toArray())
                .toArray(int[][]::new);
        changes = reactions.stream()
                .map(r -> r.change().values().stream().mapToDouble(v -> v).toArray())
                .toArray(double[][]::new);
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
        List<Expr> rates = reactions.stream()
                .map(r -> guarded(r, model.timetable().frozen(r.propensity())))
                .toList();
        List<Expr> sums = new ArrayList<>();
        for (Expr rate : rates) {
            sums.add(sums.isEmpty() ? rate : add(sums.get(sums.size() - 1), rate));
        }
        cumulative = model.compile(sums, network.stateSymbols());
        Interval window = new Interval(Exprs.TIME, symbol("#until"));
        Expr highest = sum(reactions.stream()
                .map(r -> guarded(
                        r,
                        Interval.overTime(model.timetable().frozen(r.propensity()), window)
                                .high()))
                .toList());
        List<Expr> variables = Stream.concat(network.stateSymbols().stream(), Stream.of(window.high()))
                .toList();
        ceiling = Graphs.topological(rates).contains(Exprs.TIME) ? model.compile(List.of(highest), variables) : null;
    }

    static boolean isPossible(Network network) {
        return network.noises().isEmpty()
                && network.states().stream().allMatch(state -> state.drift().is(0));
    }

    private Expr guarded(Network.Reaction reaction, Expr rate) {
        Expr result = ifElse(less(rate, Exprs.ZERO), Exprs.ZERO, rate);
        for (Map.Entry<Integer, Double> need : reaction.needs().entrySet()) {
            Expr amount = symbol(network.states().get(need.getKey()).name());
            result = ifElse(less(amount, constant(need.getValue() * (1 - 1e-9))), Exprs.ZERO, result);
        }
        return result;
    }

    MarkovProcess bind(Slots slots) {
        if (changed.length == 0) {
            return (states, from, to, streams) -> {};
        }
        Direct one = ceiling == null ? new Direct(slots) : new Thinned(slots, ceiling);
        double[] path = new double[n];
        return (states, from, to, streams) -> {
            for (int p = 0; p < streams.length; p++) {
                for (int i = 0; i < n; i++) {
                    path[i] = states[i * streams.length + p];
                }
                one.advance(path, from, to, streams[p]);
                for (int i = 0; i < n; i++) {
                    states[i * streams.length + p] = path[i];
                }
            }
        };
    }

    private class Direct {
        final double[] sums = new double[changed.length];
        private final BoundFunction rates;

        private final BoundFunction[] sizes = new BoundFunction[changed.length];
        private final double[] means = new double
                [Arrays.stream(bursts).mapToInt(each -> each.length).max().orElse(0)];

        Direct(Slots slots) {
            rates = cumulative.bind(slots);
            burstMeans.forEach((reaction, function) -> sizes[reaction] = function.bind(slots));
        }

        void advance(double[] state, double from, double to, RandomGenerator random) {
            double time = from;
            for (long events = 0; events < maxEvents; events++) {
                double total = total(time, state);
                time += random.nextExponential() / total;
                if (!(time < to)) {
                    return;
                }
                fire(random.nextDouble() * total, time, state, random);
            }
            throw tooMany(time, state);
        }

        final double total(double time, double[] state) {
            rates.apply(time, state, sums);
            double total = sums[sums.length - 1];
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
        final void fire(double level, double time, double[] state, RandomGenerator random) {
            int reaction = 0;
            for (int i = 0; i < sums.length - 1; i++) {
                reaction += sums[i] <= level ? 1 : 0;
            }
            if (means.length > 0 && bursts[reaction].length > 0) {
                burst(reaction, time, state, random);
            }
            int[] indexes = changed[reaction];
            for (int i = 0; i < indexes.length; i++) {
                state[indexes[i]] += changes[reaction][i];
            }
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
        void advance(double[] state, double from, double to, RandomGenerator random) {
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
                    }
                } else {
                    time = until;
                    width *= 2;
                }
            }
        }
    }
}
