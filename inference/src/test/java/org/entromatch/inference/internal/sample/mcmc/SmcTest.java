package org.entromatch.inference.internal.sample.mcmc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.entromatch.common.Estimate;
import org.entromatch.common.internal.LogDensity;
import org.entromatch.common.internal.work.Work;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.density.Mixture;
import org.entromatch.inference.internal.density.Reference;
import org.entromatch.inference.internal.density.Student;
import org.entromatch.inference.internal.density.Targets;
import org.entromatch.inference.internal.fit.posterior.Estimates;
import org.junit.jupiter.api.Test;

class SmcTest {
    private static final Reference WIDE = new Student(Targets.ball(5, 0, 0));
    private static final Gaussian LEFT = Targets.ball(0.05, -4, 1);
    private static final Gaussian RIGHT = Targets.ball(0.2, 3, -2);
    private static final LogDensity TWO_MODES = Targets.mixture(new double[] {0.5, 1.5}, LEFT, RIGHT);

    /** Five errors, as each is estimated from sixteen populations: a right sampler fails once in 6,000. */
    private static void assertEvidence(Smc.Result result, double expected, double mostError) {
        assertThat(result.logEvidenceError()).isLessThan(mostError);
        assertThat(result.logEvidence()).isCloseTo(expected, within(5 * result.logEvidenceError()));
    }

    private static void assertMean(Smc.Result result, ToDoubleFunction<double[]> quantity, double expected) {
        double[] means = Arrays.stream(result.draws().of(quantity))
                .mapToDouble(chain -> Arrays.stream(chain).average().orElseThrow())
                .toArray();
        Estimate overall = Estimates.of("", 0, new double[][] {means});
        assertThat(overall.sd() / 4).isLessThan(0.1 * expected);
        assertThat(overall.mean()).isCloseTo(expected, within(5 * overall.sd() / 4));
    }

    private static Smc.Result run(LogDensity target, Reference origin, Reference guide) {
        return new Smc(() -> target, origin, guide).run(16, 500, Work.serial(1));
    }

    @Test
    void findsModesThatItWasNotToldOfWithTheirWeights() {
        // On the way, the narrow mode holds only a few percent of the particles.
        Smc.Result result = new Smc(() -> TWO_MODES, WIDE, new Student(RIGHT)).run(16, 1500, Work.serial(1));
        assertMean(result, x -> x[0] < 0 ? 1 : 0, 0.25);
        assertEvidence(result, Math.log(2), 0.1);
    }

    @Test
    void mendsTheWeightsOfAWrongGuide() {
        var guide = new Mixture(new double[] {0.8, 0.2}, List.of(new Student(LEFT), new Student(RIGHT)));
        Smc.Result result = run(TWO_MODES, guide, guide);
        assertMean(result, x -> x[0] < 0 ? 1 : 0, 0.25);
        assertEvidence(result, Math.log(2), 0.03);
    }

    @Test
    void integratesABanana() {
        Smc.Result result = run(Targets.banana(), WIDE, WIDE);
        assertMean(result, x -> x[1], 1);
        assertEvidence(result, Math.log(Math.PI), 0.05);
    }

    @Test
    void countsFailedSolvesAsNoMass() {
        LogDensity half = Targets.restricted(Targets.gaussian(Gaussian.standard(2)), x -> x[0] > 0);
        assertEvidence(run(half, WIDE, WIDE), Math.log(0.5), 0.05);
    }
}
