package org.entromatch.forward.internal.sbml;

import static org.entromatch.forward.internal.expression.Exprs.constant;
import static org.entromatch.forward.internal.expression.Exprs.div;
import static org.entromatch.forward.internal.expression.Exprs.mul;
import static org.entromatch.forward.internal.expression.Exprs.symbol;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.entromatch.common.InputException;
import org.entromatch.common.internal.Limits;
import org.entromatch.common.internal.Spelling;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.jspecify.annotations.Nullable;

/** Reads the elements of SBML Levels 2 and 3 core, and refuses by name what a network cannot express. */
final class SbmlReader {
    private static final Set<String> LISTS = Stream.of(
                    "FunctionDefinitions",
                    "UnitDefinitions",
                    "CompartmentTypes",
                    "SpeciesTypes",
                    "Compartments",
                    "Species",
                    "Parameters",
                    "InitialAssignments",
                    "Rules",
                    "Constraints",
                    "Reactions",
                    "Events")
            .map(members -> "listOf" + members)
            .collect(Collectors.toSet());
    private static final List<String> SIDES = List.of("listOfReactants", "listOfProducts");

    private final Xml model;
    private final int level;
    private final Map<String, Sbml.Quantity> quantities = new LinkedHashMap<>();
    private final Map<String, Expr> symbols = new LinkedHashMap<>();
    private final Map<String, Xml> species = new HashMap<>();
    private final Set<String> pointCompartments = new HashSet<>();
    private final Set<String> taken = new HashSet<>();
    private final MathMl math;

    SbmlReader(Xml root) {
        if (!root.name().equals("sbml")) {
            throw root.error("this XML file is not SBML: it begins with <" + root.name() + ">.");
        }
        if (!Set.of("2", "3").contains(root.required("level"))) {
            throw root.error("SBML Level " + root.required("level") + " is not supported. Convert it to Level 2 or 3.");
        }
        level = Integer.parseInt(root.required("level"));
        for (String key : root.attributes().keySet()) {
            if (key.endsWith("}required") && root.flag(key, false) && root.uses(key.substring(1, key.indexOf('}')))) {
                throw root.error("the model requires the SBML package '"
                        + key.replaceAll(".*/([^/]+)/version\\d+}.*", "$1") + "', which is not supported.");
            }
        }
        model = root.child("model").orElseThrow(() -> root.error("there is no <model>."));
        for (Xml child : model.children()) {
            if (child.namespace().equals(model.namespace()) && !LISTS.contains(child.name())) {
                throw child.error(
                        "<" + child.name() + "> is no part of SBML core." + Spelling.suggestion(child.name(), LISTS));
            }
        }
        math = new MathMl(model.list("listOfFunctionDefinitions"), symbols);
    }

    Sbml read(String sourceName) {
        declareQuantities();
        Set<String> assigned = new HashSet<>();
        for (Xml assignment : model.list("listOfInitialAssignments")) {
            String id = target(assignment, "symbol", assigned);
            math.of(assignment, Map.of())
                    .ifPresent(
                            value -> quantities.put(id, quantity(assignment, id).startingAt(value)));
        }
        assigned.clear();
        model.list("listOfRules").forEach(rule -> rule(rule, assigned));
        List<Sbml.Reaction> reactions =
                model.list("listOfReactions").stream().map(this::reaction).toList();
        if (model.list("listOfEvents").size() > Limits.SBML_EVENTS) {
            throw model.error("the model has more than " + Limits.SBML_EVENTS + " events.");
        }
        List<Sbml.Event> events = model.list("listOfEvents").stream()
                .flatMap(event -> event(event).stream())
                .toList();
        return new Sbml(
                sourceName,
                model.attribute("name").or(() -> model.attribute("id")).orElse("An SBML model"),
                quantities,
                reactions,
                events,
                SubstanceUnits.moleculesPerUnit(model, level),
                model.list("listOfConstraints").stream()
                        .limit(1)
                        .map(constraint -> constraint.place() + ": the model's constraints are not checked.")
                        .toList());
    }

