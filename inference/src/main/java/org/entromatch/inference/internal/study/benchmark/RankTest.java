package org.entromatch.inference.internal.study.benchmark;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.UniformRealDistribution;
import org.apache.commons.math3.stat.inference.KolmogorovSmirnovTest;
import org.entromatch.common.Contender;
import org.entromatch.common.internal.Seeds;
import org.entromatch.inference.result.Uniformity;

/** Tests the ranks of a study for {@link Uniformity}. */
final class RankTest {
    private static final double FALSE_ALARMS = 0.01;

    private RankTest() {}

    static List<Uniformity> of(Study study, List<Trial> trials) {
        List<Uniformity> rows = new ArrayList<>();
        for (Contender contender : study.contenders()) {
            List<Trial> ended = trials.stream()
                    .filter(trial -> trial.contender() == contender && !trial.hasFailed())
                    .toList();
            for (int each = 0; each < study.names().size(); each++) {
                int i = each;
                double p = pValue(
                        ended.stream().mapToInt(trial -> trial.ranks()[i]),
                        Seeds.stream(study.settings().seed(), -1 - i));
                rows.add(new Uniformity(
                        contender,
                        study.names().get(i),
                        ended.size(),
                        p,
                        p > FALSE_ALARMS / study.names().size()));
            }
        }
        return rows;
    }

    /** Ranks are whole numbers, and the test needs them continuous; spreading each over its cell is exact. */
    private static double pValue(IntStream ranks, RandomGenerator random) {
        double[] spread = ranks.mapToDouble(rank -> (rank + random.nextDouble()) / (Trial.RANKED_DRAWS + 1))
                .toArray();
        if (spread.length < 2) {
            return Double.NaN;
        }
        double[] folded =
                Arrays.stream(spread).map(value -> Math.abs(2 * value - 1)).toArray();
        var test = new KolmogorovSmirnovTest();
        var uniform = new UniformRealDistribution();
        return Math.max(
                0,
                Math.min(
                        1,
                        2
                                * Math.min(
                                        test.kolmogorovSmirnovTest(uniform, spread),
                                        test.kolmogorovSmirnovTest(uniform, folded))));
    }
}
