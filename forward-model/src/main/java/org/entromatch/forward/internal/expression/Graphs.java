package org.entromatch.forward.internal.expression;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Walks over expressions, without recursion, since a graph may be deeper than the stack. */
public final class Graphs {
    private Graphs() {}

    /** Every node under the roots, once, after its arguments. */
    public static List<Expr> topological(Collection<Expr> roots) {
        return topological(roots, node -> false);
    }

    /** As above, without the nodes that are already done and whatever only they lead to. */
    public static List<Expr> topological(Collection<Expr> roots, Predicate<Expr> done) {
        List<Expr> order = new ArrayList<>();
        Set<Expr> listed = new HashSet<>();
        Deque<Expr> path = new ArrayDeque<>();
        Predicate<Expr> pending = node -> !listed.contains(node) && !done.test(node);
        for (Expr root : roots) {
            if (pending.test(root)) {
                path.push(root);
            }
            while (!path.isEmpty()) {
                Expr next = firstOf(path.element().args(), pending);
                if (next != null) {
                    path.push(next);
                } else {
                    listed.add(path.element());
                    order.add(path.pop());
                }
            }
        }
        return order;
    }

    private static @Nullable Expr firstOf(List<Expr> nodes, Predicate<Expr> wanted) {
        for (Expr node : nodes) {
            if (wanted.test(node)) {
                return node;
            }
        }
        return null;
    }

    public static Set<Expr> symbols(Expr root) {
        Set<Expr> symbols = new LinkedHashSet<>(topological(List.of(root)));
        symbols.removeIf(node -> node.op() != Op.SYMBOL);
        return symbols;
    }

    /** The nodes under the roots that depend on a source, the sources included. */
    public static Set<Expr> dependents(Collection<Expr> roots, Predicate<Expr> source) {
        Set<Expr> found = new LinkedHashSet<>();
        for (Expr node : topological(roots)) {
            if (source.test(node) || firstOf(node.args(), found::contains) != null) {
                found.add(node);
            }
        }
        return found;
    }

    /** Rebuilds from the leaves up. The rule gets each original node and its copy over the rewritten arguments. */
    public static List<Expr> rewrite(List<Expr> roots, BinaryOperator<Expr> rule) {
        Map<Expr, Expr> rewritten = new HashMap<>();
        for (Expr node : topological(roots)) {
            Expr[] args = new Expr[node.args().size()];
            Arrays.setAll(args, i -> rewritten.get(node.arg(i)));
            rewritten.put(
                    node, rule.apply(node, node.args().equals(Arrays.asList(args)) ? node : Exprs.of(node.op(), args)));
        }
        return roots.stream().map(rewritten::get).toList();
    }

    /** Replaces all at once: a replacement is not searched again. */
    public static List<Expr> substitute(List<Expr> roots, Map<Expr, Expr> replacements) {
        return rewrite(roots, replacements::getOrDefault);
    }

    public static Expr substitute(Expr root, Map<Expr, Expr> replacements) {
        return substitute(List.of(root), replacements).get(0);
    }

    /** Evaluates by walking the graph: for set-up and tests, never for a loop that has to be fast. */
    public static double evaluate(Expr root, ToDoubleFunction<Expr> valueOfSymbol) {
        BinaryOperator<Expr> rule =
                (node, copy) -> node.op() == Op.SYMBOL ? Exprs.constant(valueOfSymbol.applyAsDouble(node)) : copy;
        return rewrite(List.of(root), rule).get(0).value();
    }

    /** The value as a function of some symbols, by a walk that allocates little. Threads may share it. */
    public static ToDoubleFunction<double[]> interpreted(Expr root, List<Expr> symbols) {
        List<Expr> nodes = topological(List.of(root));
        int[][] sources = nodes.stream()
                .map(node -> node.op() == Op.SYMBOL
                        ? new int[] {symbols.indexOf(node)}
                        : node.args().stream().mapToInt(nodes::indexOf).toArray())
                .toArray(int[][]::new);
        return given -> {
            double[] values = new double[sources.length];
            for (int i = 0; i < values.length; i++) {
                Expr node = nodes.get(i);
                values[i] = node.isConstant()
                        ? node.value()
                        : node.op() == Op.SYMBOL
                                ? given[sources[i][0]]
                                : node.op()
                                        .apply(Arrays.stream(sources[i])
                                                .mapToDouble(at -> values[at])
                                                .toArray());
            }
            return values[values.length - 1];
        };
    }
}
