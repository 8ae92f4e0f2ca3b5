package org.entromatch.forward.internal.dynamics;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.entromatch.forward.internal.closure.DriftDiffusion;
import org.entromatch.forward.internal.closure.SymbolicGaussian;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.observation.Law;
import org.entromatch.forward.internal.observation.Observable;

/** How much of a network a Gaussian method gets exactly right, as far as its structure shows. */
public enum Exactness {
    /** The data are Gaussian with the method's mean and covariance. */
    DISTRIBUTION,
    /** The mean and covariance are exact, but cells are not Gaussian. */
    MOMENTS,
    NONE;

    /**
     * For some data. Moments alone cannot be scored by a family's own density, and a Gaussian that has been told only a
     * limit is no longer the state's distribution.
     */
    public static Exactness of(Network network, boolean onlyMoments, boolean censored) {
        Exactness exactness = of(network);
        boolean approximated = network.isRandom()
                ? censored
                : onlyMoments
                        && network.observables().stream()
                                .anyMatch(each -> !each.family().onScale().isGaussian());
        return exactness == DISTRIBUTION && approximated ? (censored ? NONE : MOMENTS) : exactness;
    }

    /** For em, em-quadrature and lna. */
    public static Exactness of(Network network) {
        SymbolicGaussian algebra = new SymbolicGaussian(network.stateSymbols(), false);
        DriftDiffusion process = DriftDiffusion.of(network);
        if (!network.isRandom()) {
            return DISTRIBUTION;
        }
        if (network.watchesState()
                || !network.timing().gammaSds().isEmpty()
                || (network.timing().isStepped() && !network.reactions().isEmpty())) {
            return NONE;
        }
        List<Expr> means = new ArrayList<>(process.drift());
        List<Expr> variances = new ArrayList<>();
        process.diffusion().forEach(row -> variances.addAll(row.values()));
        boolean gaussian = network.reactions().isEmpty() && !network.timing().unsynchronised();
        for (Law law : Stream.concat(
                        network.states().stream().map(Network.State::initial),
                        network.events().stream().flatMap(event -> event.laws().values().stream()))
                .toList()) {
            means.add(law.mean());
            variances.add(law.variance());
            gaussian &= law.family().isGaussian();
        }
        for (Observable observable : network.observables()) {
            means.add(observable.signal());
            variances.add(observable.errorVariance());
            gaussian &= observable.family().onScale().isGaussian();
        }
        boolean closed = Stream.concat(means.stream(), variances.stream()).allMatch(algebra::isAffine)
                && network.reactions().stream().allMatch(reaction -> stopsByItself(reaction, algebra));
        if (!closed) {
            return NONE;
        }
        return gaussian && variances.stream().allMatch(algebra::isStateFree) ? DISTRIBUTION : MOMENTS;
    }

    /** Whether the rate vanishes without its reactants; if not, that it cannot fire is a hidden nonlinearity. */
    private static boolean stopsByItself(Network.Reaction reaction, SymbolicGaussian algebra) {
        return algebra.isAffine(reaction.propensity())
                && reaction.needs().entrySet().stream()
                        .allMatch(need -> need.getValue() == 1
                                && Graphs.substitute(
                                                reaction.propensity(), Map.of(algebra.mean(need.getKey()), Exprs.ZERO))
                                        .is(0));
    }
}
