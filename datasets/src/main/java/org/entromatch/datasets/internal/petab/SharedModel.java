package org.entromatch.datasets.internal.petab;

import static org.entromatch.forward.internal.expression.Exprs.constant;
import static org.entromatch.forward.internal.expression.Exprs.ifElse;
import static org.entromatch.forward.internal.expression.Exprs.mul;
import static org.entromatch.forward.internal.expression.Exprs.symbol;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.entromatch.common.internal.Spelling;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.network.Timing;
import org.entromatch.forward.internal.sbml.Equations;
import org.entromatch.forward.internal.sbml.Sbml;

/**
 * One network for all experiments, which differ only in its inputs and in what is assigned to its states.
 *
 * <p>Whatever a first period sets starts at {@code if(given, value, the model's own)}, with two inputs, so that the
 * initial assignments follow it. Whatever a later period sets is translated as a state, and then becomes an input
 * if nothing else moves it and its new values need no state.
 */
final class SharedModel {
    private static final String GIVEN = "#given.";
    private static final String VALUE = "#value.";

    private final Entities entities;
    private final Equations equations;
    private final UnaryOperator<Expr> resolver;
    private final Map<Expr, Expr> fixed = new HashMap<>();
    /** The inputs that say how a run starts, at the values that leave the model as it is. */
    private final Map<Expr, Expr> unset = new LinkedHashMap<>();

    private final Set<String> held = new LinkedHashSet<>();
    private final Network network;

    SharedModel(
            Entities entities,
            List<Network.Parameter> estimated,
            Collection<List<Plans.Step>> plans,
            Map<String, Double> overrides) {
        this.entities = entities;
        List<Plans.Step> later =
                plans.stream().flatMap(steps -> steps.stream().skip(1)).toList();
        Set<String> external = new LinkedHashSet<>();
        later.forEach(step -> external.addAll(targets(step)));
        Sbml sbml = withStartingInputs(plans);
        Set<String> unknown = Stream.concat(
                        estimated.stream().map(Network.Parameter::name),
                        unset.keySet().stream().map(Expr::name))
                .collect(Collectors.toSet());
        equations = Equations.of(sbml, overrides, external, unknown);
        resolver = equations.resolver();
        equations.parameters().forEach((name, value) -> {
            if (!unknown.contains(name)) {
                fixed.put(symbol(name), constant(value));
            }
        });
        external.stream()
                .map(id -> quantity(id).stateName())
                .filter(equations::isInert)
                .forEach(held::add);
        List<Map<String, Expr>> changes = later.stream().map(this::assignments).toList();
        for (int count = -1; count != held.size(); ) {
            count = held.size();
            changes.forEach(change -> change.forEach((state, value) -> {
                if (usesState(value)) {
                    held.remove(state);
                }
            }));
        }
        network = network(estimated);
    }

    Network network() {
        return network;
    }

    List<Network.Definition> outputs(boolean concentrations) {
        return whole(concentrations).outputs();
    }

    private Network whole(boolean concentrations) {
        return equations.withoutStates(held).network(concentrations).map(value -> Graphs.substitute(value, fixed));
    }

    Equations equations() {
        return equations;
    }

    private Sbml.Quantity quantity(String id) {
        return Objects.requireNonNull(entities.find(id));
    }

    private Sbml withStartingInputs(Collection<List<Plans.Step>> plans) {
        Map<String, Sbml.Quantity> changed = new LinkedHashMap<>();
        unset.put(symbol(Equations.START_TIME), Exprs.ZERO);
        for (List<Plans.Step> steps : plans) {
            for (String id : steps.get(0).changes().keySet()) {
                Sbml.Quantity target = quantity(id);
                Expr given = symbol(GIVEN + target.name());
                Expr value = symbol(VALUE + target.name());
                unset.put(given, Exprs.ZERO);
                unset.put(value, Exprs.ZERO);
                changed.put(entities.key(id), target.startingAt(ifElse(given, value, ownStart(target))));
            }
        }
        unset.keySet().forEach(input -> changed.put(input.name(), Sbml.parameter(input.name(), 0)));
        return entities.model().with(changed);
    }

    private static Expr ownStart(Sbml.Quantity quantity) {
        return Objects.requireNonNullElse(
                quantity.start(), constant(quantity.kind() == Sbml.Kind.COMPARTMENT ? 1 : Double.NaN));
    }

    /** A step's own targets, and the species whose concentration a resized compartment must keep. */
    private Set<String> targets(Plans.Step step) {
        Set<String> targets = step.changes().keySet().stream()
                .map(entities::key)
                .collect(Collectors.toCollection(LinkedHashSet::new));
        for (String id : entities.ids()) {
            Sbml.Quantity species = quantity(id);
            if (species.isConcentration()
                    && species.assignmentRule() == null
                    && targets.contains(species.volume().name())) {
                targets.add(id);
            }
        }
        return targets;
    }

