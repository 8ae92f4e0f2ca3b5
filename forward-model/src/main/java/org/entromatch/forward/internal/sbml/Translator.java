package org.entromatch.forward.internal.sbml;

import static org.entromatch.forward.internal.expression.Exprs.constant;
import static org.entromatch.forward.internal.expression.Exprs.div;
import static org.entromatch.forward.internal.expression.Exprs.mul;
import static org.entromatch.forward.internal.expression.Exprs.sub;
import static org.entromatch.forward.internal.expression.Exprs.symbol;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.entromatch.common.InputException;
import org.entromatch.common.internal.Limits;
import org.entromatch.common.internal.Spelling;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Graphs;
import org.jspecify.annotations.Nullable;

/** Decides what each SBML quantity is: a parameter, a named expression or a state. */
final class Translator {
    private final Sbml sbml;
    private final Set<String> external;
    private final Set<String> unknown;
    private final Map<String, Double> overrides;

    private final Map<String, Double> parameters = new LinkedHashMap<>();
    private final Map<String, Expr> definitions = new LinkedHashMap<>();
    private final Map<String, Expr> states = new LinkedHashMap<>();
    private final Map<String, Expr> drifts = new LinkedHashMap<>();
    /** What each name is at the initial time. */
    private final Map<Expr, Expr> starts = new HashMap<>();
    /** Constants that a formula gives, once and for all, at the initial time. */
    private final Set<String> derived = new HashSet<>();

    private final Map<Expr, Expr> bound = new HashMap<>();
    private final Bindings bindings;
    private final Set<Expr> used = new HashSet<>();
    private final List<String> warnings;

    Translator(Sbml sbml, Map<String, Double> overrides, Set<String> external, Set<String> unknown) {
        this.sbml = sbml;
        this.overrides = overrides;
        this.external = external;
        this.unknown = unknown;
        bindings = new Bindings(sbml.sourceName(), bound);
        warnings = new ArrayList<>(sbml.warnings());
        starts.put(
                Exprs.TIME,
                sbml.quantities().containsKey(Equations.START_TIME) ? symbol(Equations.START_TIME) : Exprs.ZERO);
    }

    Equations equations() {
        checkOverrides();
        collectUses();
        Set<String> changing = new HashSet<>(external);
        sbml.events().forEach(event -> changing.addAll(event.assignments().keySet()));
        for (Sbml.Reaction reaction : sbml.reactions()) {
            changing.addAll(reaction.left().keySet());
            changing.addAll(reaction.right().keySet());
            if (used.contains(symbol(reaction.id()))) {
                define(reaction.id(), reaction.rate());
            }
        }
        List<String> reported = new ArrayList<>();
        sbml.quantities().forEach((id, quantity) -> {
            classify(quantity, changing.contains(id));
            if (quantity.kind() == Sbml.Kind.SPECIES || states.containsKey(id) || quantity.assignmentRule() != null) {
                reported.add(quantity.name());
            }
        });
        if (states.size() > Limits.STATES) {
            throw error("the model has more than " + Limits.STATES + " states.");
        }
        sbml.quantities().values().forEach(this::defineRate);

        Bindings atStart = new Bindings(sbml.sourceName(), starts);
        states.replaceAll((name, value) -> atStart.resolve(value));
        definitions.replaceAll((name, value) -> derived.contains(name) ? atStart.resolve(value) : value);
        definitions.forEach((name, value) -> bound.put(symbol(name), value));
        definitions.keySet().forEach(name -> bindings.resolve(symbol(name)));
        List<Sbml.Reaction> reactions = sbml.reactions().stream()
                .flatMap(reaction -> jumps(reaction).stream())
                .toList();
        double size = overrides.getOrDefault(
                Equations.SYSTEM_SIZE, sbml.moleculesPerUnit().orElse(1));
        List<Equations.Occurrence> events = new EventTranslator(
                        sbml, bindings, name -> states.containsKey(name) && !isOnlyExternal(name), this::fixedValue)
                .events();
        return new Equations(
                sbml, parameters, definitions, states, drifts, reactions, events, reported, size, warnings);
    }

