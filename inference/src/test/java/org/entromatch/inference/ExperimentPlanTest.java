package org.entromatch.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.entromatch.datasets.ReadOptions;
import org.entromatch.forward.Model;
import org.entromatch.inference.result.Expectation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Plans for a count that is Poisson at every time, whose information has a closed form. */
class ExperimentPlanTest {
    private static final String BIRTHS =
            "param k = 20 ~ lognormal(3, 1)\nparam g = 0.5 ~ lognormal(0, 1)\nlet level = k/g\n"
                    + "state M = 0\n-> M; k\nM -> ; g*M\nobserve y = M";
    private static final double[] TIMES =
            IntStream.rangeClosed(1, 20).mapToDouble(i -> i / 2.0).toArray();

    @TempDir
    Path folder;

    private static ExperimentPlan.Builder plan(String model, double... times) {
        return ExperimentPlan.of(Problem.planned(Model.parse(model, "model.em"), times, 1, false));
    }

    /** Of one cell, in the logarithms of k and g. */
    private static RealMatrix information(double time) {
        double mean = 40 * -Math.expm1(-0.5 * time);
        var slopes = new ArrayRealVector(new double[] {mean, 20 * time * Math.exp(-0.5 * time) - mean});
        return slopes.outerProduct(slopes).scalarMultiply(1 / mean);
    }

    private static Map<Double, Integer> cells(ExperimentPlan plan) {
        var text = new StringBuilder();
        plan.writePlan(text);
        return text.toString()
                .lines()
                .skip(1)
                .map(line -> line.split(",", -1))
                .collect(Collectors.toMap(row -> Double.valueOf(row[0]), row -> Integer.valueOf(row[1])));
    }

    private static RealMatrix covariance(Map<Double, Integer> cells) {
        return MatrixUtils.inverse(cells.entrySet().stream()
                .map(each -> information(each.getKey()).scalarMultiply(each.getValue()))
                .reduce(MatrixUtils.createRealIdentityMatrix(2), RealMatrix::add));
    }

    @Test
    void theExpectedSdsAreThoseOfTheClosedForm() {
        ExperimentPlan plan = plan(BIRTHS, 1, 2, 8).cells(100).job().run();
        RealMatrix c = covariance(Map.of(1.0, 100, 2.0, 100, 8.0, 100));
        double[] expected = {
            20 * Math.sqrt(c.getEntry(0, 0)),
            0.5 * Math.sqrt(c.getEntry(1, 1)),
            40 * Math.sqrt(c.getTrace() - 2 * c.getEntry(0, 1))
        };
        for (int i = 0; i < expected.length; i++) {
            assertThat(plan.rows().get(i).sd()).isCloseTo(expected[i], withinPercentage(1));
        }
    }

    /** Kiefer and Wolfowitz (1960): a plan is the best exactly if no candidate gains more from a cell than the chosen ones do. */
    @ParameterizedTest
    @CsvSource({"'k,g'", "k", "level"})
    void theBestPlanMeetsTheEquivalenceTheorem(String targets) {
        Map<Double, Integer> cells = cells(plan(BIRTHS, TIMES)
                .total(1000)
                .targets(List.of(targets.split(",", -1)))
                .job()
                .run());
        RealMatrix wanted = MatrixUtils.createRealMatrix(
                switch (targets) {
                    case "k" -> new double[][] {{1, 0}};
                    case "level" -> new double[][] {{1, -1}};
                    default -> new double[][] {{1, 0}, {0, 1}};
                });
        RealMatrix reach = wanted.multiply(covariance(cells));
        RealMatrix weights = reach.transpose()
                .multiply(MatrixUtils.inverse(reach.multiply(wanted.transpose())))
                .multiply(reach);
        DoubleUnaryOperator gain = time -> weights.multiply(information(time)).getTrace();
        double average = cells.entrySet().stream()
                        .mapToDouble(each -> each.getValue() * gain.applyAsDouble(each.getKey()))
                        .sum()
                / 1000;
        assertThat(cells.values().stream().mapToInt(count -> count).sum()).isEqualTo(1000);
        // Whole cells leave a slack of about one over the smallest share.
        assertThat(Arrays.stream(TIMES).map(gain).max().orElseThrow())
                .isLessThan(average * (1 + 2.0 / Collections.min(cells.values()) + 0.01));
    }

    @Test
    void whatAPilotKnowsCounts() {
        Fit pilot = Fit.job(Problems.of(BIRTHS, "time,y" + "|1,15|1,17|8,36|8,42".repeat(25)), new FitOptions())
                .run();
        Expectation k =
                plan(BIRTHS, 1, 8).after(pilot).cells(50).job().run().rows().get(0);
        assertThat(k.sdBefore()).isCloseTo(pilot.estimate("k").sd(), withinPercentage(5));
        assertThat(k.sd()).isCloseTo(k.sdBefore() / Math.sqrt(2), withinPercentage(10));
    }

    @Test
    void aCombinationThatStaysOpenIsNamed() {
        assertThat(plan("start steady\n" + BIRTHS, 0).cells(500).job().run().toString())
                .contains("No candidate can decide k or g alone: multiplying k by c and g by c");
    }

    /** Each subject's level is normal with the variance 0.25 + 0.09/4. */
    @Test
    void subjectsWhoDifferTellOfTheirMeanAsFarAsTheyScatter() {
        Model model = Model.parse(
                "param m = 1 ~ normal(0, 10)\nvary a ~ normal(m, 0.5)\nstate x = a\nobserve y ~ normal(x, 0.3)",
                "model.em");
        assertThat(ExperimentPlan.of(Problem.planned(model, new double[] {1, 2, 3, 4}, 1, true))
                        .cells(25)
                        .job()
                        .run()
                        .rows()
                        .get(0)
                        .sd())
                .isCloseTo(Math.sqrt(0.2725 / 25), withinPercentage(5));
    }

    @Test
    void aPlanIsReadBackAsAnExperiment() throws IOException {
        Model model = Model.parse(BIRTHS, "model.em");
        Path file = Files.writeString(
                folder.resolve("plan.csv"), "Next week\n\ntime,cells,remarks\n1,30,early\n2,0,\n8,12,late\n");
        assertThat(cells(ExperimentPlan.of(Problem.planned(model, List.of(file), new ReadOptions()))
                        .job()
                        .run()))
                .isEqualTo(Map.of(1.0, 30, 8.0, 12));
        Files.writeString(file, "time,dose\n1,30\n");
        assertThatThrownBy(() -> Problem.planned(model, List.of(file), new ReadOptions()))
                .hasMessageContaining("no input or observable 'dose'");
        Files.writeString(file, "time\n");
        assertThatThrownBy(() -> Problem.planned(model, List.of(file), new ReadOptions()))
                .hasMessageContaining("has no candidate");
    }

    @Test
    void aRequestThatCannotBeMetSaysWhy() {
        assertThatThrownBy(() -> plan(BIRTHS, TIMES).total(1).job().run()).hasMessageContaining("at least 2 cells");
        assertThatThrownBy(() ->
                        plan(BIRTHS, TIMES).total(9).targets(List.of("M")).job().run())
                .hasMessageContaining("Those are k, g, level");
        assertThatThrownBy(() -> plan(BIRTHS, TIMES)
                        .total(9)
                        .targets(List.of("k", "g", "level"))
                        .job()
                        .run())
                .hasMessageContaining("follow from the others");
    }
}
