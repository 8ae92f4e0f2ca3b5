package org.entromatch.benchmarks;

import java.util.Map;
import java.util.stream.IntStream;
import org.entromatch.common.Method;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.stochastic.SampleMoments;

/**
 * A {@link PathJob} for other tools, with entromatch's own answer. Its noise is additive, or comes from reactions.
 *
 * @param location with {@code scale}, each state's normal initial value
 * @param noise by state, the coefficient of its own Wiener process
 * @param changes by reaction and state
 * @param finalMean with {@code finalVariance}, by state, over the paths at the end
 */
record ExportedPaths(
        int paths,
        int end,
        double step,
        double[] location,
        double[] scale,
        StraightLine drift,
        double[] noise,
        StraightLine rates,
        double[][] changes,
        double[] finalMean,
        double[] finalVariance) {

    static ExportedPaths of(PathJob job) {
        Network network = job.prepared().network();
        Map<Expr, String> names = StraightLine.numbered("y", network.stateSymbols());
        int n = network.states().size();
        double[] noise = new double[n];
        network.noises().forEach(process -> process.coefficients().forEach((i, size) -> noise[i] = size.value()));
        ExportedReactions reactions = ExportedReactions.of(network);
        SampleMoments own = PathJob.run(job.ensemble(), 1);
        return new ExportedPaths(
                PathJob.PATHS,
                job.end(),
                job.method() == Method.SSA ? 0 : job.step(),
                reactions.location(),
                network.states().stream()
                        .mapToDouble(
                                state -> Math.sqrt(state.initial().variance().value()))
                        .toArray(),
                StraightLine.of(
                        network.states().stream().map(Network.State::drift).toList(), names),
                noise,
                reactions.rates(),
                reactions.changes(),
                own.means()[job.end() - 1],
                IntStream.range(0, n)
                        .mapToDouble(i -> own.covariance(job.end() - 1, i, i))
                        .toArray());
    }
}