    private InputException error(String message) {
        return new InputException(sbml.sourceName() + ": " + message);
    }

    private void checkOverrides() {
        List<String> settable = Stream.concat(
                        sbml.quantities().values().stream()
                                .filter(q -> q.assignmentRule() == null)
                                .map(Sbml.Quantity::name),
                        Stream.of(Equations.SYSTEM_SIZE))
                .toList();
        for (String name : overrides.keySet()) {
            if (!settable.contains(name)) {
                throw error(
                        sbml.quantities().containsKey(name) && !name.contains(".")
                                ? "'" + name + "' cannot be set, since an assignment rule gives its value."
                                : "there is no parameter, compartment or species '" + name + "' to set."
                                        + Spelling.suggestion(name, settable));
            }
        }
        if (overrides.getOrDefault(Equations.SYSTEM_SIZE, 1.0) <= 0) {
            throw error("the system size must be positive.");
        }
    }

    private void collectUses() {
        List<Expr> formulas = new ArrayList<>();
        for (Sbml.Quantity q : sbml.quantities().values()) {
            Stream.of(q.start(), q.assignmentRule(), q.rateRule())
                    .filter(Objects::nonNull)
                    .forEach(formulas::add);
            formulas.add(q.isConcentration() ? q.volume() : Exprs.ONE);
        }
        for (Sbml.Reaction reaction : sbml.reactions()) {
            formulas.add(reaction.rate());
            formulas.addAll(reaction.left().values());
            formulas.addAll(reaction.right().values());
        }
        for (Sbml.Event event : sbml.events()) {
            formulas.addAll(List.of(event.trigger(), event.priority()));
            formulas.addAll(event.assignments().values());
        }
        used.addAll(Graphs.topological(formulas));
    }

    private void define(String name, Expr value) {
        definitions.put(name, value);
        starts.put(symbol(name), value);
    }

    private void classify(Sbml.Quantity quantity, boolean changes) {
        String name = quantity.name();
        Expr meant = quantity.symbol();
        Expr start = quantity.assignmentRule() != null ? quantity.assignmentRule() : start(quantity, changes);
        if (start == null) {
            return;
        }
        starts.put(meant, start);
        if (quantity.assignmentRule() != null || quantity.rateRule() != null) {
            if (quantity.rateRule() == null) {
                definitions.put(meant.name(), start);
            } else {
                states.put(meant.name(), start);
                drifts.put(meant.name(), quantity.rateRule());
            }
            if (quantity.isConcentration()) {
                define(name, quantity.amount(meant));
            }
            return;
        }
        Expr amount = quantity.amount(start);
        Expr concentration = div(symbol(name), quantity.volume());
        if (changes) {
            states.put(name, amount);
            starts.put(symbol(name), amount);
        } else if (amount.isConstant()) {
            parameters.put(name, amount.value());
            starts.put(meant, concentration);
            starts.remove(symbol(name));
        } else {
            define(name, amount);
            derived.add(name);
        }
        if (quantity.isConcentration()) {
            definitions.put(meant.name(), concentration);
        }
    }

    /** Null for a parameter with no value that nothing uses. */
    private @Nullable Expr start(Sbml.Quantity quantity, boolean changes) {
        Double override = overrides.get(quantity.name());
        if (override != null) {
            return div(constant(override), quantity.isConcentration() ? quantity.volume() : Exprs.ONE);
        }
        if (quantity.start() != null) {
            return quantity.start();
        }
        boolean needed = changes || quantity.rateRule() != null || used.contains(quantity.symbol());
        if (quantity.kind() == Sbml.Kind.COMPARTMENT) {
            if (needed) {
                warnings.add(sbml.sourceName() + ": the compartment '" + quantity.name()
                        + "' has no size. It is taken as 1.");
            }
            return Exprs.ONE;
        }
        if (needed || quantity.kind() == Sbml.Kind.SPECIES) {
            throw error(
                    "'" + quantity.name() + "' has no value. Give it one with `set(" + quantity.name() + "=VALUE)`.");
        }
        return null;
    }

