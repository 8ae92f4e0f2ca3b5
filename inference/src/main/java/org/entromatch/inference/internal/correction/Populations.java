package org.entromatch.inference.internal.correction;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.entromatch.common.internal.Numbers;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.forward.internal.observation.Observable;

/** Notices cells that split into two populations, which means and covariances describe too poorly to rely on. */
final class Populations {
    /** Kurtosis less squared skewness is 1 for two points, 1.8 for a flat distribution and 3 for a Gaussian. */
    private static final double SPLIT = 1.5;

    private static final double FLAT = 2;

    private static final double WHOLE = 2.4;
    private static final int MIN_CELLS = 50;

    private Populations() {}

    /**
     * Why the fit cannot be trusted, if so.
     *
     * @param paths the signals, simulated at the estimate
     * @param arrived whether that is near its final place, so that the paths should look like the data
     */
    static Optional<String> doubt(
            Experiment experiment,
            List<Observable> observables,
            List<double[][]> paths,
            BooleanSupplier multistable,
            boolean arrived) {
        int[] firsts = experiment.firstRows();
        for (int each = 0; each < firsts.length; each++) {
            int time = each;
            for (int index = 0; index < observables.size(); index++) {
                int i = index;
                Observable observable = observables.get(i);
                double measured = wholeness(Arrays.stream(
                                experiment.values()[i],
                                firsts[time],
                                time + 1 < firsts.length ? firsts[time + 1] : experiment.times().length)
                        .map(observable.scale()::apply));
                double simulated = wholeness(paths.stream().mapToDouble(path -> path[time][i]));
                String where = observable.name() + " at t = "
                        + Numbers.rounded(experiment.times()[firsts[time]], 6);
                if ((measured < SPLIT || simulated < FLAT) && multistable.getAsBoolean()) {
                    return Optional.of(
                            "the model has several stable states, and cells spread over more than one (" + where
                                    + "). One Gaussian cannot hold several modes. Fit tracked cells, or experiments that stay in one state.");
                }
                if (arrived && measured < SPLIT && simulated > WHOLE) {
                    return Optional.of(
                            "the measured cells form two populations (" + where
                                    + "), but the fitted model gives one. A Gaussian cannot see the split, so the fit may have settled in the wrong regime. Fit tracked cells, or each population apart.");
                }
            }
        }
        return Optional.empty();
    }

    /** NaN where there are too few values to tell. */
    private static double wholeness(DoubleStream values) {
        var sample = new DescriptiveStatistics(values.filter(Double::isFinite).toArray());
        return sample.getN() < MIN_CELLS ? Double.NaN : sample.getKurtosis() + 3 - Math.pow(sample.getSkewness(), 2);
    }
}
