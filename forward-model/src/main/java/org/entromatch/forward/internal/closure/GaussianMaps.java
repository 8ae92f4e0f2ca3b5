package org.entromatch.forward.internal.closure;

import static org.entromatch.forward.internal.expression.Exprs.add;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.entromatch.common.internal.Packed;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.observation.Law;

/** The Gaussians of functions of the state, as expressions in {@link Packed} order. */
public final class GaussianMaps {
    private GaussianMaps() {}

    /** The means of the functions, then their covariances. */
    public static List<Expr> of(Closure closure, List<Expr> functions) {
        List<Expr> packed =
                new ArrayList<>(functions.stream().map(closure::average).toList());
        for (int i = 0; i < functions.size(); i++) {
            for (int j = 0; j <= i; j++) {
                packed.add(
                        closure.gaussian().hasCovariance()
                                ? closure.covariance(functions.get(i), functions.get(j))
                                : Exprs.ZERO);
            }
        }
        return packed;
    }

    /** The state's Gaussian after simultaneous assignments and independent draws. */
    public static List<Expr> assigned(Closure closure, Map<Integer, Law> laws) {
        SymbolicGaussian gaussian = closure.gaussian();
        List<Law> all = IntStream.range(0, gaussian.size())
                .mapToObj(i -> laws.getOrDefault(i, Law.exact(gaussian.mean(i))))
                .toList();
        return after(
                closure,
                all.stream().map(Law::mean).toList(),
                IntStream.range(0, all.size())
                        .mapToObj(i -> Map.of(i, all.get(i).variance()))
                        .toList());
    }

    /** The same after any random move, from its means and the lower triangle of its covariance given the state before. */
    public static List<Expr> after(Closure closure, List<Expr> means, List<Map<Integer, Expr>> covariance) {
        if (!closure.gaussian().hasCovariance()) {
            return means;
        }
        List<Expr> packed = of(closure, means);
        for (int i = 0; i < means.size(); i++) {
            for (Map.Entry<Integer, Expr> entry : covariance.get(i).entrySet()) {
                int at = Packed.index(means.size(), i, entry.getKey());
                packed.set(at, add(packed.get(at), closure.average(entry.getValue())));
            }
        }
        return packed;
    }

    /** The initial Gaussian. Each state in turn joins the Gaussian of those before it. */
    public static List<Expr> initial(Closure closure, List<Network.State> states) {
        SymbolicGaussian gaussian = closure.gaussian();
        Map<Expr, Expr> known = new HashMap<>();
        for (int i = 0; i < states.size(); i++) {
            Law initial = states.get(i).initial();
            Expr mean = initial.mean();
            known.put(gaussian.mean(i), Graphs.substitute(closure.average(mean), known));
            int lastUsed = gaussian.statesIn(mean).stream().reduce(-1, Math::max);
            for (int j = 0; gaussian.hasCovariance() && j <= i; j++) {
                // Two values that follow one varying parameter share its curvature, which their Gaussian has lost.
                Expr other = j > lastUsed ? states.get(j).initial().mean() : gaussian.mean(j);
                Expr covariance = j < i
                        ? closure.covariance(mean, other)
                        : add(closure.covariance(mean, mean), closure.average(initial.variance()));
                known.put(gaussian.covariance(i, j), Graphs.substitute(covariance, known));
            }
        }
        return gaussian.packed().stream().map(known::get).toList();
    }
}
