package org.entromatch.forward.internal.master;

import static org.entromatch.forward.internal.expression.Exprs.add;
import static org.entromatch.forward.internal.expression.Exprs.div;
import static org.entromatch.forward.internal.expression.Exprs.max;
import static org.entromatch.forward.internal.expression.Exprs.mul;
import static org.entromatch.forward.internal.expression.Exprs.sqrt;
import static org.entromatch.forward.internal.expression.Exprs.square;
import static org.entromatch.forward.internal.expression.Exprs.sub;
import static org.entromatch.forward.internal.expression.Exprs.symbol;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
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
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.observation.Law;
import org.entromatch.forward.internal.observation.LawSampler;
import org.entromatch.forward.internal.process.Propensities;
import org.entromatch.forward.internal.stochastic.PathSimulator;

/**
 * A network's master equation, compiled: the channels by which probability moves between the points of a lattice.
 * Threads share it.
 *
 * <p>Reactions are channels themselves. A diffusion becomes two channels for each state, up and down a grid of spacing
 * h, with the rates {@code (√(X² + f²h²) ± f h) / 2h²}. They are positive, and match the drift f exactly and the
 * variance X to second order (Kushner and Dupuis 2001).
 */
public final class MasterEquation {
    private static final int MAX_DIFFUSING = 2;

    final Prepared model;
    final PathSimulator simulator;
    final int n;
    final boolean diffuses;

    /** By channel: its step in each coordinate, and the coordinate of its burst or -1. */
    final int[][] steps;

    final int[] bursts;

    /** Of the state and the spacings: each channel's rate, and then each one's mean burst. */
    final CompiledFunction rates;

    final boolean autonomous;
    final LawSampler initialLaws;
    final CompiledFunction initial;
    final List<CompiledFunction> events;
    private final int[] outsideAdjoint;

    public MasterEquation(Prepared model) {
        this.model = model;
        Network network = model.network();
        obstacle(network).ifPresent(reason -> {
            throw new InputException("`method(fsp)` does not apply: " + reason + ". Use `method(particle)`.");
        });
        diffuses = network.reactions().isEmpty();
        simulator = PathSimulator.of(model, Solver.of(diffuses ? Method.SDE : Method.SSA), network.stateSymbols());
        n = network.states().size();

        List<Expr> states = network.stateSymbols();
        List<Expr> spacings =
                IntStream.range(0, n).mapToObj(i -> symbol("#spacing" + i)).toList();
        List<Expr> outputs = new ArrayList<>();
        if (diffuses) {
            steps = IntStream.range(0, 2 * n)
                    .mapToObj(channel -> IntStream.range(0, n)
                            .map(i -> i != channel / 2 ? 0 : channel % 2 == 0 ? 1 : -1)
                            .toArray())
                    .toArray(int[][]::new);
            bursts = IntStream.range(0, 2 * n).map(channel -> -1).toArray();
            IntStream.range(0, n).forEach(i -> outputs.addAll(upAndDown(i, spacings.get(i))));
            outputs.addAll(Collections.nCopies(2 * n, Exprs.ZERO));
        } else {
            List<Network.Reaction> reactions = network.reactions();
            steps = reactions.stream()
                    .map(reaction -> IntStream.range(0, n)
                            .map(i -> (int) Math.rint(reaction.change().getOrDefault(i, 0.0) / reaction.molecule()))
                            .toArray())
                    .toArray(int[][]::new);
            bursts = reactions.stream()
                    .mapToInt(reaction -> reaction.bursts().isEmpty()
                            ? -1
                            : reaction.bursts().get(0).state())
                    .toArray();
            outputs.addAll(Propensities.of(model));
            reactions.forEach(reaction -> outputs.add(
                    reaction.bursts().isEmpty()
                            ? Exprs.ZERO
                            : model.timetable().frozen(reaction.bursts().get(0).mean())));
        }
        autonomous = !Graphs.topological(outputs).contains(Exprs.TIME);
        rates = model.compile(
                outputs, Stream.concat(states.stream(), spacings.stream()).toList());
        initialLaws = new LawSampler(
                network.states().stream().map(Network.State::initial).toList());
        initial = model.compile(initialLaws.readouts(), states);
        events = network.events().stream()
                .map(event -> model.compile(
                        IntStream.range(0, n)
                                .mapToObj(i -> event.assignments().getOrDefault(i, states.get(i)))
                                .toList(),
                        states))
                .toList();
        outsideAdjoint = findOutsideAdjoint();
    }

