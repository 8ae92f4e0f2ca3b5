package org.entromatch.inference.internal.analysis.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.entromatch.common.Design;
import org.entromatch.common.InputException;
import org.entromatch.common.Method;
import org.entromatch.common.Verdict;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.Thinning;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.inference.internal.likelihood.Likelihood;
import org.entromatch.inference.internal.likelihood.Likelihoods;
import org.entromatch.inference.internal.likelihood.compiled.CompiledModel;
import org.entromatch.inference.internal.run.Run;
import org.entromatch.inference.internal.run.findings.Analysis;
import org.entromatch.inference.internal.run.findings.Autocorrelation;
import org.entromatch.inference.internal.run.findings.GoodnessOfFit;
import org.entromatch.inference.internal.run.findings.Samples;
import org.entromatch.inference.internal.store.RunReader;
import org.entromatch.inference.internal.store.RunWriter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class AnalystTest {
    private static final String BIRTH_DEATH =
            """
            param k = 6 ~ lognormal(2, 1)
            param g = 0.5 ~ lognormal(0, 1)
            let level = k/g
            state x = 0
            -> x; k
            x -> ; g*x
            observe y = x
            """;
    private static final String BURSTS = BIRTH_DEATH.replace("-> x; k", "-> 6 x; k/6");

    /** Eight data sets would give two or more alarms once in 370 times, if each has a chance of 1 %. */
    @ParameterizedTest
    @EnumSource(Design.class)
    void isQuietOnTheTrueModel(Design design) {
        List<GoodnessOfFit> found = IntStream.rangeClosed(1, 8)
                .mapToObj(seed -> Fits.analysed(BIRTH_DEATH, Fits.simulate(BIRTH_DEATH, design, 25, 5, seed), seed)
                        .analysis()
                        .findings()
                        .agreement())
                .toList();

        assertThat(Collections.frequency(found, GoodnessOfFit.FITS)).isGreaterThanOrEqualTo(7);
    }

    @ParameterizedTest
    @EnumSource(Design.class)
    void warnsOfAModelThatLacksBursts(Design design) {
        Run run = Fits.analysed(BIRTH_DEATH, Fits.simulate(BURSTS, design, 40, 5, 1), 1);

        assertThat(run.analysis().findings().agreement()).isEqualTo(GoodnessOfFit.MISFIT);
        assertThat(run.analysis().findings().checks())
                .anyMatch(check -> check.failed() && check.aspect().equals("spread") && check.score() > 0);
        assertThat(run.outcome().warnings()).anyMatch(warning -> warning.startsWith("The model does not fit"));
        assertThat(run.outcome().verdict()).isEqualTo(Verdict.UNCHECKED);
    }

    @Test
    void seesMemoryInATrack() {
        String white = "param s = 1 ~ lognormal(0, 1)\nstate x = 0\nobserve y ~ normal(x, s)";
        Run run = Fits.analysed(
                white,
                Fits.simulate("state x = 0\nd(x) = -0.3*x*dt + dW(a)\nobserve y = x", Design.TRACKED, 1, 100, 1),
                1);

        assertThat(run.analysis().findings().checks())
                .anyMatch(check -> check.failed() && check.aspect().equals("autocorrelation"));
        Autocorrelation first = run.analysis().autocorrelations().get(0);
        assertThat(first.value()).isCloseTo(Math.exp(-0.3), within(0.2));
        assertThat(first.q95()).isCloseTo(1.645 / Math.sqrt(100), within(0.05));
    }

    @Test
    void doesNotBlameTheModelForItsApproximation() {
        String squared = "param c = 1 ~ normal(1, 3)\nstate x ~ normal(0, 1)\nobserve y ~ normal(c + x^2, 1.5)";
        TimeCourses data = Fits.simulate(squared, Design.SNAPSHOT, 200, 2, 1);

        assertThat(Fits.analysed(squared, data, Method.LNA, 1, TaskRunner.SERIAL)
                        .analysis()
                        .findings()
                        .agreement())
                .isEqualTo(GoodnessOfFit.INCONCLUSIVE);
        assertThat(Fits.analysed(squared, data, 1).analysis().findings().agreement())
                .isEqualTo(GoodnessOfFit.FITS);
    }

    @Test
    void keepsTheFitOfAModelTooStiffToSimulate() {
        String stiff = BIRTH_DEATH + "state z = 0\n-> z; 1e7\nz -> ; 1e5*z\nx -> ; 1e-9*z*x";
        Run run = Fits.analysed(stiff, Fits.simulate(BIRTH_DEATH, Design.SNAPSHOT, 25, 3, 1), 1);

        assertThat(run.analysis().findings().agreement()).isEqualTo(GoodnessOfFit.UNCHECKED);
        assertThat(run.analysis().findings().notes()).anyMatch(note -> note.contains("too stiff"));
        assertThat(run.analysis().fitted()).isNotEmpty();
    }

    @Test
    void storesThinnedRowsUnderTheirOwnNumbers() {
        TimeCourses data = Fits.simulate(BIRTH_DEATH, Design.SNAPSHOT, 300, 4, 1);
        Run run = Fits.analysed(BIRTH_DEATH, data, 1);
        Samples samples = run.analysis().samples();
        Likelihood whole =
                Likelihoods.of(run.model().network(), data, run.settings().solver(), TaskRunner.SERIAL);

        assertThat(samples.observed())
                .hasSize(500)
                .allMatch(row -> row.value() == data.experiments().get(0).values()[0][row.row() - 1]);
        // A draw has 100 paths, and so predicts 100 of the 125 rows at each time.
        assertThat(samples.predictive()).hasSize(4 * 100 * 40);
        for (Samples.Pointwise term : Thinning.evenly(samples.pointwise(), 7)) {
            double[] draw = run.draws().chains().get(term.chain() - 1).draws().get(term.draw() - 1);
            assertThat(term.loglik())
                    .isCloseTo(whole.pointwise().orElseThrow().apply(draw)[term.row() - 1], within(1e-4));
        }
    }

    @ParameterizedTest
    @EnumSource(Design.class)
    void isTheSameOnAnyThreadsAndAfterSaving(Design design, @TempDir Path folder) throws IOException {
        TimeCourses data = Fits.simulate(BIRTH_DEATH, design, 20, 3, 1);
        Run run = Fits.analysed(BIRTH_DEATH, data, 1);
        new RunWriter(folder, List.of(), false)
                .write(Fits.analysed(BIRTH_DEATH, data, Method.EM, 1, TaskRunner.threads(3)));
        Analysis read = RunReader.read(folder).analysis();

        assertThat(read.findings())
                .usingRecursiveComparison()
                .withComparatorForType(Comparator.naturalOrder(), Double.class)
                .isEqualTo(run.analysis().findings());
        assertThat(read.samples()).isEqualTo(run.analysis().samples());
        assertThat(read.comparisons()).hasSize(3).isEqualTo(run.analysis().comparisons());
        assertThat(read.smoothed()).isEqualTo(run.analysis().smoothed());
        assertThat(Files.readAllLines(folder.resolve("summary.csv")).get(3)).startsWith("level,");
        assertThat(read.findings().derived().get(0).mean())
                .isCloseTo(
                        run.draws().pooled().stream()
                                .mapToDouble(draw -> draw[0] / draw[1])
                                .average()
                                .orElseThrow(),
                        within(1e-9));

        Files.writeString(folder.resolve("analysis/comparisons.csv"), "condition,time\n");
        assertThatThrownBy(() -> RunReader.read(folder))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("comparisons.csv:1");
    }

    @Test
    void aFaultOfItsOwnIsNamedAndLosesNoDraws() {
        TimeCourses data = Fits.simulate(BIRTH_DEATH, Design.SNAPSHOT, 25, 3, 1);
        Run run = Fits.analysed(BIRTH_DEATH, data, 1);
        TaskRunner faulty = new TaskRunner() {
            @Override
            public <T> List<T> map(int count, IntFunction<T> task) {
                throw new IllegalStateException("a fault");
            }
        };
        var model =
                new CompiledModel(run.problem().network(), data, run.settings().solver());
        Run analysed = Analyst.analyse(run, model, Optional.empty(), faulty, true);
        assertThat(analysed.draws()).isEqualTo(run.draws());
        assertThat(analysed.analysis().findings().notes())
                .anyMatch(note -> note.contains("IllegalStateException: a fault"));
    }
}
