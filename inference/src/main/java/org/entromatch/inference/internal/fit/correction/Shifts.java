package org.entromatch.inference.internal.fit.correction;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.Quantiles;
import org.entromatch.common.internal.Vectors;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.density.prior.Priors;
import org.entromatch.inference.internal.fit.posterior.Posterior;
import org.entromatch.inference.result.Shift;

/**
 * How far each parameter's posterior moves from an approximation to something better.
 *
 * @param largest of a centre or an end of a 90 % interval, in the better one's sds
 */
public record Shifts(List<Shift> rows, double largest) {
    /** In posterior sd. A bias this large lowers the coverage of a 90 % interval to 88.5 %. */
    public static final double THAT_MATTERS = 0.3;

    public boolean matter() {
        return !(largest <= THAT_MATTERS);
    }

    /** Between two Gaussians of unconstrained space. */
    public static Shifts between(Posterior posterior, Gaussian before, Gaussian after) {
        Priors priors = posterior.priors();
        double[][] modes = {priors.constrain(before.mean()), priors.constrain(after.mean())};
        double[][] widths = {priors.sds(before), priors.sds(after)};
        double[][] sds = {before.sds(), after.sds()};
        List<Shift> rows = IntStream.range(0, before.dimension())
                .mapToObj(i -> new Shift(
                        posterior.names().get(i),
                        modes[0][i],
                        widths[0][i],
                        modes[1][i],
                        widths[1][i],
                        (after.mean()[i] - before.mean()[i]) / sds[1][i]))
                .toList();
        return new Shifts(
                rows,
                IntStream.range(0, rows.size())
                        .mapToDouble(i ->
                                Math.abs(rows.get(i).shiftSd()) + Quantiles.Z95 * Math.abs(sds[0][i] / sds[1][i] - 1))
                        .max()
                        .orElseThrow());
    }

    /** Between two weightings of the same positions, whose Monte Carlo errors then largely cancel. */
    public static Shifts between(Posterior posterior, List<double[]> positions, double[] before, double[] after) {
        List<double[]> points =
                positions.stream().map(posterior.priors()::constrain).toList();
        List<Shift> rows = new ArrayList<>();
        double largest = 0;
        for (int i = 0; i < posterior.names().size(); i++) {
            int index = i;
            double[] values = points.stream().mapToDouble(point -> point[index]).toArray();
            Quantiles from = Quantiles.weighted(values, before);
            Quantiles to = Quantiles.weighted(values, after);
            double sd = sd(values, after);
            rows.add(new Shift(
                    posterior.names().get(i),
                    from.q50(),
                    sd(values, before),
                    to.q50(),
                    sd,
                    (to.q50() - from.q50()) / sd));
            largest = Math.max(
                    largest,
                    Vectors.largestMagnitude(
                                    new double[] {to.q5() - from.q5(), to.q50() - from.q50(), to.q95() - from.q95()})
                            / sd);
        }
        return new Shifts(rows, largest);
    }

    private static double sd(double[] values, double[] weights) {
        int[] held =
                IntStream.range(0, values.length).filter(k -> weights[k] > 0).toArray();
        double mean =
                Arrays.stream(held).mapToDouble(k -> weights[k] * values[k]).sum();
        return Math.sqrt(Arrays.stream(held)
                .mapToDouble(k -> weights[k] * (values[k] - mean) * (values[k] - mean))
                .sum());
    }

    /** As a sentence. */
    public String inWords() {
        return !(largest <= 1000)
                ? "The Gaussian posterior is another one altogether."
                : "The Gaussian one would have been up to " + Numbers.rounded(largest, 2) + " sd off.";
    }
}
