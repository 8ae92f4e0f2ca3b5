package org.entromatch.network.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.entromatch.common.internal.Seeds;
import org.junit.jupiter.api.Test;

/** Each check allows four standard errors, so that a correct chain fails one in 15,000. */
class NetworkChainTest {
    private static void assertMean(double[] draws, double expected) {
        int size = draws.length / 50;
        double[] batches = IntStream.range(0, 50)
                .mapToDouble(k -> StatUtils.mean(draws, k * size, size))
                .toArray();
        assertThat(StatUtils.mean(batches))
                .isCloseTo(expected, within(4 * Math.sqrt(StatUtils.variance(batches) / 50)));
    }

    @Test
    void withoutTheLikelihoodItSamplesThePrior() {
        Setting setting = Courses.setting(Courses.noise(4, 1), Perturbations.PLAIN);
        var prior = new EdgePrior(4, Map.of(new Edge(3, 0), true, new Edge(2, 0), false), 0.9);
        var chain = new NetworkChain(setting, prior, Seeds.stream(1, 0));
        double[][] draws = new double[4][4000];
        for (int sweep = 0; sweep < draws[0].length; sweep++) {
            chain.sweep(0);
            TargetGene first = chain.target(0);
            assertThat(first.indexOf(2)).isNegative();
            draws[0][sweep] = first.indexOf(1) < 0 ? 0 : 1;
            draws[1][sweep] = first.indexOf(1) < 0 || chain.target(2).indexOf(1) < 0 ? 0 : 1;
            draws[2][sweep] =
                    Math.pow(first.links().get(first.indexOf(3)).shape().position(), 2);
            draws[3][sweep] = first.kinetics().logDecay();
        }
        assertMean(draws[0], 0.3);
        // The second moment of Beta(1.5, 3.5).
        assertMean(draws[1], 1.5 * 2.5 / (5 * 6));
        assertMean(draws[2], 1.0 / 3);
        assertMean(draws[3], Kinetics.CENTRE.logDecay());
    }

    @Test
    void pushesAreSampledInProportionToTheirEvidence() {
        Setting setting =
                Courses.setting(Courses.noise(2, 2), new Perturbations(new Perturbations.Window(1, 4), Map.of()));
        var chain = new NetworkChain(setting, EdgePrior.exactly(2, Set.of()), Seeds.stream(2, 0));
        var regression = new Regression(setting.panel());
        double[] surprises = new double[6000];
        for (int sweep = 0; sweep < surprises.length; sweep++) {
            chain.sweep(1);
            TargetGene target = chain.target(0);
            double[] odds = Arrays.stream(Push.values())
                    .mapToDouble(push -> push.probability() * Math.exp(regression.logEvidence(target.with(0, push))))
                    .toArray();
            surprises[sweep] = (target.pushes().get(0) == Push.NONE ? 1 : 0)
                    - odds[0] / Arrays.stream(odds).sum();
        }
        assertMean(surprises, 0);
    }
}
