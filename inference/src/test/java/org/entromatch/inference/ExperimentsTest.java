package org.entromatch.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.entromatch.inference.Problems.logNormal;
import static org.entromatch.inference.Problems.loglik;

import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.integration.SimpsonIntegrator;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.entromatch.common.InputException;
import org.entromatch.common.Method;
import org.entromatch.common.Solver;
import org.entromatch.forward.Model;
import org.entromatch.forward.Moments;
import org.entromatch.forward.Simulation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** What the rows of the data can do to a cell, and what they can say of it, against closed forms. */
class ExperimentsTest {
    private static final NormalDistribution STANDARD = new NormalDistribution();
    private static final String DOSED =
            "param k = 0.1 ~ lognormal(0, 1)\nstate x = 0\nd(x) = -k*x*dt\non AMT: x = x + AMT\nobserve DV ~ normal(x, 1)";
    private static final String DRIFTING =
            "param v = 1 ~ normal(0, 5)\nparam s = 1 ~ lognormal(0, 1)\nstate x = 0\nd(x) = v*dt + s*dW(w)\nobserve y ~ normal(x, 1)\n";

    private static double em(String model, String table) {
        return loglik(Problems.of(model, table), Method.EM);
    }

    @Test
    void aCountOfACertainStateHasItsOwnDensity() {
        assertThat(em("param r = 0.5 ~ lognormal(0, 1)\nstate x = r\nobserve y ~ poisson(x)", "time,y|1,0|1,3|1,<2"))
                .isCloseTo(-1.5 + Math.log(0.125 / 6 * 1.5), within(1e-9));
    }

    @Test
    void aCensoredValueBesideAMeasuredOneIsConditionedOnIt() {
        double expected = logNormal(2, 3, 4) + Math.log(STANDARD.cumulativeProbability((1 - 2.25) / Math.sqrt(1.75)));
        String model = DRIFTING + "observe z ~ normal(x, 1)";
        assertThat(em(model, "time,y,z|3,<1,2")).isCloseTo(expected, within(1e-8));
        assertThat(em(model, "time,y,z|3,<1,2|3,<1,2")).isCloseTo(2 * expected, within(1e-8));
    }

    @Test
    void theFilterGoesOnFromTheMomentsOfACensoredValue() {
        double hazard = STANDARD.density(0) / 0.5;
        double mean = 1 + hazard / Math.sqrt(2) + 1;
        double variance = 1 - hazard * hazard / 2 + 2;
        assertThat(em(DRIFTING, "time,y|1,>1|2,4"))
                .isCloseTo(Math.log(0.5) + logNormal(4, mean, variance), within(1e-8));
    }

    @ParameterizedTest
    @CsvSource({"<2&>=0.5, 0.5, 2", ">2&<=2.5, 2, 2.5", ">9&<=9.5, 9, 9.5"})
    void aValueMayBeKnownOnlyToLieInAnInterval(String cell, double low, double high) {
        double sd = Math.sqrt(2);
        double expected = Math.log(
                STANDARD.cumulativeProbability((1 - low) / sd) - STANDARD.cumulativeProbability((1 - high) / sd));
        assertThat(em(DRIFTING, "time,y|1," + cell)).isCloseTo(expected, within(1e-7));
        assertThat(em(DRIFTING, "time,y|1," + cell + "|1," + cell)).isCloseTo(2 * expected, within(1e-7));
        assertThat(em("param m = 1 ~ normal(0, 5)\nstate x = m\nobserve y ~ normal(x, sqrt(2))", "time,y|1," + cell))
                .isCloseTo(expected, within(1e-7));
    }

    @Test
    void anIntervalOfCountsHoldsItsFarLimit() {
        assertThat(em(
                        "param r = 2 ~ lognormal(0, 1)\nstate x = r\nobserve DV ~ poisson(x)",
                        "time,DV,CENS,LIMIT|1,3,1,1|2,1,-1,3"))
                .isCloseTo(-4 + Math.log(2 + 2) + Math.log(2 + 8.0 / 6), within(1e-9));
    }

