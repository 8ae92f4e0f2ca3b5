package org.entromatch.forward.internal.sbml;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.entromatch.common.internal.Numbers;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Op;
import org.entromatch.forward.internal.network.Precedence;

/** Writes an SBML model's equations as an {@code .em} file. */
public final class EmWriter {
    private static final Set<String> RESERVED = Set.of("t", "dt", "not");

    private final Equations equations;
    private final Set<String> omitted;
    private final Set<String> taken = new HashSet<>(RESERVED);
    private final Map<String, String> renamed = new HashMap<>();
    private final List<String> parts = new ArrayList<>();
    private final FormulaWriter formulas;

    private EmWriter(Equations equations, Set<String> omitted) {
        this.equations = equations;
        this.omitted = omitted;
        Stream.of(
                        omitted,
                        equations.parameters().keySet(),
                        equations.definitions().keySet(),
                        equations.states().keySet())
                .forEach(taken::addAll);
        formulas = new FormulaWriter(this::name, equations.parameters().keySet(), text -> {
            String name = unused("part" + (parts.size() + 1), taken);
            parts.add("let " + name + " = " + text);
            return name;
        });
    }

    /** The omitted names are used but not declared, for an including file that declares them itself. */
    public static String write(Equations equations, Set<String> omitted) {
        return new EmWriter(equations, omitted).text();
    }

    private static String unused(String wanted, Set<String> taken) {
        String name = wanted;
        while (!taken.add(name)) {
            name += "_";
        }
        return name;
    }

    private String name(String id) {
        return RESERVED.contains(id) || id.startsWith("#")
                ? renamed.computeIfAbsent(id, old -> unused(old.replace("#", "").replace('.', '_'), taken))
                : id;
    }

    private String text() {
        Set<String> labels = new HashSet<>();
        List<List<String>> blocks = List.of(
                List.of(
                        "# " + equations.sbml().title().replaceAll("[\\p{Cc}\\p{Z}]+", " "),
                        "# Converted from SBML. A species' name is its amount."),
                declarations(
                        equations.parameters(), (name, value) -> "param " + name + " = " + FormulaWriter.number(value)),
                size(),
                declarations(equations.states(), (name, value) -> "state " + name + " = " + formulas.write(value)),
                declarations(equations.definitions(), this::definition),
                equations.drifts().entrySet().stream()
                        .map(drift -> "d(" + name(drift.getKey()) + ") = " + formulas.factor(drift.getValue()) + "*dt")
                        .toList(),
                equations.reactions().stream()
                        .map(reaction -> unused(reaction.id(), labels) + ": " + reaction(reaction))
                        .toList(),
                equations.events().stream().map(this::event).toList(),
                parts,
                equations.reported().stream()
                        .filter(id -> !equations.states().containsKey(id))
                        .map(id -> "report " + name(id))
                        .toList());
        return blocks.stream()
                .filter(block -> !block.isEmpty())
                .map(block -> String.join("\n", block) + "\n")
                .collect(Collectors.joining("\n"));
    }

    private <T> List<String> declarations(Map<String, T> values, BiFunction<String, T, String> line) {
        return values.entrySet().stream()
                .filter(entry -> !omitted.contains(entry.getKey()))
                .map(entry -> line.apply(name(entry.getKey()), entry.getValue()))
                .toList();
    }

    private String definition(String name, Expr value) {
        return "let " + name + " = " + formulas.write(value);
    }

    private List<String> size() {
        String statement = "size " + Equations.SYSTEM_SIZE;
        if (equations.reactions().isEmpty()) {
            return List.of();
        }
        if (taken.contains(Equations.SYSTEM_SIZE)) {
            return List.of(
                    omitted.contains(Equations.SYSTEM_SIZE) ? statement : "size " + Numbers.exact(equations.size()));
        }
        return List.of(
                "param " + Equations.SYSTEM_SIZE + " = " + Numbers.exact(equations.size())
                        + "  # molecules in one unit of substance",
                statement);
    }

    private String reaction(Sbml.Reaction reaction) {
        String arrow = reaction.reversible() ? " <-> " : " -> ";
        return (side(reaction.left()) + arrow + side(reaction.right())).stripLeading() + "; "
                + formulas.write(reaction.rate());
    }

    private String side(Map<String, Expr> counts) {
        return counts.entrySet().stream()
                .map(count ->
                        (count.getValue().is(1) ? "" : formulas.atom(count.getValue()) + " ") + name(count.getKey()))
                .collect(Collectors.joining(" + "));
    }

    private String event(Equations.Occurrence event) {
        Expr trigger = event.trigger();
        Precedence precedence = event.precedence();
        boolean plain = precedence.equals(Precedence.IN_TURN)
                && trigger.op() == Op.LESS_EQUAL
                && trigger.arg(1).equals(Exprs.TIME)
                && trigger.arg(0).isConstant()
                && trigger.arg(0).value() > 0;
        String moment = plain
                ? "at " + formulas.write(trigger.arg(0))
                : "when " + formulas.write(trigger) + (event.firesAtStart() ? "" : " after start")
                        + (precedence.priority().is(0) ? "" : " priority " + formulas.write(precedence.priority()))
                        + (precedence.persistent() ? "" : " unless undone")
                        + (precedence.usesTriggerValues() ? " with trigger values" : "");
        return event.assignments().entrySet().stream()
                .map(assignment -> name(assignment.getKey()) + " = " + formulas.write(assignment.getValue()))
                .collect(Collectors.joining(", ", moment + ": ", ""));
    }
}