    private void declareQuantities() {
        List<Xml> references = model.list("listOfReactions").stream()
                .flatMap(reaction -> SIDES.stream().flatMap(side -> reaction.list(side).stream()))
                .filter(reference -> level == 3 && reference.attribute("id").isPresent())
                .toList();
        Stream.concat(
                        Stream.of("listOfCompartments", "listOfSpecies", "listOfParameters", "listOfReactions")
                                .flatMap(list -> model.list(list).stream()),
                        references.stream())
                .forEach(element -> {
                    if (!taken.add(id(element))) {
                        throw element.error("the id '" + id(element) + "' is used twice.");
                    }
                });
        for (Xml compartment : model.list("listOfCompartments")) {
            declare(
                    id(compartment),
                    Sbml.Quantity.of(id(compartment), Sbml.Kind.COMPARTMENT, value(compartment, "size")));
            if (compartment.number("spatialDimensions").orElse(3.0) == 0
                    && compartment.attribute("size").isEmpty()) {
                pointCompartments.add(id(compartment));
            }
        }
        model.list("listOfSpecies").forEach(this::declareSpecies);
        for (Xml parameter : model.list("listOfParameters")) {
            declare(id(parameter), Sbml.Quantity.of(id(parameter), Sbml.Kind.PARAMETER, value(parameter, "value")));
        }
        for (Xml reference : references) {
            declare(
                    id(reference),
                    Sbml.parameter(
                            id(reference), reference.number("stoichiometry").orElse(1.0)));
        }
        model.list("listOfReactions").forEach(reaction -> symbols.put(id(reaction), symbol(id(reaction))));
    }

    private static String id(Xml element) {
        String id = element.required("id");
        if (id.length() > Limits.NAME_CHARACTERS) {
            throw element.error("this id is longer than " + Limits.NAME_CHARACTERS + " characters.");
        }
        if (!id.matches("[A-Za-z_]\\w*")) {
            throw element.error("'" + id + "' is not a valid SBML id.");
        }
        return id;
    }

    private static @Nullable Expr value(Xml element, String attribute) {
        return element.number(attribute).map(Exprs::constant).orElse(null);
    }

    private void declare(String id, Sbml.Quantity quantity) {
        quantities.put(id, quantity);
        symbols.put(id, quantity.symbol());
    }

    private String unusedName(String wanted) {
        String name = wanted;
        while (!taken.add(name)) {
            name += "_";
        }
        return name;
    }

    private void declareSpecies(Xml element) {
        String id = id(element);
        Sbml.Quantity compartment = quantity(element, element.required("compartment"));
        if (compartment.kind() != Sbml.Kind.COMPARTMENT) {
            throw element.error("'" + compartment.name() + "' is not a compartment.");
        }
        boolean point = pointCompartments.contains(compartment.name());
        boolean concentration = !point && !element.flag("hasOnlySubstanceUnits", false);
        Expr volume = point ? Exprs.ONE : compartment.symbol();
        Expr start = element.number("initialAmount")
                .map(amount -> concentration ? div(constant(amount), volume) : constant(amount))
                .or(() -> element.number("initialConcentration")
                        .map(given -> concentration ? constant(given) : mul(given, volume)))
                .orElse(null);
        species.put(id, element);
        declare(
                id,
                new Sbml.Quantity(
                        id,
                        Sbml.Kind.SPECIES,
                        symbol(concentration ? unusedName(id + "_conc") : id),
                        volume,
                        start,
                        null,
                        null));
    }

    private Sbml.Quantity quantity(Xml user, String id) {
        Sbml.Quantity quantity = quantities.get(id);
        if (quantity == null) {
            throw user.error("unknown id '" + id + "'." + Spelling.suggestion(id, quantities.keySet()));
        }
        return quantity;
    }

    private String target(Xml element, String attribute, Set<String> assigned) {
        String id = quantity(element, element.required(attribute)).name();
        if (!assigned.add(id)) {
            throw element.error("'" + id + "' is assigned twice.");
        }
        return id;
    }

    private void rule(Xml rule, Set<String> assigned) {
        boolean rate = rule.name().equals("rateRule");
        if (!rate && !rule.name().equals("assignmentRule")) {
            throw rule.error(
                    rule.name().equals("algebraicRule")
                            ? "algebraic rules are not supported."
                            : "unknown rule <" + rule.name() + ">.");
        }
        String id = target(rule, "variable", assigned);
        math.of(rule, Map.of())
                .ifPresent(value ->
                        quantities.put(id, quantity(rule, id).ruled(rate ? null : value, rate ? value : null)));
    }

