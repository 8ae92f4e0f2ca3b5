package org.entromatch.forward.internal.master;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.entromatch.common.InputException;
import org.entromatch.common.Method;
import org.entromatch.common.Solver;
import org.entromatch.forward.internal.closure.DriftDiffusion;
import org.entromatch.forward.internal.compile.CompiledFunction;
import org.entromatch.forward.internal.dynamics.Dynamics;
import org.entromatch.forward.internal.dynamics.Prepared;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.network.Cycle;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.observation.Law;
import org.entromatch.forward.internal.observation.LawSampler;
import org.entromatch.forward.internal.stochastic.PathSimulator;

/** A network's master equation, compiled: the {@link Channel}s by which probability moves, and its initial values and events. Threads share it. */
public final class MasterEquation {
    private static final int MAX_DIFFUSING = 2;

    final Prepared model;
    final PathSimulator simulator;
    final int n;
    final boolean diffuses;
    final List<Channel> channels;

    /** Channels whose rates read the same states are computed together, once for each combination of those. */
    final List<RateGroup> groups = new ArrayList<>();

    final boolean autonomous;
    final Optional<Cycle> cycle;
    final Laws initial;
    final List<Laws> events;

    private final List<Expr> variables;
    private final double[] molecules;
    private final BitSet measuring = new BitSet();
    private final int[] outsideAdjoint;
    private final Map<Method, Dynamics> approximations = new EnumMap<>(Method.class);

    /** The function gives the {@link Channel#outputs} of each member in turn. */
    record RateGroup(List<Integer> members, int[] read, boolean timed, CompiledFunction function) {}

    /**
     * The laws of some states, and a function of their arguments.
     *
     * @param fixed whether they are the same at all times, parameters and inputs
     */
    record Laws(List<Integer> states, List<Law> laws, LawSampler layout, CompiledFunction arguments, boolean fixed) {}

    public MasterEquation(Prepared model) {
        this.model = model;
        Network network = model.network();
        obstacle(network).ifPresent(reason -> {
            throw new InputException("`method(fsp)` does not apply: " + reason + ". Use `method(particle)`.");
        });
        diffuses = network.reactions().isEmpty();
        List<Expr> states = network.stateSymbols();
        simulator = PathSimulator.of(model, diffuses ? Solver.of(Method.SDE) : PathSimulator.BY_COST, states);
        n = states.size();
        molecules = network.molecules();
        List<Expr> spacings = IntStream.range(0, n)
                .mapToObj(i -> Exprs.symbol("#spacing" + i))
                .toList();
        variables = Stream.concat(states.stream(), spacings.stream()).toList();
        channels = Channel.of(model, spacings);
        group();
        autonomous = groups.stream().noneMatch(RateGroup::timed);
        cycle = Cycle.of(network);
        Map<Integer, Law> initials = new TreeMap<>();
        network.states().forEach(state -> initials.put(initials.size(), state.initial()));
        initial = laws(initials);
        events = network.events().stream().map(event -> laws(event.laws())).toList();
        List<Expr> assigned = Stream.concat(Stream.of(initial), events.stream())
                .flatMap(each -> each.layout().readouts().stream())
                .toList();
        Set<Expr> acting = Set.copyOf(Graphs.topological(Stream.of(
                        assigned,
                        network.rates(),
                        network.outputs().stream()
                                .map(Network.Definition::value)
                                .toList())
                .flatMap(List::stream)
                .toList()));
        IntStream.range(0, n)
                .filter(i -> !diffuses && network.states().get(i).isEffect() && !acting.contains(states.get(i)))
                .forEach(measuring::set);
        Set<Expr> outside =
                Set.copyOf(Graphs.topological(Stream.concat(assigned.stream(), model.timetable().leaps().stream())
                        .toList()));
        outsideAdjoint = IntStream.range(0, model.free().size())
                .filter(i -> outside.contains(Exprs.symbol(model.free().get(i))))
                .toArray();
    }

