package org.entromatch.benchmarks;

import static org.entromatch.forward.internal.expression.Exprs.add;
import static org.entromatch.forward.internal.expression.Exprs.constant;
import static org.entromatch.forward.internal.expression.Exprs.div;
import static org.entromatch.forward.internal.expression.Exprs.exp;
import static org.entromatch.forward.internal.expression.Exprs.log;
import static org.entromatch.forward.internal.expression.Exprs.mul;
import static org.entromatch.forward.internal.expression.Exprs.recip;
import static org.entromatch.forward.internal.expression.Exprs.square;
import static org.entromatch.forward.internal.expression.Exprs.sub;
import static org.entromatch.forward.internal.expression.Exprs.sum;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.entromatch.common.internal.Packed;
import org.entromatch.forward.internal.closure.Closure;
import org.entromatch.forward.internal.closure.GaussianMaps;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.prior.Prior;

/** The log densities of a row of data and of the priors, as expressions without a branch. */
final class Scores {
    private static final Expr LOG_TWO_PI = constant(Math.log(2 * Math.PI));

    private Scores() {}

    /** Takes the observables in turn, each less its regression on those before, which factors the covariance. */
    static List<Expr> ofSnapshot(Network network, Closure closure, List<Expr> row) {
        int k = network.observables().size();
        Expr[] joint = joint(network, closure, List.of());
        Expr count = row.get(0);
        Expr[] second = new Expr[joint.length];
        for (int i = 0; i < k; i++) {
            for (int j = 0; j <= i; j++) {
                Expr misses = mul(sub(row.get(1 + i), joint[i]), sub(row.get(1 + j), joint[j]));
                second[Packed.index(k, i, j)] = add(row.get(1 + Packed.index(k, i, j)), mul(count, misses));
            }
        }
        List<Expr> terms = new ArrayList<>();
        for (int a = 0; a < k; a++) {
            Expr variance = joint[Packed.index(k, a, a)];
            Expr own = second[Packed.index(k, a, a)];
            terms.add(add(mul(count, add(LOG_TWO_PI, log(variance))), mul(own, recip(variance))));
            for (int i = a + 1; i < k; i++) {
                Expr gain = mul(joint[Packed.index(k, i, a)], recip(variance));
                Expr left = sub(second[Packed.index(k, i, a)], mul(gain, own));
                for (int j = a + 1; j <= i; j++) {
                    int at = Packed.index(k, i, j);
                    Expr shared = joint[Packed.index(k, j, a)];
                    joint[at] = sub(joint[at], mul(gain, shared));
                    second[at] = sub(
                            second[at],
                            add(mul(gain, second[Packed.index(k, j, a)]), mul(mul(shared, recip(variance)), left)));
                }
            }
        }
        return List.of(mul(-0.5, sum(terms)));
    }

    /** The Kalman update, one observable at a time: the log density, then the state. */
    static List<Expr> ofTrack(Network network, Closure closure, List<Expr> row) {
        int n = network.states().size();
        int k = network.observables().size();
        int d = n + k;
        Expr[] joint = joint(network, closure, network.stateSymbols());
        List<Expr> terms = new ArrayList<>();
        for (int a = 0; a < k; a++) {
            Expr[] before = joint.clone();
            Expr variance = before[Packed.index(d, n + a, n + a)];
            Expr residual = sub(row.get(a), before[n + a]);
            Expr precision = div(row.get(k + a), variance);
            terms.add(add(mul(row.get(k + a), add(LOG_TWO_PI, log(variance))), mul(square(residual), precision)));
            for (int i = 0; i < d; i++) {
                Expr gain = mul(before[Packed.index(d, i, n + a)], precision);
                joint[i] = add(joint[i], mul(gain, residual));
                for (int j = 0; j <= i; j++) {
                    int at = Packed.index(d, i, j);
                    joint[at] = sub(joint[at], mul(gain, before[Packed.index(d, j, n + a)]));
                }
            }
        }
        List<Expr> outputs = new ArrayList<>(List.of(mul(-0.5, sum(terms))));
        outputs.addAll(Arrays.asList(joint).subList(0, n));
        outputs.addAll(Arrays.asList(joint).subList(d, d + Packed.size(n) - n));
        return outputs;
    }

    /** The packed Gaussian of some functions of the state, and then the measurements. */
    private static Expr[] joint(Network network, Closure closure, List<Expr> first) {
        List<Expr> functions = new ArrayList<>(first);
        network.observables().forEach(observable -> functions.add(observable.signal()));
        Expr[] joint = GaussianMaps.of(closure, functions).toArray(Expr[]::new);
        for (int i = first.size(); i < functions.size(); i++) {
            int at = Packed.index(functions.size(), i, i);
            joint[at] = add(
                    joint[at],
                    closure.average(network.observables().get(i - first.size()).errorVariance()));
        }
        return joint;
    }

    /** For lognormal priors, and normal ones cut off at zero. */
    static Expr ofPriors(List<Prior> priors, List<Expr> logarithms) {
        List<Expr> terms = new ArrayList<>();
        for (int i = 0; i < priors.size(); i++) {
            Prior prior = priors.get(i);
            Expr u = logarithms.get(i);
            boolean normal = prior.kind() == Prior.Kind.NORMAL && prior.lower() == 0;
            if (!normal && prior.kind() != Prior.Kind.LOGNORMAL) {
                throw new IllegalArgumentException("other tools cannot be given " + prior);
            }
            Expr standard = mul(
                    1 / prior.arguments().get(1),
                    sub(normal ? exp(u) : u, constant(prior.arguments().get(0))));
            terms.add(add(mul(-0.5, square(standard)), normal ? u : Exprs.ZERO));
        }
        return sum(terms);
    }
}
