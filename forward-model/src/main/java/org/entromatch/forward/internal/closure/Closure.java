package org.entromatch.forward.internal.closure;

import java.util.HashMap;
import java.util.Map;
import org.entromatch.common.Method;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;

/** A method's rule for averaging over the current Gaussian. Results are expressions in its mean and covariance. */
public abstract sealed class Closure permits AtMean, SecondOrder, Quadrature {
    final SymbolicGaussian gaussian;
    private final Map<Expr, Expr> averages = new HashMap<>();

    Closure(SymbolicGaussian gaussian) {
        this.gaussian = gaussian;
    }

    public static Closure of(Method method, SymbolicGaussian gaussian) {
        if (!gaussian.hasCovariance() || method == Method.LNA) {
            return new AtMean(gaussian);
        }
        return method == Method.EM_QUADRATURE ? new Quadrature(gaussian) : new SecondOrder(gaussian);
    }

    public SymbolicGaussian gaussian() {
        return gaussian;
    }

    /** Averages term by term, so that a rate which occurs in several equations is averaged once. */
    public Expr average(Expr g) {
        Expr known = averages.get(g);
        if (known == null) {
            known = g.args().isEmpty() || gaussian.isStateFree(g) ? g : byLinearity(g);
            averages.put(g, known);
        }
        return known;
    }

    private Expr byLinearity(Expr g) {
        boolean linear =
                switch (g.op()) {
                    case ADD, SUB, NEG -> true;
                    case MUL -> gaussian.isStateFree(g.arg(0)) || gaussian.isStateFree(g.arg(1));
                    case DIV -> gaussian.isStateFree(g.arg(1));
                    case IF -> gaussian.isStateFree(g.arg(0));
                    default -> false;
                };
        return linear ? Exprs.of(g.op(), g.args().stream().map(this::average).toArray(Expr[]::new)) : averageTerm(g);
    }

    /** The averaged derivatives of g by the states. */
    public Map<Integer, Expr> slopes(Expr g) {
        Map<Integer, Expr> slopes = gaussian.gradient(g);
        slopes.replaceAll((state, derivative) -> average(derivative));
        return slopes;
    }

    /** The covariance of two functions of the state. */
    public Expr covariance(Expr a, Expr b) {
        return gaussian.covariance(slopes(a), slopes(b));
    }

    abstract Expr averageTerm(Expr term);
}