    private Sbml.Reaction reaction(Xml reaction) {
        String id = id(reaction);
        if (reaction.flag("fast", false)) {
            throw reaction.error(
                    "'" + id + "' is a fast reaction, which is an algebraic rule in effect, and not supported.");
        }
        Supplier<InputException> lawless = () -> reaction.error("the reaction '" + id + "' has no kinetic law.");
        Xml law = reaction.child("kineticLaw").orElseThrow(lawless);
        Map<String, Expr> locals = new HashMap<>();
        for (String list : List.of("listOfParameters", "listOfLocalParameters")) {
            for (Xml local : law.list(list)) {
                var quantity =
                        Sbml.Quantity.of(unusedName(id + "_" + id(local)), Sbml.Kind.PARAMETER, value(local, "value"));
                quantities.put(id + "." + id(local), quantity);
                locals.put(id(local), quantity.symbol());
            }
        }
        return new Sbml.Reaction(
                id,
                side(reaction, SIDES.get(0)),
                side(reaction, SIDES.get(1)),
                math.of(law, locals).orElseThrow(lawless),
                reaction.flag("reversible", true));
    }

    private Map<String, Expr> side(Xml reaction, String list) {
        Map<String, Expr> side = new LinkedHashMap<>();
        for (Xml reference : reaction.list(list)) {
            String id = reference.required("species");
            Xml declared = species.get(id);
            if (declared == null) {
                throw reference.error("unknown species '" + id + "'." + Spelling.suggestion(id, species.keySet()));
            }
            if (declared.flag("boundaryCondition", false) || declared.flag("constant", false)) {
                continue;
            }
            Sbml.Quantity quantity = quantity(reference, id);
            if (quantity.assignmentRule() != null || quantity.rateRule() != null) {
                throw reference.error(
                        "'" + id + "' is changed by both a rule and a reaction. Make it a boundary species.");
            }
            Expr factor = declared.attribute("conversionFactor")
                    .or(() -> model.attribute("conversionFactor"))
                    .map(name -> quantity(declared, name).symbol())
                    .orElse(Exprs.ONE);
            side.merge(id, mul(factor, stoichiometry(reference)), Exprs::add);
        }
        return side;
    }

    private Expr stoichiometry(Xml reference) {
        if (level == 3 && reference.attribute("id").isPresent()) {
            return symbol(id(reference));
        }
        return reference
                .child("stoichiometryMath")
                .flatMap(formula -> math.of(formula, Map.of()))
                .orElseGet(() -> constant(reference.number("stoichiometry").orElse(1.0)));
    }

    /** An event with no trigger never fires. */
    private Optional<Sbml.Event> event(Xml event) {
        String label = event.place() + ": the event"
                + event.attribute("id").map(id -> " '" + id + "'").orElse("");
        if (!formula(event, "delay").orElse(Exprs.ZERO).is(0)) {
            throw new InputException(label + " has a delay. Delays are not supported.");
        }
        Map<String, Expr> assignments = new LinkedHashMap<>();
        Set<String> assigned = new HashSet<>();
        for (Xml assignment : event.list("listOfEventAssignments")) {
            String id = target(assignment, "variable", assigned);
            if (quantity(assignment, id).assignmentRule() != null) {
                throw assignment.error("'" + id + "' is set by both an assignment rule and an event.");
            }
            math.of(assignment, Map.of()).ifPresent(value -> assignments.put(id, value));
        }
        return formula(event, "trigger")
                .filter(trigger -> !assignments.isEmpty())
                .map(trigger -> new Sbml.Event(
                        label,
                        trigger,
                        !event.child("trigger").orElseThrow().flag("initialValue", true),
                        event.flag("useValuesFromTriggerTime", true),
                        event.child("trigger").orElseThrow().flag("persistent", true),
                        formula(event, "priority").orElse(constant(Double.NEGATIVE_INFINITY)),
                        assignments));
    }

    private Optional<Expr> formula(Xml parent, String child) {
        return parent.child(child).flatMap(owner -> math.of(owner, Map.of()));
    }
}
