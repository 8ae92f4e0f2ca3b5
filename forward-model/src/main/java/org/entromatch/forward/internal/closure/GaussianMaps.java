package org.entromatch.forward.internal.closure;

import static org.entromatch.forward.internal.expression.Exprs.add;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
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

    /** The state's Gaussian after simultaneous assignments. */
    public static List<Expr> assigned(Closure closure, Map<Integer, Expr> assignments) {
        SymbolicGaussian gaussian = closure.gaussian();
        List<Expr> after = IntStream.range(0, gaussian.size())
                .mapToObj(i -> assignments.getOrDefault(i, gaussian.mean(i)))
                .toList();
        return gaussian.hasCovariance() ? of(closure, after) : after;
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
