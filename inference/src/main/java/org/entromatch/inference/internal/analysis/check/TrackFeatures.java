package org.entromatch.inference.internal.analysis.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.entromatch.common.internal.Numbers;
import org.entromatch.forward.internal.observation.Observable;
import org.entromatch.inference.internal.run.findings.Innovation;

/** What is compared between tracks and their replicates. */
final class TrackFeatures {
    private static final int TESTED_LAGS = 3;
    private static final List<String> FIFTHS = List.of("first", "second", "third", "fourth", "last");

    private TrackFeatures() {}

    /** From {@link InnovationSums} of the data and of each replicate, and the data's own innovations. */
    static List<Feature> of(
            List<Observable> observables, double[] observed, double[][] resampled, List<Innovation> innovations) {
        List<Feature> features = new ArrayList<>();
        for (int i = 0; i < observables.size(); i++) {
            String name = observables.get(i).name();
            int first = i * InnovationSums.SIZE;
            Statistic add = (index, aspect, place) -> {
                DoubleUnaryOperator scale =
                        index == InnovationSums.LARGEST ? Math::log1p : DoubleUnaryOperator.identity();
                features.add(new Feature(
                        name,
                        aspect,
                        place,
                        scale.applyAsDouble(observed[first + index]),
                        Arrays.stream(resampled)
                                .mapToDouble(sums -> sums[first + index])
                                .map(scale)
                                .toArray(),
                        index == InnovationSums.LARGEST ? Double.NaN : 0));
            };
            for (int part = 0; part < InnovationSums.PARTS; part++) {
                add.test(part, "mean", "the mean of its innovations in the " + FIFTHS.get(part) + " fifth of a track");
            }
            add.test(InnovationSums.SQUARES, "spread", "the spread of its innovations");
            for (int lag = 1; lag <= TESTED_LAGS; lag++) {
                add.test(
                        InnovationSums.SQUARES + lag,
                        "autocorrelation",
                        "the autocorrelation of its innovations at lag " + lag);
            }
            add.test(InnovationSums.FIRST, "level", "the level at which the tracks begin");
            innovations.stream()
                    .filter(each -> each.observable().equals(name))
                    .max(Comparator.comparingDouble(each -> Math.abs(each.value())))
                    .ifPresent(worst -> add.test(
                            InnovationSums.LARGEST,
                            "extremes",
                            "its largest surprise, at time " + Numbers.rounded(worst.time(), 6)
                                    + (worst.cell().isEmpty() ? "" : " in '" + worst.cell() + "'")
                                    + (worst.condition().isEmpty() ? "" : " of " + worst.condition()) + ","));
        }
        return features;
    }

    private interface Statistic {
        void test(int index, String aspect, String place);
    }
}
