package org.entromatch.benchmarks;

import static org.entromatch.forward.internal.expression.Exprs.add;
import static org.entromatch.forward.internal.expression.Exprs.symbol;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.entromatch.common.Design;
import org.entromatch.common.Method;
import org.entromatch.forward.internal.closure.Closure;
import org.entromatch.forward.internal.closure.DriftDiffusion;
import org.entromatch.forward.internal.closure.GaussianMaps;
import org.entromatch.forward.internal.closure.SymbolicGaussian;
import org.entromatch.forward.internal.dynamics.Prepared;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.prior.Prior;

/**
 * A workload's posterior for other tools. Functions take the state y, the parameters p, their logarithms u, and a row
 * of data d. Each cell starts at {@code initial}, follows {@code slope}, and at each time meets {@code observe}.
 *
 * @param observe a row's log density; for tracks, then the state conditioned on that row
 * @param prior the log density of u, up to a constant
 * @param rows by cell and time. A snapshot's is its count, means and scatter; a track's is its values, then one or zero
 *     for whether each is present.
 * @param logJacobian what the measurements' scales add to the log-likelihood
 */
record ExportedPosterior(
        List<String> parameters,
        double[] values,
        List<Prior> priors,
        int means,
        boolean tracked,
        double start,
        double[] times,
        double[][][] rows,
        double logJacobian,
        StraightLine initial,
        StraightLine slope,
        StraightLine observe,
        StraightLine prior) {

    static ExportedPosterior of(Workload workload) {
        List<String> free = workload.network().estimated().stream()
                .map(Network.Parameter::name)
                .toList();
        Network network = Prepared.of(workload.network(), free).network();
        Closure closure = Closure.of(Method.EM, new SymbolicGaussian(network.stateSymbols(), network.isRandom()));
        // Where the state is certain, a track is a snapshot of one cell at each time.
        boolean tracked = workload.data().design() == Design.TRACKED && network.isRandom();
        ResultRows rows = tracked ? ResultRows.ofTracks(workload) : ResultRows.ofSnapshots(workload);
        List<Expr> row = symbols("#d", rows.byCell()[0][0].length);
        List<Expr> logarithms = symbols("#u", free.size());
        List<Prior> priors =
                network.estimated().stream().map(Network.Parameter::prior).toList();

        Map<Expr, String> names = StraightLine.numbered("y", closure.gaussian().packed());
        names.putAll(StraightLine.numbered("p", free.stream().map(Exprs::symbol).toList()));
        names.putAll(StraightLine.numbered("d", row));
        names.putAll(StraightLine.numbered("u", logarithms));
        List<Expr> observe = tracked ? Scores.ofTrack(network, closure, row) : Scores.ofSnapshot(network, closure, row);
        return new ExportedPosterior(
                free,
                Workload.values(network),
                priors,
                network.states().size(),
                tracked,
                network.startTime(),
                rows.times(),
                rows.byCell(),
                rows.logJacobian(),
                StraightLine.of(GaussianMaps.initial(closure, network.states()), names),
                StraightLine.of(slope(network, closure), names),
                StraightLine.of(observe, names),
                StraightLine.of(List.of(Scores.ofPriors(priors, logarithms)), names));
    }

    private static List<Expr> symbols(String prefix, int count) {
        return IntStream.range(0, count).mapToObj(i -> symbol(prefix + i)).toList();
    }

    /** {@code dm/dt = <f>}, {@code dC/dt = <J> C + C <J>ᵀ + <X>}. */
    private static List<Expr> slope(Network network, Closure closure) {
        DriftDiffusion process = DriftDiffusion.of(network);
        var gaussian = closure.gaussian();
        List<Expr> slope =
                new ArrayList<>(process.drift().stream().map(closure::average).toList());
        List<Map<Integer, Expr>> jacobian =
                process.drift().stream().map(closure::slopes).toList();
        for (int i = 0; gaussian.hasCovariance() && i < gaussian.size(); i++) {
            for (int j = 0; j <= i; j++) {
                Expr flow = add(gaussian.covariance(j, jacobian.get(i)), gaussian.covariance(i, jacobian.get(j)));
                slope.add(add(flow, closure.average(process.diffusion().get(i).getOrDefault(j, Exprs.ZERO))));
            }
        }
        return slope;
    }
}
