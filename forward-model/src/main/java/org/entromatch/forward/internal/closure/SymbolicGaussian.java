package org.entromatch.forward.internal.closure;

import static org.entromatch.forward.internal.expression.Exprs.mul;
import static org.entromatch.forward.internal.expression.Exprs.sum;
import static org.entromatch.forward.internal.expression.Exprs.symbol;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.entromatch.forward.internal.expression.Differentiator;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Graphs;

/** The symbols of the current Gaussian. A state's own symbol stands for its mean. */
public final class SymbolicGaussian {
    private final List<Expr> states;
    private final Map<Expr, Integer> indexes = new HashMap<>();
    private final boolean hasCovariance;
    private final Differentiator differentiator = new Differentiator();

    public SymbolicGaussian(List<Expr> states, boolean hasCovariance) {
        this.states = states;
        this.hasCovariance = hasCovariance;
        states.forEach(state -> indexes.put(state, indexes.size()));
    }

    public int size() {
        return states.size();
    }

    public boolean hasCovariance() {
        return hasCovariance;
    }

    public Expr mean(int i) {
        return states.get(i);
    }

    public Expr covariance(int i, int j) {
        return hasCovariance ? symbol("#C" + Math.max(i, j) + "," + Math.min(i, j)) : Exprs.ZERO;
    }

    /** The covariance of two linear forms, given by their gradients. */
    public Expr covariance(Map<Integer, Expr> a, Map<Integer, Expr> b) {
        return sum(a.entrySet().stream()
                .map(term -> mul(term.getValue(), covariance(term.getKey(), b)))
                .toList());
    }

    public Expr covariance(int state, Map<Integer, Expr> form) {
        return sum(form.entrySet().stream()
                .map(term -> mul(term.getValue(), covariance(state, term.getKey())))
                .toList());
    }

    /** The symbols as {@link Packed} orders them; without a covariance, the means alone. */
    public List<Expr> packed() {
        List<Expr> symbols = new ArrayList<>(states);
        for (int i = 0; hasCovariance && i < size(); i++) {
            for (int j = 0; j <= i; j++) {
                symbols.add(covariance(i, j));
            }
        }
        return symbols;
    }

    /** The indexes of the states that occur in an expression, ascending. */
    public List<Integer> statesIn(Expr expression) {
        return Graphs.symbols(expression).stream()
                .map(indexes::get)
                .filter(Objects::nonNull)
                .sorted()
                .toList();
    }

    public boolean isStateFree(Expr expression) {
        return statesIn(expression).isEmpty();
    }

    /** Whether the expression is a constant plus a linear form in the states. */
    public boolean isAffine(Expr expression) {
        return gradient(expression).values().stream().allMatch(this::isStateFree) && !hasThreshold(expression);
    }

    /** Whether the expression compares or rounds a state, and so may jump where its derivatives show nothing. */
    public boolean hasThreshold(Expr expression) {
        return Graphs.dependents(List.of(expression), indexes::containsKey).stream()
                .anyMatch(node -> node.op().isPiecewiseConstant());
    }

    /** The derivatives by the states that are not zero, by the state's index. */
    public Map<Integer, Expr> gradient(Expr expression) {
        Map<Integer, Expr> gradient = new TreeMap<>();
        for (int state : statesIn(expression)) {
            gradient.put(state, differentiator.derivative(expression, states.get(state)));
        }
        gradient.values().removeIf(derivative -> derivative.is(0));
        return gradient;
    }
}
