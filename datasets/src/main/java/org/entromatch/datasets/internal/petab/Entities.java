package org.entromatch.datasets.internal.petab;

import static org.entromatch.forward.internal.expression.Exprs.constant;
import static org.entromatch.forward.internal.expression.Exprs.symbol;

import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.entromatch.common.internal.Spelling;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.sbml.Sbml;
import org.jspecify.annotations.Nullable;

/** The SBML model with what the tables add to it, and the ids by which they refer to it. */
final class Entities {
    private final Sbml sbml;
    private final Map<String, Sbml.Quantity> quantities;
    private final Map<String, String> aliases = new HashMap<>();
    private final Set<String> listed = new HashSet<>();

    Entities(Sbml sbml, List<TsvRow> mapping) {
        this.sbml = sbml;
        quantities = new LinkedHashMap<>(sbml.quantities());
        for (TsvRow row : mapping) {
            if (!row.text("modelEntityId").isEmpty()) {
                if (sbml.reactions().stream()
                        .noneMatch(reaction -> reaction.id().equals(row.text("modelEntityId")))) {
                    Plans.find(quantities, row, "modelEntityId");
                }
                aliases.put(row.id("petabEntityId"), row.text("modelEntityId"));
            }
        }
    }

    /** The id under which the model has it. */
    String key(String id) {
        return aliases.getOrDefault(id, id);
    }

    /** The id under which the tables have it. */
    String aliasOf(String key) {
        return aliases.keySet().stream()
                .filter(alias -> key(alias).equals(key))
                .sorted()
                .findFirst()
                .orElse(key);
    }

    Sbml.@Nullable Quantity find(String id) {
        return quantities.get(key(id));
    }

    Sbml model() {
        return sbml.with(quantities);
    }

    Collection<String> ids() {
        return quantities.keySet();
    }

    /** A parameter that no rule moves, or a name that only the tables know. */
    boolean isParameter(String id) {
        Sbml.Quantity quantity = find(id);
        return quantity == null || (quantity.kind() == Sbml.Kind.PARAMETER && quantity.rateRule() == null);
    }

    /** Puts a row of the parameter table in place of the model's own value or initial assignment. */
    void list(TsvRow row, Network.Parameter parameter) {
        String id = parameter.name();
        Sbml.Quantity quantity = find(id);
        listed.add(key(id));
        if (quantity != null
                && (quantity.kind() == Sbml.Kind.SPECIES
                        || quantity.assignmentRule() != null
                        || quantity.rateRule() != null
                        || sbml.events().stream()
                                .anyMatch(event -> event.assignments().containsKey(key(id))))) {
            throw row.error(
                    "'" + id + "' is not a constant parameter of the model, so it cannot be in the parameter table.");
        }
        if (quantity != null && quantity.name().equals(id)) {
            quantities.put(key(id), quantity.startingAt(constant(parameter.value())));
            return;
        }
        add(row, id, parameter.value());
        if (quantity != null) {
            quantities.put(key(id), quantity.startingAt(symbol(id)));
        }
    }

    private void add(TsvRow row, String id, double value) {
        if (quantities.values().stream()
                .anyMatch(other ->
                        other.name().equals(id) || other.symbol().name().equals(id))) {
            throw row.error("the id '" + id + "' is also the name of a local parameter or a concentration. Rename it.");
        }
        quantities.put(id, Sbml.parameter(id, value));
    }

    /** What a condition changes. It may introduce a parameter, if an observable's formula uses it. */
    Sbml.Quantity target(TsvRow row, String id, Predicate<String> isOutputParameter) {
        if (find(id) == null && isOutputParameter.test(id)) {
            add(row, id, Double.NaN);
        }
        Sbml.Quantity quantity = find(id);
        if (quantity == null) {
            throw row.error("the model has no '" + id + "' to set." + Spelling.suggestion(id, ids()));
        }
        if (listed.contains(key(id)) || quantity.assignmentRule() != null) {
            throw row.error("a condition cannot set '" + id + "', since "
                    + (quantity.assignmentRule() == null ? "the parameter table" : "an assignment rule")
                    + " gives its value.");
        }
        return quantity;
    }
}
