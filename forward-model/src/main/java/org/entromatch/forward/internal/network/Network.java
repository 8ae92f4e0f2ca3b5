package org.entromatch.forward.internal.network;

import static org.entromatch.forward.internal.expression.Exprs.symbol;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.entromatch.common.InputException;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.observation.Law;
import org.entromatch.forward.internal.observation.Observable;
import org.entromatch.forward.internal.prior.Prior;
import org.jspecify.annotations.Nullable;

/**
 * A model as its readers leave it: loops unrolled, named expressions put in place, everything checked. Expressions
 * refer to time, and to parameters, inputs and states as symbols of the same name.
 *
 * @param noises the Wiener processes of the Itô equations; reactions bring their own noise
 * @param definitions named expressions, kept for reporting
 * @param outputs what a simulation reports: normally every state that is not hidden
 */
public record Network(
        List<Parameter> parameters,
        List<Input> inputs,
        List<State> states,
        List<Reaction> reactions,
        List<Noise> noises,
        List<Event> events,
        List<Observable> observables,
        List<Definition> definitions,
        List<Definition> outputs,
        Timing timing) {

    /**
     * A parameter, which is estimated if it has a prior.
     *
     * @param per the data column for each of whose labels it has a value of its own; or empty
     */
    public record Parameter(String name, double value, @Nullable Prior prior, String per) {
        public Parameter(String name, double value, @Nullable Prior prior) {
            this(name, value, prior, "");
        }

        Parameter with(double otherValue, @Nullable Prior otherPrior) {
            return new Parameter(name, otherValue, otherPrior, per);
        }
    }

    /**
     * A value that the data set, and its default.
     *
     * @param beforeStart whether it has a cell's first value, and not its default, while the steady state is reached
     * @param courses what a table of its own gives it, of which its {@link #chooser} picks one; or empty
     */
    public record Input(String name, double value, Kind kind, boolean beforeStart, List<Knots> courses) {
        private static final String OF_LABELS = "per:";

        /** How a column's values act. */
        public enum Kind {
            /** Each holds until the next. */
            HELD,
            /** They are joined by straight lines. */
            LINEAR,
            /** Each belongs to its own row, and unless it is zero fires an event there. */
            DOSE,
            /** The position of the experiment's label among those of a column. */
            LABEL,
            /** For how long the doses of its own row are infused; zero if they are given at once. */
            DURATION,
            /** Whether a reset follows its own row. */
            GATE,
            /** A setting of one of the pumps that run {@link Infusions}. Each holds until the next. */
            PUMP,
            /** The position of the experiment's course in another input's table; negative if the rows give that input. */
            COURSE
        }

        public Input(String name, double value, Kind kind, boolean beforeStart) {
            this(name, value, kind, beforeStart, List.of());
        }

        public Input chooser() {
            return new Input("#course of " + name, 0, Kind.COURSE, true);
        }

        public Input(String name, double value) {
            this(name, value, Kind.HELD, false);
        }

        /** The input behind {@code per column}. No name in a model has a colon, so it clashes with none. */
        public static Input ofLabels(String column) {
            return new Input(OF_LABELS + column, 0, Kind.LABEL, true);
        }

        /** Its header in the data. */
        public String column() {
            return kind == Kind.LABEL ? name.substring(OF_LABELS.length()) : name;
        }

        /** Whether a value belongs to its own row, so that any other row has the default. */
        public boolean isOfOneRow() {
            return kind == Kind.DOSE || kind == Kind.DURATION || kind == Kind.GATE;
        }

        /** Whether its values follow from the rest of the data, so that no table has them. */
        public static boolean isDerived(String name) {
            return name.startsWith("#");
        }

        /** Whether a user may give it another default. */
        public boolean isSettable() {
            return kind == Kind.HELD || kind == Kind.LINEAR;
        }
    }

    /**
     * One coordinate of the network's state.
     *
     * @param drift its rate of change, besides what reactions contribute
     * @param initial its formulas may use parameters, inputs and earlier states
     * @param hidden true for what the model does not name: the constant standard normal behind a {@code vary}, or a
     *     stage of a delay
     */
    public record State(String name, Law initial, Expr drift, boolean hidden) {
        /** Whether it is the standard normal behind a {@code vary}. */
        public boolean isEffect() {
            return hidden && !initial.isExact();
        }
    }

    /**
     * A geometrically distributed number of molecules that a reaction makes.
     *
     * @param unit the amount of one molecule
     */
    public record Burst(int state, Expr mean, double unit) {
        public Expr meanChange() {
            return Exprs.mul(unit, mean);
        }

        public Expr variance() {
            return Exprs.mul(unit * unit, Exprs.mul(mean, Exprs.add(Exprs.ONE, mean)));
        }
    }

    /**
     * A jump. Both maps are by the state's index, and have a fixed order.
     *
     * @param needs the amounts without which it cannot fire
     * @param change the net change, besides the bursts
     * @param molecule the amount of one molecule
     * @param netRate whether the propensity is only a balance of two directions, which says nothing about noise
     */
    public record Reaction(
            String name,
            Map<Integer, Double> needs,
            Map<Integer, Double> change,
            Expr propensity,
            boolean netRate,
            List<Burst> bursts,
            double molecule) {
        /** The share of a molecule that an amount may lack by rounding. */
        private static final double SLACK = 1e-3;

        public Reaction(String name, Map<Integer, Double> needs, Map<Integer, Double> change, Expr propensity) {
            this(name, needs, change, propensity, false, List.of(), 1);
        }

        public Reaction with(List<Burst> made) {
            return new Reaction(name, needs, change, propensity, netRate, made, molecule);
        }

        /** The average change, bursts included. */
        public Map<Integer, Expr> meanChange() {
            Map<Integer, Expr> mean = new TreeMap<>();
            change.forEach((state, step) -> mean.put(state, Exprs.constant(step)));
            bursts.forEach(burst -> mean.merge(burst.state(), burst.meanChange(), Exprs::add));
            return mean;
        }

        Reaction map(UnaryOperator<Expr> rule) {
            return new Reaction(
                    name,
                    needs,
                    change,
                    rule.apply(propensity),
                    netRate,
                    each(bursts, burst -> new Burst(burst.state(), rule.apply(burst.mean()), burst.unit())),
                    molecule);
        }

        /** From its two sides, where amounts and the rate count units of {@code size} molecules. */
        public static Reaction of(
                String name,
                Map<Integer, Double> left,
                Map<Integer, Double> right,
                Expr rate,
                double size,
                boolean netRate) {
            Map<Integer, Double> needs = new TreeMap<>(left);
            Map<Integer, Double> change = new TreeMap<>(right);
            left.forEach((state, count) -> change.merge(state, -count, Double::sum));
            needs.values().removeIf(count -> count == 0);
            change.values().removeIf(count -> count == 0);
            needs.replaceAll((state, count) -> size == 1 ? count : (count - SLACK) / size);
            change.replaceAll((state, count) -> count / size);
            return new Reaction(name, needs, change, Exprs.mul(size, rate), netRate, List.of(), 1 / size);
        }
    }

    /** A Wiener process, with its coefficient in each equation by the state's index. */
    public record Noise(String label, Map<Integer, Expr> coefficients) {}

    /** A named expression. */
    public record Definition(String name, Expr value) {}

    public double startTime() {
        return timing.start();
    }

    public boolean steady() {
        return timing.steady();
    }

    /** The inputs that only observables read, such as a cell's sequencing depth. They change no cell's course. */
    public BitSet measuringInputs() {
        List<Expr> acting = new ArrayList<>(rates());
        acting.addAll(timing.gammaSds());
        states.forEach(state -> acting.addAll(state.initial().arguments()));
        events.forEach(event -> acting.addAll(event.formulas()));
        Set<Expr> read = new HashSet<>(Graphs.topological(observables.stream()
                .flatMap(each -> each.law().arguments().stream())
                .toList()));
        Graphs.topological(acting).forEach(read::remove);
        var measuring = new BitSet();
        for (int i = 0; i < inputs.size(); i++) {
            measuring.set(
                    i,
                    inputs.get(i).isSettable()
                            && read.contains(symbol(inputs.get(i).name())));
        }
        return measuring;
    }

    public List<Parameter> estimated() {
        return parameters.stream()
                .filter(parameter -> parameter.prior() != null)
                .toList();
    }

    /** Refuses a network whose noise is unknown. Every method but the rate equations calls it. */
    public void requireNoise() {
        for (Reaction reaction : reactions) {
            if (reaction.netRate()) {
                throw new InputException(
                        "the reaction '" + reaction.name() + "' has only a net rate, which cannot be split into"
                                + " forward and backward jumps of fixed size, so its noise is unknown. Write it as two reactions, or use `method(ode)`.");
            }
        }
    }

    /** Whether only reactions move the state between events. */
    public boolean isPureJump() {
        return noises.isEmpty()
                && states.stream().allMatch(state -> state.drift().is(0));
    }

    /** Whether two cells with the same parameters can differ. */
    public boolean isRandom() {
        return !reactions.isEmpty()
                || drawsOnTheWay()
                || noises.stream()
                        .flatMap(noise -> noise.coefficients().values().stream())
                        .anyMatch(each -> !each.is(0))
                || states.stream().anyMatch(state -> !state.initial().isExact());
    }

    /** Whether events, gamma noise or a cell's age are random. */
    public boolean drawsOnTheWay() {
        return timing.unsynchronised()
                || !timing.gammaSds().isEmpty()
                || events.stream().anyMatch(Event::draws);
    }

    public List<Expr> stateSymbols() {
        return states.stream().map(state -> symbol(state.name())).toList();
    }

    /** The same network with other values for some parameters. */
    public Network withValues(Map<String, Double> values) {
        List<Parameter> changed = parameters.stream()
                .map(old -> old.with(values.getOrDefault(old.name(), old.value()), old.prior()))
                .toList();
        return withParameters(changed);
    }

    /** The same network with these parameters first. Those that it has already keep their values. */
    public Network estimating(List<Parameter> estimated) {
        Map<String, Parameter> merged = new LinkedHashMap<>();
        estimated.forEach(parameter -> merged.put(parameter.name(), parameter));
        parameters.forEach(
                own -> merged.merge(own.name(), own, (given, kept) -> kept.with(kept.value(), given.prior())));
        return withParameters(List.copyOf(merged.values()));
    }

    private Network withParameters(List<Parameter> changed) {
        return declaring(changed, definitions);
    }

    Network declaring(List<Parameter> otherParameters, List<Definition> otherDefinitions) {
        return new Network(
                otherParameters,
                inputs,
                states,
                reactions,
                noises,
                events,
                observables,
                otherDefinitions,
                outputs,
                timing);
    }

    /** Whether the rows of the data themselves act on the cell, beyond changing the level of an input. */
    public boolean followsRows() {
        return inputs.stream().anyMatch(input -> input.kind() == Input.Kind.LINEAR || input.kind() == Input.Kind.DOSE)
                || resets()
                || timing.isStepped();
    }

    /** For each state, the amount of one molecule if reactions change it by whole molecules; otherwise zero. */
    public double[] molecules() {
        double[] units = new double[states.size()];
        reactions.forEach(
                reaction -> reaction.meanChange().keySet().forEach(state -> units[state] = reaction.molecule()));
        reactions.forEach(reaction -> reaction.change()
                .forEach((state, step) -> units[state] = isWhole(step / reaction.molecule()) ? units[state] : 0));
        return units;
    }

    /** Up to the rounding that a change of units leaves. */
    public static boolean isWhole(double count) {
        return Math.abs(count - Math.rint(count)) <= 1e-9 * Math.max(1, Math.abs(count));
    }

    /** Whether the times or the order of events can be known only by following the state. */
    public boolean watchesState() {
        return events.stream()
                .anyMatch(event -> !event.precedence().equals(Precedence.IN_TURN)
                        || !Collections.disjoint(Graphs.symbols(event.trigger()), stateSymbols()));
    }

    public boolean resets() {
        return events.stream().anyMatch(event -> event.cue() == Event.Cue.RESET);
    }

    /** The same network with a rule applied to each of its expressions. */
    public Network map(UnaryOperator<Expr> rule) {
        return new Network(
                parameters,
                inputs,
                each(states, s -> new State(s.name(), s.initial().map(rule), rule.apply(s.drift()), s.hidden())),
                each(reactions, r -> r.map(rule)),
                each(noises, n -> new Noise(n.label(), each(n.coefficients(), rule))),
                each(events, e -> e.map(rule)),
                each(observables, o -> new Observable(o.name(), o.law().map(rule))),
                each(definitions, d -> new Definition(d.name(), rule.apply(d.value()))),
                each(outputs, d -> new Definition(d.name(), rule.apply(d.value()))),
                timing.map(rule));
    }

    private static <T> List<T> each(List<T> items, UnaryOperator<T> change) {
        return items.stream().map(change).toList();
    }

    private static Map<Integer, Expr> each(Map<Integer, Expr> byState, UnaryOperator<Expr> rule) {
        Map<Integer, Expr> changed = new TreeMap<>(byState);
        changed.replaceAll((state, value) -> rule.apply(value));
        return changed;
    }

    /** The same dynamics with other inputs, events and observables. */
    public Network with(List<Input> otherInputs, List<Event> otherEvents, List<Observable> otherObservables) {
        return new Network(
                parameters,
                otherInputs,
                states,
                reactions,
                noises,
                otherEvents,
                otherObservables,
                definitions,
                outputs,
                timing);
    }

    /** The drifts, propensities, sizes of bursts and coefficients of noise. */
    public List<Expr> rates() {
        return Stream.of(
                        states.stream().map(State::drift),
                        reactions.stream().map(Reaction::propensity),
                        reactions.stream()
                                .flatMap(reaction -> reaction.bursts().stream())
                                .map(Burst::mean),
                        noises.stream().flatMap(noise -> noise.coefficients().values().stream()))
                .flatMap(each -> each)
                .toList();
    }
}
