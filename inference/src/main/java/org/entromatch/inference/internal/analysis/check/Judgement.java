package org.entromatch.inference.internal.analysis.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.entromatch.inference.internal.analysis.draws.Average;
import org.entromatch.inference.internal.run.findings.GoodnessOfFit;
import org.entromatch.inference.internal.run.findings.PredictiveCheck;

/**
 * Tests the data against their replicates. Each check is the root mean square of its features' standard scores, and
 * is itself standardised. Its p-value compares it with the largest check of each replicate, as in Westfall and Young's
 * method, so the chance of any false alarm does not grow with the number of checks.
 *
 * @param approximationIsOff whether, wherever the data fail, the approximation itself is about as far from simulation
 */
public record Judgement(List<PredictiveCheck> checks, boolean approximationIsOff) {
    private static final double COMPARABLE = 0.7;

    static Judgement of(List<Feature> features) {
        Map<List<String>, Discrepancy> byCheck = new LinkedHashMap<>();
        for (Feature feature : features) {
            Average expected = Average.of(feature.replicated());
            // What is known exactly, such as an initial value, can test nothing.
            if (Double.isFinite(feature.observed()) && expected.sd() > 1e-9 * Math.abs(expected.mean())) {
                byCheck.computeIfAbsent(
                                List.of(feature.observable(), feature.aspect()), key -> new Discrepancy(feature))
                        .add(feature, expected);
            }
        }
        double[] largest = new double[Feature.REPLICATES];
        Arrays.fill(largest, Double.NEGATIVE_INFINITY);
        for (Discrepancy each : byCheck.values()) {
            DoubleUnaryOperator standard = each.standard();
            Arrays.setAll(largest, b -> Math.max(largest[b], standard.applyAsDouble(each.replicated[b])));
        }
        List<PredictiveCheck> checks = new ArrayList<>();
        List<Boolean> excused = new ArrayList<>();
        for (Discrepancy each : byCheck.values()) {
            DoubleUnaryOperator standard = each.standard();
            var check = new PredictiveCheck(
                    each.worst.observable(),
                    each.worst.aspect(),
                    pValue(standard.applyAsDouble(each.observed), largest),
                    each.worst.place(),
                    each.score);
            checks.add(check);
            if (check.failed() && !Double.isNaN(each.approximated)) {
                excused.add(each.approximated >= COMPARABLE * COMPARABLE * each.observed
                        && pValue(each.approximated, each.replicated) < 0.05);
            }
        }
        return new Judgement(checks, !excused.isEmpty() && !excused.contains(false));
    }

    /** After a correction, the approximation's error no longer excuses a misfit. */
    public GoodnessOfFit agreement(boolean corrected) {
        if (checks.stream().noneMatch(PredictiveCheck::failed)) {
            return checks.isEmpty() ? GoodnessOfFit.UNCHECKED : GoodnessOfFit.FITS;
        }
        return approximationIsOff && !corrected ? GoodnessOfFit.INCONCLUSIVE : GoodnessOfFit.MISFIT;
    }

    private static double pValue(double observed, double[] replicated) {
        return (1.0
                        + Arrays.stream(replicated)
                                .filter(value -> value >= observed)
                                .count())
                / (1 + replicated.length);
    }

    /** Sums of squared standard scores. */
    private static final class Discrepancy {
        private final double[] replicated = new double[Feature.REPLICATES];
        private double observed;
        private double approximated;
        private Feature worst;
        private double score;

        Discrepancy(Feature first) {
            worst = first;
        }

        void add(Feature feature, Average expected) {
            double mean = expected.mean();
            double sd = expected.sd();
            for (int b = 0; b < replicated.length; b++) {
                double z = (feature.replicated()[b] - mean) / sd;
                replicated[b] += z * z;
            }
            double z = (feature.observed() - mean) / sd;
            observed += z * z;
            approximated += Math.pow((feature.approximated() - mean) / sd, 2);
            if (Math.abs(z) > Math.abs(score)) {
                worst = feature;
                score = z;
            }
        }

        DoubleUnaryOperator standard() {
            Average roots = Average.of(Arrays.stream(replicated).map(Math::sqrt).toArray());
            return sum -> (Math.sqrt(sum) - roots.mean()) / Math.max(roots.sd(), 1e-9);
        }
    }
}
