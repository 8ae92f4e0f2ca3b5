package org.entromatch.forward.internal.closure;

import static org.entromatch.forward.internal.expression.Exprs.add;
import static org.entromatch.forward.internal.expression.Exprs.exp;
import static org.entromatch.forward.internal.expression.Exprs.mul;
import static org.entromatch.forward.internal.expression.Exprs.sub;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Factors;
import org.entromatch.forward.internal.expression.Op;

/**
 * The Gaussian integral itself. Linear factors L leave by Stein's lemma, {@code <L g> = L(m) <g> + Cov(L, x)·<∇g>},
 * and exponentials by a shift of the mean, {@code <e^L g(x)> = e^(L(m) + Var(L)/2) <g(x + Cov(x, L))>}. That settles
 * polynomials and exponentials of linear terms; what remains is integrated over its own variables only.
 */
final class Quadrature extends Closure {
    /** Sums within products are multiplied out to this depth, which bounds the number of terms. */
    private static final int DEEPEST_EXPANSION = 10;

    private int expansions;

    Quadrature(SymbolicGaussian gaussian) {
        super(gaussian);
    }

    @Override
    public Expr covariance(Expr a, Expr b) {
        if (gaussian.isAffine(a) || gaussian.isAffine(b)) {
            return super.covariance(a, b);
        }
        return sub(average(mul(a, b)), mul(average(a), average(b)));
    }

    @Override
    public Map<Integer, Expr> slopes(Expr g) {
        if (!gaussian.hasThreshold(g) && Pole.in(g, gaussian).isEmpty()) {
            return super.slopes(g);
        }
        if (g.op() != Op.ADD && g.op() != Op.SUB) {
            return Cubature.slopes(g, gaussian);
        }
        Map<Integer, Expr> slopes = slopes(g.arg(0));
        slopes(g.arg(1))
                .forEach((state, slope) ->
                        slopes.put(state, Exprs.of(g.op(), slopes.getOrDefault(state, Exprs.ZERO), slope)));
        return slopes;
    }

    @Override
    Expr averageTerm(Expr term) {
        Expr scale = Exprs.ONE;
        Expr tilt = Exprs.ZERO;
        List<Expr> linear = new ArrayList<>();
        List<Expr> rest = new ArrayList<>();
        List<Expr> factors = Factors.of(term);
        for (int i = 0; i < factors.size(); i++) {
            Expr factor = factors.get(i);
            if (gaussian.isStateFree(factor)) {
                scale = mul(scale, factor);
            } else if (gaussian.isAffine(factor)) {
                linear.add(factor);
            } else if (factor.op() == Op.EXP && gaussian.isAffine(factor.arg(0))) {
                tilt = add(tilt, factor.arg(0));
            } else if (expansions < DEEPEST_EXPANSION && isWorthExpanding(factor)) {
                factors.remove(i);
                return expand(factor, Factors.product(factors));
            } else {
                rest.add(factor);
            }
        }
        Expr hard = Factors.product(rest);
        // Stein's lemma differentiates, and so would miss a jump.
        boolean jumps = gaussian.hasThreshold(hard);
        for (int i = 0; i < linear.size() && !jumps; i++) {
            if (!gaussian.statesIn(hard).containsAll(gaussian.statesIn(linear.get(i)))) {
                Expr first = linear.remove(i);
                Expr others = mul(Factors.product(linear), mul(exp(tilt), hard));
                Expr coupling = gaussian.covariance(gaussian.gradient(first), slopes(others));
                return mul(scale, add(mul(first, average(others)), coupling));
            }
        }
        Map<Integer, Expr> direction = gaussian.gradient(tilt);
        Expr weight = exp(add(tilt, mul(0.5, gaussian.covariance(direction, direction))));
        return mul(mul(scale, weight), Cubature.average(mul(hard, Factors.product(linear)), gaussian, direction));
    }

    /** A sum is multiplied out if that may give closed forms or integrals in fewer variables. */
    private boolean isWorthExpanding(Expr factor) {
        return (factor.op() == Op.ADD || factor.op() == Op.SUB)
                && (gaussian.statesIn(factor).size() > 1 || hasClosedForm(factor));
    }

    private boolean hasClosedForm(Expr g) {
        if (gaussian.isAffine(g) || (g.op() == Op.EXP && gaussian.isAffine(g.arg(0)))) {
            return true;
        }
        List<Expr> parts = g.op() == Op.ADD || g.op() == Op.SUB ? g.args() : Factors.of(g);
        return !parts.contains(g) && parts.stream().allMatch(this::hasClosedForm);
    }

    private Expr expand(Expr sum, Expr others) {
        expansions++;
        Expr expanded = Exprs.of(sum.op(), average(mul(sum.arg(0), others)), average(mul(sum.arg(1), others)));
        expansions--;
        return expanded;
    }
}
