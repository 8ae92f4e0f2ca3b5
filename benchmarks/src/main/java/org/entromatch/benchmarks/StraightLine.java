package org.entromatch.benchmarks;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.entromatch.forward.internal.compile.StrengthReduction;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Graphs;

/**
 * A vector function as assignments that C, Python and SBML's formulas all read alike.
 *
 * @param steps pairs of a name and its formula, in order
 * @param outputs names or numbers
 */
record StraightLine(List<List<String>> steps, List<String> outputs) {
    /** With powers and exponentials reduced as the compiler reduces them. */
    static StraightLine of(List<Expr> roots, Map<Expr, String> symbols) {
        List<Expr> reduced = StrengthReduction.apply(roots);
        Map<Expr, String> names = new HashMap<>(symbols);
        List<List<String>> steps = new ArrayList<>();
        for (Expr node : Graphs.topological(reduced, symbols::containsKey)) {
            if (node.isConstant()) {
                names.put(node, "(" + node.value() + ")");
            } else {
                String name = "v" + steps.size();
                steps.add(List.of(
                        name, formula(node, node.args().stream().map(names::get).toList())));
                names.put(node, name);
            }
        }
        return new StraightLine(steps, reduced.stream().map(names::get).toList());
    }

    /** Names symbols by a letter and their index. */
    static Map<Expr, String> numbered(String letter, List<Expr> symbols) {
        Map<Expr, String> names = new HashMap<>();
        symbols.forEach(symbol -> names.put(symbol, letter + names.size()));
        return names;
    }

    private static String formula(Expr node, List<String> args) {
        return switch (node.op()) {
            case ADD -> String.join(" + ", args);
            case SUB -> String.join(" - ", args);
            case MUL -> String.join(" * ", args);
            case DIV -> String.join(" / ", args);
            case NEG -> "-" + args.get(0);
            case EXP, LOG, SQRT, POW -> node.op().name().toLowerCase(Locale.ROOT) + "(" + String.join(", ", args) + ")";
            default -> throw new IllegalArgumentException("other tools cannot be given " + node);
        };
    }
}
