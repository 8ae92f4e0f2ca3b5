package org.entromatch.forward.internal.compile;

import static org.entromatch.forward.internal.expression.Exprs.symbol;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Graphs;

/**
 * Expressions, split into what varies and the coefficients that do not.
 *
 * @param body in terms of the coefficients
 * @param coefficients their symbols
 * @param values their formulas
 */
record Hoisted(List<Expr> body, List<Expr> coefficients, List<Expr> values) {
    static Hoisted from(List<Expr> outputs, Predicate<Expr> varies) {
        Set<Expr> varying = Graphs.dependents(outputs, varies);
        List<Expr> values = Stream.concat(outputs.stream(), varying.stream().flatMap(node -> node.args().stream()))
                .filter(node -> !node.isConstant() && !varying.contains(node))
                .distinct()
                .toList();
        Map<Expr, Expr> replacements = new LinkedHashMap<>();
        values.forEach(value -> replacements.put(value, symbol("#coefficient" + replacements.size())));
        return new Hoisted(Graphs.substitute(outputs, replacements), List.copyOf(replacements.values()), values);
    }
}
