package org.entromatch.network.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.entromatch.common.Method;
import org.entromatch.common.Solver;
import org.entromatch.common.internal.Seeds;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.work.Work;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.datasets.internal.synthetic.ExperimentSimulator;
import org.entromatch.forward.Model;
import org.entromatch.forward.internal.dynamics.Prepared;
import org.entromatch.forward.internal.network.Network;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NetworkSearchTest {
    private static final double[] TIMES =
            IntStream.rangeClosed(0, 16).asDoubleStream().toArray();

    private static Reconstruction search(TimeCourses data, Perturbations experiment, Map<Edge, Boolean> known) {
        return NetworkSearch.run(data, new NetworkSearch.Options(experiment, known, null, 100), Work.serial(1));
    }

    private static List<String> likely(Reconstruction network) {
        return network.edges().stream()
                .filter(EdgeEstimate::isLikely)
                .map(edge -> network.regulator(edge) + (edge.sign() > 0 ? " -> " : " -| ") + network.target(edge))
                .toList();
    }

    private static EdgeEstimate edge(Reconstruction network, int regulator, int target) {
        return network.edges().stream()
                .filter(edge -> edge.edge().equals(new Edge(regulator, target)))
                .findFirst()
                .orElseThrow();
    }

    private static double expectedEdges(Reconstruction network) {
        return network.edges().stream().mapToDouble(EdgeEstimate::probability).sum();
    }

    /** A noisy course that relaxes from one level to another until time 8, and then back. */
    private static double[] pulse(double rest, double pushed, RandomGenerator random) {
        return Arrays.stream(TIMES)
                .map(time -> rest
                        + (pushed - rest) * -Math.expm1(-Math.min(time, 8)) * Math.exp(-Math.max(0, time - 8))
                        + 0.03 * random.nextGaussian())
                .toArray();
    }

    @ParameterizedTest
    @CsvSource({"true, 12", "false, 100"})
    void recoversTheRepressilatorsRingWithItsSigns(boolean tracked, int cells) {
        Network ring = Model.read(
                        Path.of(System.getProperty("entromatch.root"), "datasets/examples/repressilator/model.em"))
                .network();
        double[] times = IntStream.rangeClosed(0, 20).asDoubleStream().toArray();
        TimeCourses data = new ExperimentSimulator(Prepared.of(ring, List.of()), Solver.of(Method.SDE))
                .source(new double[0], ExperimentSimulator.design(ring, times, cells, tracked), TaskRunner.SERIAL)
                .draw(1, TaskRunner.SERIAL);
        // The ring's three edges lead. In the means of snapshots, a fourth can mimic their lag.
        assertThat(likely(search(data, Perturbations.PLAIN, Map.of())).stream().limit(3))
                .containsExactlyInAnyOrder("c1 -| c0", "c2 -| c1", "c0 -| c2");
    }

    @Test
    void aKnockOutRevealsARegulatorThatIsOtherwiseSteady() {
        RandomGenerator random = Seeds.stream(1, 0);
        TimeCourses data = Courses.tracked(List.of(
                Courses.cell("wild", TIMES, pulse(1, 1, random), pulse(4, 4, random), pulse(1, 1, random)),
                Courses.cell("mutant", TIMES, pulse(1, 1, random), pulse(1, 1, random), pulse(1, 1, random))));
        Reconstruction network = search(data, new Perturbations(null, Map.of("mutant", Set.of("a"))), Map.of());
        assertThat(likely(network)).containsExactly("a -> b");
        assertThat(edge(network, 0, 1).strength()).isCloseTo(0.75, within(0.1));
        assertThat(network.data().inputs()).containsExactly("present_a");
        assertThat(network.data().experiments().get(1).values()[0]).containsOnly(Double.NaN);
    }

    @Test
    void aSharedPerturbationIsNotTakenForAnEdge() {
        RandomGenerator random = Seeds.stream(2, 0);
        TimeCourses data = Courses.tracked(List.of(
                Courses.cell("1", TIMES, pulse(0.4, 0.9, random), pulse(0.4, 0.9, random)),
                Courses.cell("2", TIMES, pulse(0.4, 0.1, random), pulse(0.4, 0.4, random)),
                Courses.cell("3", TIMES, pulse(0.4, 0.4, random), pulse(0.4, 0.4, random))));
        var perturbed = new Perturbations(new Perturbations.Window(0, 8), Map.of());
        assertThat(expectedEdges(search(data, Perturbations.PLAIN, Map.of()))).isGreaterThan(0.5);
        assertThat(expectedEdges(search(data, perturbed, Map.of()))).isLessThan(0.5);
    }

    @Test
    void knownEdgesHoldAndAConstantGeneIsLeftOut() {
        TimeCourses data = Courses.noise(4, 2);
        data.experiments().forEach(series -> Arrays.fill(series.values()[3], 2));
        Reconstruction network = search(data, Perturbations.PLAIN, Map.of(new Edge(0, 1), true, new Edge(1, 2), false));
        assertThat(edge(network, 0, 1).probability()).isOne();
        assertThat(edge(network, 1, 2).probability()).isZero();
        assertThat(edge(network, 3, 0).probability()).isZero();
        assertThat(network.warnings()).anyMatch(warning -> warning.contains("of d never vary"));
    }

    @Test
    void scoresTiesTogetherAndLeavesOutKnownEdges() {
        double[] probabilities = {1, 0.9, 0.5, 0.5, 0.1};
        List<EdgeEstimate> edges = IntStream.range(0, 5)
                .mapToObj(i -> new EdgeEstimate(new Edge(i, 9), probabilities[i], 0, 1, 1, 1, i == 0))
                .toList();
        EdgeRanking score = EdgeRanking.of(edges, Set.of(new Edge(1, 9), new Edge(3, 9)));
        assertThat(score.aupr()).isCloseTo((1 + 2.0 / 3) / 2, within(1e-12));
        assertThat(score.auroc()).isEqualTo(3.5 / 4);
        assertThat(score.chance()).isEqualTo(0.5);
    }
}
