package org.entromatch.forward.internal.process;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.entromatch.common.NumericalException;
import org.entromatch.common.internal.Numbers;
import org.entromatch.forward.internal.compile.BoundFunction;
import org.entromatch.forward.internal.compile.CompiledFunction;
import org.entromatch.forward.internal.compile.Slots;
import org.entromatch.forward.internal.dynamics.EventQueue;
import org.entromatch.forward.internal.dynamics.Prepared;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.network.Event;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.observation.Law;
import org.entromatch.forward.internal.observation.LawSampler;
import org.entromatch.forward.internal.observation.ObservationModel;
import org.entromatch.forward.internal.observation.Variates;
import org.jspecify.annotations.Nullable;

/**
 * What happens to paths at an instant: their initial values, and events. Under jumps, an amount that is no whole number
 * of molecules is rounded up with a probability equal to its fraction, which keeps the mean. One thread's.
 */
public final class Assignments {
    private static final double[] UNGUIDED = {};

    private final Compiled compiled;
    private final Network network;
    private final BoundFunction initial;
    private final List<BoundFunction> events;
    private final double[] path;
    private final double[] work;
    private final @Nullable EventQueue queue;

    /** Their formulas. Threads share it. */
    public static final class Compiled {
        private final Prepared model;
        private final LawSampler laws;
        private final CompiledFunction initial;
        private final List<LawSampler> draws;
        private final List<CompiledFunction> events;
        private final double[] molecules;

        /** Which initial values depend on earlier states. */
        private final boolean[] followsOthers;

        private final boolean isRandom;

        /** Amounts are whole only if reactions are jumps. */
        public Compiled(Prepared model, boolean whole) {
            this.model = model;
            Network network = model.network();
            List<Expr> symbols = network.stateSymbols();
            laws = new LawSampler(
                    network.states().stream().map(Network.State::initial).toList());
            initial = model.compile(laws.readouts(), symbols);
            draws = network.events().stream()
                    .map(event -> new LawSampler(List.copyOf(event.laws().values())))
                    .toList();
            events = draws.stream()
                    .map(each -> model.compile(each.readouts(), symbols))
                    .toList();
            molecules = whole ? network.molecules() : new double[symbols.size()];
            followsOthers = new boolean[symbols.size()];
            Set<Expr> stateSet = Set.copyOf(symbols);
            for (int i = 0; i < followsOthers.length; i++) {
                followsOthers[i] = !Graphs.dependents(
                                network.states().get(i).initial().arguments(), stateSet::contains)
                        .isEmpty();
            }
            isRandom =
                    network.states().stream().anyMatch(state -> !state.initial().isExact());
        }

        public Assignments bind(Slots slots) {
            return new Assignments(this, slots);
        }
    }

    private Assignments(Compiled compiled, Slots slots) {
        this.compiled = compiled;
        network = compiled.model.network();
        initial = compiled.initial.bind(slots);
        events = compiled.events.stream().map(event -> event.bind(slots)).toList();
        path = new double[compiled.molecules.length];
        work = new double
                [Math.max(
                        initial.outputCount(),
                        events.stream()
                                .mapToInt(BoundFunction::outputCount)
                                .max()
                                .orElse(0))];
        queue = compiled.model.timetable().newEventQueue(slots);
    }

    /** Null unless the network watches its state. */
    public @Nullable EventQueue queue() {
        return queue;
    }

    public void initialise(Swarm paths, double time) {
        initialise(paths, time, index -> UNGUIDED);
    }

    /** The function gives each path the normals of {@link #initialise(double, double[], double[], RandomGenerator)}. */
    public void initialise(Swarm paths, double time, IntFunction<double[]> normals) {
        paths.spend((compiled.isRandom ? 80.0 : 20.0) * path.length * paths.size());
        each(paths, index -> initialise(time, path, normals.apply(index), paths.random(index)));
    }