    private void group() {
        Map<List<Expr>, List<Integer>> byRead = new LinkedHashMap<>();
        for (int k = 0; k < channels.size(); k++) {
            Set<Expr> read = Set.copyOf(Graphs.topological(channels.get(k).outputs()));
            byRead.computeIfAbsent(
                            Stream.concat(variables.stream().limit(n), Stream.of(Exprs.TIME))
                                    .filter(read::contains)
                                    .toList(),
                            key -> new ArrayList<>())
                    .add(k);
        }
        byRead.forEach((read, members) -> groups.add(new RateGroup(
                members,
                read.stream().mapToInt(variables::indexOf).filter(i -> i >= 0).toArray(),
                read.contains(Exprs.TIME),
                compile(members.stream()
                        .flatMap(k -> channels.get(k).outputs().stream())
                        .toList()))));
    }

    private Laws laws(Map<Integer, Law> byState) {
        var layout = new LawSampler(List.copyOf(byState.values()));
        return new Laws(
                List.copyOf(byState.keySet()),
                List.copyOf(byState.values()),
                layout,
                compile(layout.readouts()),
                layout.readouts().stream().allMatch(each -> variables.containsAll(Graphs.symbols(each))));
    }

    /** As a function of {@link Projection#amounts}. */
    public CompiledFunction compile(List<Expr> outputs) {
        return model.compile(outputs, variables);
    }

    /** Why a network has no such equation, if it has none. */
    public static Optional<String> obstacle(Network network) {
        network.requireNoise();
        if (network.watchesState()) {
            return Optional.of(Dynamics.WATCHES_STATE);
        }
        if (network.timing().isStepped()) {
            return Optional.of("it needs time to run on continuously, and this model moves in steps");
        }
        int n = network.states().size();
        List<Map<Integer, Expr>> diffusion =
                DriftDiffusion.of(DriftDiffusion.withoutReactions(network)).diffusion();
        if (network.reactions().isEmpty() && n > MAX_DIFFUSING) {
            return Optional.of("a grid holds one or two diffusing states, and this model has " + n);
        }
        if (n == 0
                || IntStream.range(0, n)
                        .anyMatch(i -> !diffusion.get(i).keySet().equals(Set.of(i))
                                && (network.reactions().isEmpty()
                                        || !diffusion.get(i).isEmpty()))) {
            return Optional.of("on a grid, each state needs noise of its own that it shares with no other");
        }
        double[] molecules = network.molecules();
        for (Network.Reaction reaction : network.reactions()) {
            if (reaction.bursts().size() > 1) {
                return Optional.of("the reaction '" + reaction.name() + "' has several bursts");
            }
            for (int state : reaction.change().keySet()) {
                if (molecules[state] == 0) {
                    return Optional.of(network.states().get(state).name() + " is not a whole number of molecules");
                }
            }
        }
        return Optional.empty();
    }

    /** Whether a state beside reactions takes any real value. */
    public static boolean isContinuous(Network network, int state) {
        Network.State own = network.states().get(state);
        return !own.drift().is(0)
                || network.noises().stream()
                        .anyMatch(noise -> noise.coefficients().containsKey(state))
                || (network.molecules()[state] == 0
                        && Stream.concat(
                                        Stream.of(own.initial()),
                                        network.events().stream()
                                                .map(event -> event.laws().getOrDefault(state, own.initial())))
                                .anyMatch(law -> !law.isExact() && !law.family().isCount()));
    }

    public Prepared model() {
        return model;
    }

    /** Whether the lattice is a grid for a diffusion, whose error falls with the square of its spacing. */
    public boolean diffuses() {
        return diffuses;
    }

    /** Whether a state is an effect that only observables read. The lattice holds it at zero. */
    public boolean isMeasuringEffect(int state) {
        return measuring.get(state);
    }

    boolean countsMolecules(int state) {
        return molecules[state] > 0;
    }

    synchronized Dynamics approximation(Method method) {
        return approximations.computeIfAbsent(
                method, key -> Dynamics.of(model, Solver.of(key).withRtol(1e-3)));
    }

    /** Whether a law may be another at other parameters. */
    boolean isFree(Law law) {
        return Graphs.topological(law.arguments()).stream()
                .anyMatch(node -> model.free().contains(node.name()));
    }

    /** The free parameters in an initial value, an event or the time at which a rate leaps. The adjoint leaves those out. */
    public int[] outsideAdjoint() {
        return outsideAdjoint.clone();
    }
}