    @Test
    void theFilterGoesOnFromTheMomentsOfAnInterval() {
        // At time 1, x ~ N(1, 1) and y = x + N(0, 1) lies between 1.5 and 4.
        double[] sums = IntStream.range(0, 3)
                .mapToDouble(power -> new SimpsonIntegrator(1e-11, 1e-13, 5, 30)
                        .integrate(
                                1_000_000,
                                x -> Math.pow(x, power)
                                        * STANDARD.density(x - 1)
                                        * STANDARD.probability(1.5 - x, 4 - x),
                                -9,
                                11))
                .toArray();
        double mean = sums[1] / sums[0];
        double variance = sums[2] / sums[0] - mean * mean;
        double expected = Math.log(sums[0]) + logNormal(4, mean + 1, variance + 2);
        assertThat(em(DRIFTING, "time,y|1,<4&>=1.5|2,4")).isCloseTo(expected, within(1e-7));
        assertThat(em(DRIFTING, "time,y|1,>1.5&<=4|2,4")).isCloseTo(expected, within(1e-7));
    }

    @ParameterizedTest
    @EnumSource(names = {"EM", "FSP"})
    void aResetMayWaitForAnObservable(Method method) {
        String model = "param r = 2 ~ lognormal(0, 1)\nstate C = 0\nstate D = 0\n-> C; r\n-> D; r/4\n"
                + "reset C after each row\nreset D after deaths\nobserve cases = C\nobserve deaths = D";
        double[][] countsAndMeans = {{1, 2}, {3, 2}, {2, 2}, {1, 1.5}, {2, 2}, {0, 1}};
        double expected = Arrays.stream(countsAndMeans)
                .mapToDouble(each -> method == Method.EM
                        ? logNormal(each[0], each[1], each[1])
                        : new PoissonDistribution(each[1]).logProbability((int) each[0]))
                .sum();
        assertThat(loglik(Problems.of(model, "time,cases,deaths|1,1,|2,3,|3,2,1|4,NA,|5,2,0"), method))
                .isCloseTo(expected, within(1e-5));
    }

    @Test
    void inSnapshotsOneValueOfATimeBringsItsReset() {
        assertThat(em(
                        "param r = 1 ~ lognormal(0, 1)\nstate x = 0\nd(x) = r*dt\nreset x after y\n"
                                + "observe y ~ normal(x, 1)\nobserve z ~ normal(x, 1)",
                        "time,y,z|1,,1|1,,1|3,3,|3,,3|4,1,|4,1,1"))
                .isCloseTo(7 * logNormal(0, 0, 1), within(1e-7));
    }

    @Test
    void aDoseThatIsNoMeasurementBringsNoReset() {
        assertThat(em(
                        "param r = 1 ~ lognormal(0, 1)\nstate x = 0\nstate u = 0\nd(u) = r*x*dt\nreset u\n"
                                + "on AMT: x = x + AMT\nobserve DV ~ normal(u, 1)",
                        "time,AMT,ADDL,II,DV|0,1,1,1,.|2,1,.,.,.|3,1,.,.,6|4,.,.,.,4"))
                .isCloseTo(2 * logNormal(0, 0, 1), within(1e-7));
    }

    @Test
    void theTimeOfAnEventMayVaryBetweenCells() {
        // The state is 5 (t - lag), which is normal too.
        String model = "param m = 2 ~ normal(0, 5)\nvary lag ~ normal(m, 0.2)\nstate on = 0\nstate x = 0\n"
                + "d(x) = on*dt\nat lag: on = 5\nobserve y ~ normal(x, 1)";
        assertThat(loglik(Problems.of(model, "cell,time,y|a,6,21|b,6,18"), Method.MARGINAL))
                .isCloseTo(logNormal(21, 20, 2) + logNormal(18, 20, 2), within(1e-5));
    }