    /**
     * Draws one path's initial values.
     *
     * @param normals if not empty, for each state whose family is Gaussian on its scale, the standard normal to use
     */
    public void initialise(double time, double[] state, double[] normals, RandomGenerator random) {
        List<Network.State> states = network.states();
        for (int i = 0; i < state.length; i++) {
            if (i == 0 || compiled.followsOthers[i]) {
                initial.apply(time, state, work);
            }
            Law law = states.get(i).initial();
            int first = compiled.laws.first(i);
            state[i] = normals.length > 0 && law.isNormalOnScale()
                    ? law.family().scale().invert(work[first] + work[first + 1] * normals[i])
                    : compiled.laws.sample(i, work, random);
            if (!Double.isFinite(state[i])) {
                throw new NumericalException("the initial value of "
                        + states.get(i).name() + " is " + Numbers.exact(state[i]) + " in a simulated path");
            }
            round(state, i, random);
        }
    }

    /** Fires an event, and any that it sets off. */
    public void fire(Swarm paths, int event, double time) {
        Map<Integer, Law> assigned = written(event).laws();
        if (queue == null
                && assigned.values().stream()
                        .allMatch(law -> law.isExact() && law.mean().is(0))) {
            // A reset comes after every row, and needs no path to be looked at.
            assigned.keySet().forEach(i -> Arrays.fill(paths.state(i), 0));
            return;
        }
        paths.spend((written(event).draws() ? 100.0 : 30.0) * paths.size());
        each(paths, index -> {
            BitSet before = queue == null ? null : queue.holding(time, path);
            assign(event, time, path, path, paths.random(index));
            if (before != null) {
                fireDue(before, time, path, paths.random(index));
            }
        });
    }

    /** Makes a change of the slots, or lets time begin, and fires the events on the state that are then due. */
    public void watching(Swarm paths, double time, boolean atStart, Runnable change) {
        EventQueue watched = queue;
        if (watched == null) {
            change.run();
            return;
        }
        List<BitSet> before = IntStream.range(0, paths.size())
                .mapToObj(index -> atStart ? watched.heldBeforeStart() : watched.holding(time, paths.take(index, path)))
                .toList();
        change.run();
        paths.spend(200.0 * paths.size());
        each(paths, index -> fireDue(before.get(index), time, path, paths.random(index)));
    }

    /** Changes each living path in the work array. */
    private void each(Swarm paths, IntConsumer change) {
        for (int index = 0; index < paths.size(); index++) {
            try {
                if (paths.isAlive(index)) {
                    paths.take(index, path);
                    change.accept(index);
                    paths.put(index, path);
                }
            } catch (NumericalException failure) {
                paths.lose(index, () -> failure);
            }
        }
    }

    /** As {@link EventQueue#run}. */
    BitSet fireDue(BitSet before, double time, double[] state, RandomGenerator random) {
        return Objects.requireNonNull(queue)
                .run(
                        before,
                        time,
                        state,
                        due -> assign(
                                due.event(),
                                time,
                                written(due.event()).precedence().usesTriggerValues() ? due.state() : state,
                                state,
                                random));
    }

    private Event written(int event) {
        return network.events().get(event);
    }

    private void assign(int event, double time, double[] source, double[] state, RandomGenerator random) {
        events.get(event).apply(time, source, work);
        int turn = 0;
        for (Map.Entry<Integer, Law> each : written(event).laws().entrySet()) {
            ObservationModel family = each.getValue().family();
            double[] given = compiled.draws.get(event).arguments(turn++, work);
            if (!each.getValue().isExact() && !family.allows(given)) {
                throw new NumericalException("at t = " + Numbers.rounded(time, 6) + " an event draws "
                        + network.states().get(each.getKey()).name() + " from " + family.name()
                        + Arrays.stream(given)
                                .mapToObj(value -> Numbers.rounded(value, 4))
                                .collect(Collectors.joining(", ", "(", ")"))
                        + ", which has impossible arguments");
            }
            state[each.getKey()] = family.sample(given, random);
            round(state, each.getKey(), random);
        }
    }

    private void round(double[] state, int i, RandomGenerator random) {
        double[] molecules = compiled.molecules;
        if (molecules[i] > 0 && !Network.isWhole(state[i] / molecules[i])) {
            state[i] = molecules[i] * Variates.rounded(state[i] / molecules[i], random);
        }
    }
}