    /** Why a network has no such equation, if it has none. */
    public static Optional<String> obstacle(Network network) {
        network.requireNoise();
        if (network.watchesState()) {
            return Optional.of(Dynamics.WATCHES_STATE);
        }
        if (!network.reactions().isEmpty() && !network.isPureJump()) {
            return Optional.of("it holds reactions or equations, and this model has both");
        }
        if (network.reactions().isEmpty()) {
            List<Map<Integer, Expr>> diffusion = DriftDiffusion.of(network).diffusion();
            if (network.states().size() > MAX_DIFFUSING) {
                return Optional.of("a grid holds one or two diffusing states, and this model has "
                        + network.states().size());
            }
            if (diffusion.isEmpty()
                    || IntStream.range(0, diffusion.size())
                            .anyMatch(i -> !diffusion.get(i).keySet().equals(Set.of(i)))) {
                return Optional.of("on a grid, each state needs noise of its own that it shares with no other");
            }
            return Optional.empty();
        }
        double[] molecules = network.molecules();
        for (int i = 0; i < molecules.length; i++) {
            int state = i;
            Law initial = network.states().get(i).initial();
            if (molecules[i] == 0
                    && (!(initial.isExact() || initial.family().isCount())
                            || network.reactions().stream()
                                    .anyMatch(reaction -> reaction.change().containsKey(state)))) {
                return Optional.of((network.states().get(i).isEffect()
                                ? "a value that varies between cells"
                                : network.states().get(i).name())
                        + " is not a whole number of molecules");
            }
        }
        return network.reactions().stream()
                .filter(reaction -> reaction.bursts().size() > 1)
                .findFirst()
                .map(reaction -> "the reaction '" + reaction.name() + "' has several bursts");
    }

    private List<Expr> upAndDown(int state, Expr spacing) {
        DriftDiffusion process = DriftDiffusion.of(model.network());
        Expr push = mul(model.timetable().frozen(process.drift().get(state)), spacing);
        Expr total = sqrt(add(
                square(model.timetable().frozen(process.diffusion().get(state).getOrDefault(state, Exprs.ZERO))),
                square(push)));
        return Stream.of(add(total, push), sub(total, push))
                .map(rate -> max(Exprs.ZERO, div(rate, mul(2, square(spacing)))))
                .toList();
    }

    public Prepared model() {
        return model;
    }

    /** Whether the lattice is a grid for a diffusion, whose error falls with the square of its spacing. */
    public boolean diffuses() {
        return diffuses;
    }

    /** Whether an expression may take other values at other parameters. */
    boolean isFree(Expr value) {
        return Graphs.symbols(value).stream().anyMatch(symbol -> model.free().contains(symbol.name()));
    }

    /** The free parameters in an initial value, an event or the time of a switch. The adjoint leaves those out. */
    public int[] outsideAdjoint() {
        return outsideAdjoint.clone();
    }

    private int[] findOutsideAdjoint() {
        Network network = model.network();
        List<Expr> roots = new ArrayList<>(initialLaws.readouts());
        network.events().forEach(event -> roots.addAll(event.assignments().values()));
        roots.addAll(model.timetable().guards());
        Set<Expr> used = Set.copyOf(Graphs.topological(roots));
        return IntStream.range(0, model.free().size())
                .filter(i -> used.contains(symbol(model.free().get(i))))
                .toArray();
    }
}
