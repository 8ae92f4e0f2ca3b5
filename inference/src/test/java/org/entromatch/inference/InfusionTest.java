package org.entromatch.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.entromatch.inference.Problems.logNormal;
import static org.entromatch.inference.Problems.loglik;

import org.apache.commons.math3.distribution.PoissonDistribution;
import org.entromatch.common.InputException;
import org.entromatch.common.Method;
import org.entromatch.common.Solver;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Infusions into a compartment that is cleared at the rate 0.2, against its closed form. */
class InfusionTest {
    private static final String CLEARED = "param k = 0.2 ~ lognormal(0, 1)\nstate x = 0\nd(x) = -k*x*dt\n";
    private static final String DOSED = CLEARED + "on AMT: x = x + AMT\nobserve DV ~ normal(x, 1)";
    private static final String COUNTED =
            "param k = 0.2 ~ lognormal(0, 1)\nstate x = 0\nx -> ; k*x\non AMT: x = x + AMT\nobserve DV = x";

    /** What is left at a time of an amount that was infused from a start on. */
    private static double left(double amount, double start, double duration, double time) {
        double running = Math.min(duration, time - start);
        return amount / duration / 0.2 * -Math.expm1(-0.2 * running) * Math.exp(-0.2 * (time - start - running));
    }

    @ParameterizedTest
    @EnumSource(names = {"ODE", "EM", "LNA"})
    void infusionsOverlapRepeatAndMixWithDosesAtOnce(Method method) {
        String table = "ID,TIME,AMT,RATE,ADDL,II,DV|1,1,100,20,2,2,.|1,2,.,.,.,.,17|1,4,30,0,.,.,.|1,5.5,.,.,.,.,120"
                + "|1,12,.,.,.,.,90|2,0,10,.,.,.,.|2,1,.,.,.,.,8";
        double during = left(100, 1, 5, 5.5) + left(100, 3, 5, 5.5) + left(100, 5, 5, 5.5) + 30 * Math.exp(-0.3);
        double after = left(100, 1, 5, 12) + left(100, 3, 5, 12) + left(100, 5, 5, 12) + 30 * Math.exp(-1.6);
        assertThat(loglik(Problems.of(DOSED, table), method))
                .isCloseTo(
                        logNormal(17, left(100, 1, 5, 2), 1)
                                + logNormal(120, during, 1)
                                + logNormal(90, after, 1)
                                + logNormal(8, 10 * Math.exp(-0.2), 1),
                        within(1e-5));
    }

    @Test
    void anInfusionKeepsTheInputsOfItsRowAndNotesItsTimeAtOnce() {
        String model = CLEARED + "param F = 0.5 ~ beta(2, 2)\ninput CMT = 1\nstate other = 0\nstate last = 0\n"
                + "on AMT: x = x + F*AMT*(CMT == 1), other = if(CMT == 2, other - AMT, other), last = t\n"
                + "observe DV ~ normal(x + other + last, 1)";
        assertThat(loglik(Problems.of(model, "TIME,AMT,TINF,CMT,DV|0,100,4,1,.|1,8,4,2,.|3,.,.,3,25"), Method.ODE))
                .isCloseTo(logNormal(25, left(50, 0, 4, 3) - 4 + 1, 1), within(1e-6));
    }

    @Test
    void theAmountMayVaryBetweenCells() {
        String model = CLEARED + "vary F ~ normal(1, 0.1)\non AMT: x = x + F*AMT\nobserve DV ~ normal(x, 1)";
        Problem problem = Problems.of(model, "ID,TIME,AMT,DUR,DV|1,0,100,4,.|1,6,.,.,50");
        double mean = left(100, 0, 4, 6);
        double expected = logNormal(50, mean, 1 + 0.01 * mean * mean);
        assertThat(loglik(problem, Method.MARGINAL)).isCloseTo(expected, within(1e-5));
        assertThat(loglik(problem, Method.EM)).isCloseTo(expected, within(1e-6));
    }

    /** Molecules that arrive and leave independently are Poisson. */
    @Test
    void countedMoleculesArriveOneByOne() {
        Problem problem = Problems.of(COUNTED, "TIME,AMT,DUR,DV|1,20,4,.|7,.,.,11");
        double mean = left(20, 1, 4, 7);
        double exact = new PoissonDistribution(mean).logProbability(11);
        assertThat(loglik(problem, Method.EM)).isCloseTo(logNormal(11, mean, mean), within(1e-6));
        assertThat(loglik(problem, Method.FSP)).isCloseTo(exact, within(1e-5));
        LogLikelihood particles = problem.logLikelihood(Solver.of(Method.PARTICLE), 1);
        assertThat(particles.at(particles.values())).isCloseTo(exact, within(0.2));
    }

    @Test
    void anInfusedCountMayBeKnownOnlyToLieInAnInterval() {
        Problem problem = Problems.of(COUNTED, "TIME,AMT,DUR,DV,CENS,LIMIT|1,20,4,.,0,.|7,.,.,11,1,8");
        double exact = Math.log(new PoissonDistribution(left(20, 1, 4, 7)).cumulativeProbability(7, 10));
        assertThat(loglik(problem, Method.FSP)).isCloseTo(exact, within(1e-5));
        LogLikelihood particles = problem.logLikelihood(Solver.of(Method.PARTICLE), 1);
        assertThat(particles.at(particles.values())).isCloseTo(exact, within(0.2));
    }

    @ParameterizedTest
    @EnumSource(names = {"SSA", "LEAP", "SDE"})
    void syntheticSnapshotsAreInfusedAndSaySo(Method method) {
        int cells = 2000;
        var text = new StringBuilder();
        Problems.of(
                        COUNTED.replace("DV = x", "DV ~ normal(x, 1)"),
                        "TIME,AMT,RATE,DV|1,200,50,." + "|3,.,.,0".repeat(cells))
                .synthesize(Solver.of(method), 1)
                .run()
                .write(text);
        assertThat(text.toString().lines().limit(2)).containsExactly("time,AMT,DUR,DV", "1,200,4,NA");
        double mean = left(200, 1, 4, 3);
        assertThat(text.toString()
                        .lines()
                        .skip(2)
                        .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(',') + 1)))
                        .average()
                        .orElseThrow())
                .isCloseTo(mean, within(4 * Math.sqrt((mean + 1) / cells)));
    }

    @Test
    void aModelThatReadsTheRateRunsItsOwnInfusion() {
        String model = "param k = 0.2 ~ lognormal(0, 1)\ninput RATE = 0\nstate x = 0\nd(x) = (RATE - k*x)*dt\n"
                + "on AMT: x = x + if(RATE > 0, 0, AMT)\nobserve DV ~ normal(x, 1)";
        assertThat(loglik(Problems.of(model, "TIME,AMT,RATE,DUR,DV|0,100,25,4,.|4,.,0,.,.|6,.,.,.,45"), Method.ODE))
                .isCloseTo(logNormal(45, left(100, 0, 4, 6), 1), within(1e-6));
    }

    @Test
    void tooManyAtOnceAreRefused() {
        assertThatThrownBy(() -> Problems.of(DOSED, "TIME,AMT,DUR,ADDL,II,DV|0,1,100,60,1,.|70,.,.,.,.,1"))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("time 50", "limit of 50");
    }
}