    @Test
    void aMissingRowResetsToo() {
        assertThat(em(
                        "param k = 20 ~ lognormal(3, 1)\nstate C = 0\n-> C; k\nreset C\nobserve y ~ normal(C, 1)",
                        "time,y|1,18|3,NA|5,37"))
                .isCloseTo(logNormal(18, 20, 21) + logNormal(37, 40, 41), within(1e-7));
    }

    @Test
    void cellsWithOtherTimesKeepTheirOwnResets() {
        String rows = IntStream.range(0, 8)
                .mapToObj(cell ->
                        "|" + cell + ",1,1|" + cell + ",2,1" + (cell == 3 ? "|3,3,1|3,4,1" : "|" + cell + ",4,2"))
                .collect(Collectors.joining());
        assertThat(em(
                        "param k = 1 ~ lognormal(3, 1)\nstate C = 0\nd(C) = k*dt\nreset C\nobserve y ~ normal(C, 1)",
                        "cell,time,y" + rows))
                .isCloseTo(25 * logNormal(0, 0, 1), within(1e-7));
    }

    @Test
    void rowsOfOneTimeCountInTheFilesOrderAndDosesRepeat() {
        double trough = 10 * Math.exp(-1.2) + 10 * Math.exp(-0.6);
        assertThat(
                        em(
                                DOSED,
                                "ID,TIME,AMT,DV,EVID,ADDL,II|1,0,10,0,1,1,6|1,12,.,8,0,.,.|1,12,5,0,1,.,.|1,12,.,14,0,.,.|2,1,.,1,0,.,."))
                .isCloseTo(logNormal(8, trough, 1) + logNormal(14, trough + 5, 1) + logNormal(1, 0, 1), within(1e-7));
    }

    @Test
    void snapshotsShareTheirDose() {
        assertThat(em(DOSED, "time,AMT,DV|0,10,9|0,10,11|5,.,6|5,.,7"))
                .isCloseTo(
                        2 * logNormal(1, 0, 1)
                                + logNormal(6, 10 * Math.exp(-0.5), 1)
                                + logNormal(7, 10 * Math.exp(-0.5), 1),
                        within(1e-7));
    }

    @Test
    void anInputIsInterpolatedAndLevelOutside() {
        assertThat(em(
                        "param k = 1 ~ lognormal(0, 1)\ninput u = 9 linear\nstate x = 0\nd(x) = k*u*dt\nobserve y ~ normal(x, 1)",
                        "time,u,y|1,,2|2,2,|3,,7|4,6,|6,,24"))
                .isCloseTo(3 * logNormal(0, 0, 1), within(1e-7));
    }

    @Test
    void aSteadyStartMayHaveItsInputsAndNeedsNoTime() {
        String model =
                "param k = 10 ~ lognormal(2, 2)\ninput u = 0\nstart steady with u\nstate R = 0\n-> R; k*3^u\nR -> ; R\nobserve y ~ normal(R, 1)";
        double expected = logNormal(9, 10, 11) + logNormal(27, 30, 31);
        assertThat(em(model, "u,y|0,9|1,27")).isCloseTo(expected, within(1e-6));
        assertThat(em(model, ",u,y|0,0,9|1,1,27")).isCloseTo(expected, within(1e-6));
    }

    @Test
    void theMeansOfBurstsAndDelaysCanBeEstimated() {
        assertThat(em("param b = 3 ~ lognormal(0, 1)\nstate M = 0\n-> geometric(b) M; 2\nobserve y = M", "time,y|2,10"))
                .isCloseTo(logNormal(10, 12, 84), within(1e-7));
        assertThat(em(
                        "param tau = 2 ~ lognormal(0, 1)\nstate x = 5\nd(x) = dt\nobserve y ~ normal(delay(x, tau, 2), 1)",
                        "time,y|3,6"))
                .isCloseTo(logNormal(6, 6 + 5 * Math.exp(-3), 1), within(1e-7));
    }