    private boolean usesState(Expr value) {
        return Graphs.symbols(value).stream()
                .anyMatch(symbol -> equations.states().containsKey(symbol.name()) && !held.contains(symbol.name()));
    }

    private Network network(List<Network.Parameter> estimated) {
        Network whole = whole(false);

        List<Network.Input> inputs = Stream.concat(unset.keySet().stream().map(Expr::name), held.stream())
                .map(name -> new Network.Input(name, 0))
                .toList();
        return new Network(
                estimated,
                inputs,
                whole.states(),
                whole.reactions(),
                List.of(),
                whole.events(),
                List.of(),
                List.of(),
                whole.outputs(),
                Timing.continuous(0, false));
    }

    /** What an id in a table's formula stands for. */
    Expr meaning(TsvRow row, String id) {
        Sbml.Quantity quantity = entities.find(id);
        if (quantity != null) {
            Expr meant = quantity.symbol();
            if (Stream.of(equations.parameters(), equations.definitions(), equations.states())
                    .noneMatch(known -> known.containsKey(meant.name()))) {
                throw row.error("'" + id + "' has no value. List it in the parameter table.");
            }
            return resolved(meant);
        }
        for (Sbml.Reaction reaction : equations.sbml().reactions()) {
            if (reaction.id().equals(entities.key(id))) {
                return resolved(reaction.rate());
            }
        }
        if (id.equals("time") || id.equals("t")) {
            return Exprs.TIME;
        }
        throw row.error("unknown id '" + id + "': it is in neither the model nor the parameter table."
                + Spelling.suggestion(id, entities.ids()));
    }

    private Expr resolved(Expr value) {
        return Graphs.substitute(resolver.apply(value), fixed);
    }

    private Expr value(Plans.Cell cell, String target, double time) {
        Expr value = cell.isEmpty()
                ? atStart(resolved(ownStart(quantity(target))), unset)
                : FormulaParser.parse(cell.row(), cell.column(), id -> meaning(cell.row(), id));
        return Graphs.substitute(value, Map.of(Exprs.TIME, constant(time)));
    }

    private Expr atStart(Expr value, Map<Expr, Expr> startingInputs) {
        Map<Expr, Expr> starts = new HashMap<>();
        for (Expr symbol : Graphs.symbols(value)) {
            starts.put(symbol, resolved(equations.states().getOrDefault(symbol.name(), symbol)));
        }
        return Graphs.substitute(Graphs.substitute(value, starts), startingInputs);
    }

    /** A later step's new values, by the name of the state or held input. */
    private Map<String, Expr> assignments(Plans.Step step) {
        Map<Expr, Expr> meant = new HashMap<>();
        step.changes().forEach((id, cell) -> meant.put(quantity(id).symbol(), value(cell, id, step.time())));
        Map<String, Expr> assignments = new LinkedHashMap<>();
        for (String id : targets(step)) {
            Sbml.Quantity target = quantity(id);
            Expr value = meant.getOrDefault(target.symbol(), resolved(target.symbol()));
            boolean asAmount = target.isConcentration() && target.rateRule() == null;
            assignments.put(
                    target.stateName(),
                    asAmount ? mul(value, Graphs.substitute(resolved(target.volume()), meant)) : value);
        }
        return assignments;
    }

    List<Stage> stages(List<Plans.Step> steps) {
        Plans.Step first = steps.get(0);
        double startTime = Double.isFinite(first.time()) ? first.time() : 0;
        Map<Expr, Expr> inputs = new LinkedHashMap<>(unset);
        inputs.put(symbol(Equations.START_TIME), constant(startTime));
        first.changes().forEach((id, cell) -> {
            inputs.put(symbol(GIVEN + quantity(id).name()), Exprs.ONE);
            inputs.put(symbol(VALUE + quantity(id).name()), atStart(value(cell, id, startTime), unset));
        });
        held.forEach(name -> inputs.put(symbol(name), atStart(symbol(name), inputs)));
        List<Stage> stages = new ArrayList<>(List.of(new Stage(first.time(), List.copyOf(inputs.values()), Map.of())));
        List<Expr> states = network.stateSymbols();
        for (Plans.Step step : steps.subList(1, steps.size())) {
            Map<Expr, Expr> before = new HashMap<>(inputs);
            Map<Integer, Expr> assigned = new TreeMap<>();
            assignments(step).forEach((name, value) -> {
                if (held.contains(name)) {
                    inputs.put(symbol(name), Graphs.substitute(value, before));
                } else {
                    assigned.put(states.indexOf(symbol(name)), value);
                }
            });
            stages.add(new Stage(step.time(), List.copyOf(inputs.values()), assigned));
        }
        return stages;
    }
}