    /** Defines {@code rateOf} for a quantity, if a formula asks for it. */
    private void defineRate(Sbml.Quantity quantity) {
        Expr asked = MathMl.rateOf(quantity.symbol());
        if (used.contains(asked)) {
            define(asked.name(), rate(quantity));
        }
    }

    private Expr rate(Sbml.Quantity quantity) {
        if (quantity.assignmentRule() != null) {
            throw error("rateOf is not supported for '" + quantity.name() + "', which an assignment rule sets.");
        }
        if (quantity.rateRule() != null) {
            return quantity.rateRule();
        }
        Expr ofAmount = Exprs.sum(sbml.reactions().stream()
                .map(r -> mul(change(r, quantity.name()), r.rate()))
                .toList());
        if (!quantity.isConcentration()) {
            return ofAmount;
        }
        Expr growth = rate(
                Objects.requireNonNull(sbml.quantities().get(quantity.volume().name())));
        return div(sub(ofAmount, mul(quantity.symbol(), growth)), quantity.volume());
    }

    private static Expr change(Sbml.Reaction reaction, String species) {
        return sub(
                reaction.right().getOrDefault(species, Exprs.ZERO),
                reaction.left().getOrDefault(species, Exprs.ZERO));
    }

    /** NaN unless known parameters decide the value. */
    private double fixedValue(Expr value) {
        Expr resolved = bindings.resolve(value);
        boolean fixed = Graphs.symbols(resolved).stream()
                .allMatch(s -> parameters.containsKey(s.name()) && !unknown.contains(s.name()));
        return fixed
                ? Graphs.evaluate(resolved, symbol -> parameters.getOrDefault(symbol.name(), Double.NaN))
                : Double.NaN;
    }

    /** A reaction as jumps of fixed size in one direction each, or where that cannot be had, as net rates. */
    private List<Sbml.Reaction> jumps(Sbml.Reaction reaction) {
        String id = reaction.id();
        Map<String, Expr> left = reaction.left();
        Map<String, Expr> right = reaction.right();
        if (left.isEmpty() && right.isEmpty()) {
            return List.of();
        }
        if (!Stream.concat(left.values().stream(), right.values().stream()).allMatch(count -> fixedValue(count) >= 0)) {
            return Stream.concat(left.keySet().stream(), right.keySet().stream())
                    .distinct()
                    .map(species -> new Sbml.Reaction(
                            id + "_" + species,
                            Map.of(),
                            Map.of(species, Exprs.ONE),
                            mul(change(reaction, species), reaction.rate()),
                            true))
                    .toList();
        }
        Directions directions = reaction.reversible()
                ? Directions.of(reaction.rate(), bound, symbol -> parameters.getOrDefault(symbol.name(), 0.0) < 0)
                        .orElse(null)
                : null;
        if (directions != null && directions.backward().is(0)) {
            return List.of(new Sbml.Reaction(id, left, right, reaction.rate(), false));
        }
        if (directions == null
                || !drawsOn(directions.backward(), right)
                || !(directions.forward().is(0) || drawsOn(directions.forward(), left))) {
            return List.of(reaction);
        }
        return List.of(
                new Sbml.Reaction(id + "_forward", left, right, directions.forward(), false),
                new Sbml.Reaction(id + "_backward", right, left, directions.backward(), false));
    }

    /** A rate that ignores all that it consumes is no direction of the reaction, as with the minus in k*A*(1 - I). */
    private boolean drawsOn(Expr rate, Map<String, Expr> consumed) {
        return consumed.isEmpty()
                || Graphs.symbols(bindings.resolve(rate)).stream()
                        .anyMatch(symbol -> consumed.containsKey(symbol.name()));
    }

    private boolean isOnlyExternal(String state) {
        return external.contains(state)
                && !drifts.containsKey(state)
                && sbml.events().stream().noneMatch(event -> event.assignments().containsKey(state))
                && sbml.reactions().stream()
                        .allMatch(reaction -> change(reaction, state).is(0));
    }
}
