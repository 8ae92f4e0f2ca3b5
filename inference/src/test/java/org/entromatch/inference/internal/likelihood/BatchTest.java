package org.entromatch.inference.internal.likelihood;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.entromatch.common.Design;
import org.entromatch.common.Method;
import org.entromatch.common.Solver;
import org.entromatch.common.internal.Seeds;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.Vectors;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.forward.Model;
import org.entromatch.forward.internal.dynamics.Dynamics;
import org.entromatch.forward.internal.network.Network;
import org.junit.jupiter.api.Test;

/** Cells that share a solve, against the general filter on each cell alone. */
class BatchTest {
    private static final String NONLINEAR =
            """
            param a = 1.2 ~ lognormal(0, 1)
            param b = 0.7 ~ lognormal(0, 1)
            param s = 0.2 ~ lognormal(0, 1)
            param when = 2.3 ~ lognormal(0, 1)
            input u = 1
            state x ~ normal(a, 0.3)
            state y = 2
            d(x) = (u*a*exp(-y/3) - b*x + if(t > when, 1, 0))*dt + s*dW(p)
            d(y) = (x^a/(1 + x^a) - b*(y - 1))*dt + 0.2*dW(q)
            at when + 1: y = y + b
            observe first ~ normal(x, s)
            observe second ~ lognormal(log(x + y), 0.2)
            """;

    private static final String STIFF = NONLINEAR.replace("b*(y - 1)", "1e5*b*(y - 1)");

    private static final Solver TIGHT = Solver.of(Method.EM).withRtol(1e-9);

    private static TimeCourses tracked(List<Experiment> cells) {
        return new TimeCourses(Design.TRACKED, List.of(), List.of(), cells);
    }

    private static Likelihood likelihood(String model, List<Experiment> cells, TaskRunner runner) {
        return Likelihoods.of(Model.parse(model, "test.em").network(), tracked(cells), TIGHT, runner);
    }

    /** Some drop a frame, end early, miss a value, or have other inputs or times of their own. */
    private static List<Experiment> cells(int count) {
        RandomGenerator random = Seeds.stream(1, count);
        return IntStream.range(0, count)
                .mapToObj(cell -> {
                    double[] times = IntStream.range(0, 12 - random.nextInt(3))
                            .filter(row -> random.nextInt(15) > 0)
                            .mapToDouble(row -> cell == 3 ? 0.1 + 0.37 * row : 0.5 * row)
                            .toArray();
                    double[][] values = new double[2][];
                    Arrays.setAll(values, i -> random.doubles(times.length)
                            .map(draw -> draw < 0.1 ? Double.NaN : 1 + 2 * i + draw)
                            .toArray());
                    double[] input = Arrays.stream(times)
                            .map(time -> cell == 5 ? 1 + time : 1 + cell % 2)
                            .toArray();
                    return new Experiment("c" + cell, "", times, values, new double[][] {input}, List.of());
                })
                .toList();
    }

    private static void assertAsOneByOne(String model, List<Experiment> cells) {
        Likelihood likelihood = likelihood(model, cells, TaskRunner.SERIAL);
        double[] at = Problems.values(likelihood);
        Dynamics dynamics = Likelihoods.compile(Model.parse(model, "test.em").network(), TIGHT);
        Likelihood general =
                new TrackedLikelihood(dynamics, Readout.of(dynamics, true), null, tracked(cells), TaskRunner.SERIAL);
        double[] expected = new double[at.length];
        general.value(at, expected);
        double[] terms = general.pointwise().orElseThrow().apply(at);
        double[] gradient = new double[at.length];
        assertThat(likelihood.value(at, gradient))
                .isCloseTo(Arrays.stream(terms).sum(), within(1e-5));
        assertThat(likelihood.pointwise().orElseThrow().apply(at)).containsExactly(terms, within(1e-6));
        assertThat(gradient).containsExactly(expected, within(1e-6 * Vectors.largestMagnitude(expected)));
    }

    @Test
    void raggedCellsInLanesScoreAsTheyDoAlone() {
        Network network = Model.parse(NONLINEAR, "test.em").network();
        List<Batch> batches = Batch.of(
                cells(29).stream()
                        .map(cell -> Track.of(cell, network.observables()))
                        .toList(),
                false);
        assertThat(batches)
                .extracting(batch -> batch.members().length)
                .contains(1, 8)
                .anyMatch(count -> count > 1 && count < 8);
        Dynamics dynamics = Likelihoods.compile(network, TIGHT);
        for (Batch batch : batches) {
            var scorer = new BatchScorer(dynamics, FilterEquations.compile(dynamics), batch.lanes(), Dynamics.PATIENT);
            assertThat(scorer.add(batch, dynamics.model().values(), new double[4]))
                    .as("without falling back")
                    .isNotNull();
        }
        assertAsOneByOne(NONLINEAR, cells(29));
    }

    @Test
    void stiffCellsFallBackToTheImplicitSolver() {
        assertAsOneByOne(STIFF, cells(12));
    }

    @Test
    void anErrorOfZeroFallsBackToTheGeneralFilter() {
        assertAsOneByOne(NONLINEAR.replace("normal(x, s)", "normal(x, s - 0.2)"), cells(12));
    }

    @Test
    void threadsDoNotChangeABit() {
        List<Experiment> cells = cells(150);
        double[][] gradients = new double[2][4];
        double[] values = new double[2];
        for (int i = 0; i < 2; i++) {
            Likelihood likelihood = likelihood(NONLINEAR, cells, TaskRunner.threads(1 + 2 * i));
            values[i] = likelihood.value(Problems.values(likelihood), gradients[i]);
        }
        assertThat(values[1]).isEqualTo(values[0]);
        assertThat(gradients[1]).containsExactly(gradients[0]);
    }
}