    @ParameterizedTest
    @EnumSource(names = {"SSA", "SDE"})
    void simulatedBurstsHaveTheirMoments(Method method) {
        Moments moments = Simulation.sampled(
                Model.parse("state M = 0\n-> geometric(3) M; 2\nreset M", "m.em"),
                new double[] {1, 3},
                method,
                20_000,
                1);
        assertThat(moments.mean()[1][0]).isCloseTo(12, within(4 * Math.sqrt(84.0 / 20_000)));
        assertThat(moments.sd(1, 0)).isCloseTo(Math.sqrt(84), withinPercentage(3));
    }

    @Test
    void theNewWordsAreStillNames() {
        String model =
                "param per = 2 ~ lognormal(0, 1)\nparam linear = per\ninput with = 1\nlet delay = linear*with\nlet geometric = 1\nstate reset = 0\nstate on = 0\nd(on) = delay*geometric*dt\non -> on + reset; 0\nreset -> ; 0\nobserve y ~ normal(on, 1)";
        assertThat(em(model, "time,with,y|1,1,2")).isCloseTo(logNormal(0, 0, 1), within(1e-8));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "observe y ~ poisson(x); time,y|1,2|2,-1; line 3; negative",
                "observe y ~ negbinomial(x, 2); time,y|1,2.5; line 2; fractional",
                "observe y ~ poisson(x); time,y|1,<0; line 2; none can be <0",
                "observe y ~ lognormal(x, 1); time,y|1,<0; line 2; limits must be positive",
                "on AMT: x = AMT|observe y = x; time,AMT,y|-1,5,.|1,.,5; line 2; before the model",
                "on AMT: x = AMT|observe y = x; time,AMT,RATE,y|0,5,2,.|1,.,0,5; on AMT; does not just add",
                "on AMT: x = x + AMT*x|observe y = x; time,AMT,DUR,y|0,5,2,.|1,.,0,5; on AMT; does not just add",
                "on AMT: x = x + AMT*(x < 3)|observe y = x; time,AMT,DUR,y|0,5,2,.|1,.,0,5; on AMT; does not just add",
                "reset x after z|observe y = x; time,y|1,2; model.em:2; not an observable",
                "reset x after; time,y|1,2; model.em:2; an observable or",
                "reset x|observe y = x; time,y|1,|2,|3,1; reset x after y; reset x after each row",
                "at x: x = 2; time,y|1,2; model.em:2; time of an event",
                "on AMT: x = AMT|observe y = x; time,AMT,SS,y|0,5,1,.|1,.,0,5; line 2; SS is 1",
                "on AMT: x = AMT|observe y = x; time,AMT,ADDL,y|0,5,3,.|1,.,0,5; line 2; positive interval",
                "param k ~ normal(0, 1) per strain|observe y = k; time,y|1,2; no column strain; per strain",
                "param k = 1 per strain; time,y|1,2; model.em:2; Give it a prior",
                "start steady with x; time,y|1,2; model.em:2; not an input",
                "vary v ~ normal(delay(1, 1, 1), 1); time,y|1,2; model.em:2; a delay"
            })
    void aMistakeNamesItsPlaceAndCause(String model, String table, String place, String cause) {
        assertThatThrownBy(() -> Problems.of("state x = 1\n" + model.replace('|', '\n'), table))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(place)
                .hasMessageContaining(cause);
    }

    @Test
    void groupsThatNothingUsesAreNotPooledInSilence() {
        assertThat(Problems.of(DRIFTING, "gene,time,y|a,1,1|a,1,2|b,1,3|b,1,1").warnings(Method.EM))
                .singleElement()
                .asString()
                .contains("'per gene'", "batch");
        assertThat(Problems.of(DRIFTING, "other,time,y|1,1,1|2,1,2|1,1,3|2,1,1").warnings(Method.EM))
                .isEmpty();
    }

    @Test
    void syntheticDataAreCensoredAtTheSameLimit() {
        var text = new StringBuilder();
        Problems.of(DRIFTING, "time,y|1,<1" + "|1,2".repeat(399))
                .synthesize(Solver.of(Method.SDE), 1)
                .run()
                .write(text);
        assertThat(text.toString().lines().filter("1,<1"::equals).count()).isBetween(160L, 240L);
    }
}
