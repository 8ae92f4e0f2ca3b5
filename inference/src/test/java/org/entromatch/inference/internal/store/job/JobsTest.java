package org.entromatch.inference.internal.store.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.entromatch.common.Contender;
import org.entromatch.common.Correction;
import org.entromatch.common.Design;
import org.entromatch.common.Method;
import org.entromatch.common.Objective;
import org.entromatch.common.Optimizer;
import org.entromatch.common.Progress;
import org.entromatch.common.Sampler;
import org.entromatch.common.Solver;
import org.entromatch.common.internal.Seeds;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.cluster.Cluster;
import org.entromatch.common.internal.files.OutputFolder;
import org.entromatch.common.internal.store.Journal;
import org.entromatch.common.internal.store.Packer;
import org.entromatch.common.internal.store.Store;
import org.entromatch.common.internal.work.Work;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.datasets.internal.petab.PetabProblem;
import org.entromatch.datasets.internal.problem.TableProblem;
import org.entromatch.datasets.internal.synthetic.ExperimentSimulator;
import org.entromatch.forward.Model;
import org.entromatch.forward.internal.dynamics.Prepared;
import org.entromatch.forward.internal.scan.GridAxis;
import org.entromatch.forward.internal.stochastic.PathSimulator;
import org.entromatch.inference.internal.run.Run;
import org.entromatch.inference.internal.run.SearchSettings;
import org.entromatch.inference.internal.run.Settings;
import org.entromatch.inference.internal.sample.mcmc.Schedule;
import org.entromatch.inference.internal.study.benchmark.Study;
import org.entromatch.network.internal.Edge;
import org.entromatch.network.internal.NetworkSearch;
import org.entromatch.network.internal.Perturbations;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every job gives the same bytes in one piece, from any beginning of its journal, and on workers that come and go. */
class JobsTest {
    private static final String SKEWED =
            """
            param k = 1 ~ lognormal(0, 1)
            param s = 1.2 ~ lognormal(0, 1)
            state x ~ normal(0, 0.3)
            d(x) = k*(1 - exp(x))*dt + s*dW(a)
            observe y ~ normal(x, 0.2)
            """;

    private static final String BURSTS =
            """
param k = 1 ~ lognormal(0, 1)
param b = 3 ~ lognormal(1, 1)
state M = 0
-> geometric(b) M; k
M -> ; M
observe y ~ normal(M, 0.5)
""";
    private static final String PAIR =
            """
            state u ~ normal(1, 0.3)
            state v ~ normal(0.5, 0.2)
            d(u) = (0.5 - u)*dt + 0.3*dW(a)
            d(v) = (1/(1 + (u/0.5)^4) - v)*dt + 0.05*dW(b)
            observe first ~ normal(u, 0.03)
            observe other ~ normal(v, 0.03)
            """;

    private static final double[] TIMES = {0.25, 0.5, 0.75, 1};

    private record Case<R>(String name, ResumableJob<R> job, Function<R, Object> essence) {
        byte[] result(Store store) {
            return Packer.pack(essence.apply(job.run(new Work(0, TaskRunner.SERIAL, Progress.SILENT, store))));
        }

        @Override
        public String toString() {
            return name;
        }
    }

    @TempDir
    Path folder;

    static Stream<Case<?>> cases() {
        Model model = Model.parse(SKEWED, "m.em").with("s", 1.1);
        Model bursts = Model.parse(BURSTS, "bursts.em");
        var study = new Study(
                new TableProblem(model, data(model, 20, false)),
                List.of(Contender.LNA, Contender.EM),
                4,
                true,
                settings(Method.EM, Sampler.LAPLACE));
        var scan =
                new ScanJob.Options(List.of(GridAxis.of("k", 0.5, 2, 5, false)), Solver.of(Method.EM), null, 2, 50, 1);
        var network = new NetworkSearch.Options(
                new Perturbations(new Perturbations.Window(0, 1), Map.of()), Map.of(new Edge(1, 0), false), null, 40);
        return Stream.of(
                fit("corrected moments", model, moments(model), settings(Method.EM, Sampler.NUTS)),
                fit("master equation", bursts, data(bursts, 30, false), settings(Method.EM, Sampler.AUTO)),
                fit("corrected moments by tempering", model, moments(model), settings(Method.EM, Sampler.SMC)),
                fit("particles", bursts, data(bursts, 1, true), settings(Method.PARTICLE, Sampler.AUTO)),
                new Case<>("benchmark", new BenchmarkJob(study), output -> output.trials().stream()
                        .map(trial -> List.of(trial.truth(), trial.estimates(), trial.ranks()))
                        .toList()),
                new Case<>("scan", new ScanJob(model, scan), diagram -> diagram),
                new Case<>(
                        "network",
                        new NetworkJob(data(Model.parse(PAIR, "pair.em"), 6, true), network, 1, Set.of(), List.of()),
                        found -> List.of(found.edges(), found.model())));
    }

    private static Case<Run> fit(String name, Model model, TimeCourses data, Settings settings) {
        return new Case<>(
                name,
                new FitJob(new TableProblem(model, data), settings, false, List.of(), Double.POSITIVE_INFINITY),
                run -> {
                    assertThat(run.outcome().check().applied()).isTrue();
                    return List.of(
                            run.draws(),
                            run.estimates(),
                            run.starts(),
                            run.outcome().check(),
                            run.outcome().details());
                });
    }

    private static Settings settings(Method method, Sampler sampler) {
        var search = new SearchSettings(Optimizer.LBFGS, 3, true, Objective.POSTERIOR);
        var schedule = new Schedule(
                2, Schedule.AUTOMATIC, sampler == Sampler.NUTS ? 1100 : sampler == Sampler.AUTO ? 400 : 100);
        return new Settings(Solver.of(method), search, sampler, schedule, Correction.ON, 1);
    }

    private static TimeCourses moments(Model model) {
        List<Experiment.Spread> spreads =
                Collections.nCopies(TIMES.length, new Experiment.Spread(300, new double[][] {{1}}));
        var experiment = new Experiment("", "", TIMES, new double[1][TIMES.length], new double[0][], spreads);
        return simulate(model, new TimeCourses(Design.MOMENTS, List.of("y"), List.of(), List.of(experiment)));
    }

    private static TimeCourses data(Model model, int cells, boolean tracked) {
        return simulate(model, ExperimentSimulator.design(model.network(), TIMES, cells, tracked));
    }

    private static TimeCourses simulate(Model model, TimeCourses design) {
        return new ExperimentSimulator(Prepared.of(model.network(), List.of()), PathSimulator.BY_COST)
                .source(new double[0], design, TaskRunner.SERIAL)
                .draw(5, TaskRunner.SERIAL);
    }

    @ParameterizedTest
    @MethodSource("cases")
    void resumesFromAnyBeginningOfItsJournal(Case<?> each) throws IOException {
        byte[] unbroken = each.result(Store.NONE);
        Path file = folder.resolve("state");
        // Every look at this clock takes a while, so that unfinished work is saved often.
        var clock = new AtomicLong();
        RandomGenerator random = Seeds.stream(3, 0);
        for (double kept : new double[] {0.9, 0.5, 0.2, 0.04, 0}) {
            try (Journal journal = Journal.open(file, () -> clock.addAndGet(90_000_000))) {
                assertThat(each.result(Store.of(journal))).isEqualTo(unbroken);
            }
            byte[] bytes = Files.readAllBytes(file);
            Files.write(file, Arrays.copyOf(bytes, (int) (bytes.length * kept * random.nextDouble(0.8, 1.1))));
        }
    }

    @ParameterizedTest
    @MethodSource("cases")
    void runsOnWorkersThatComeAndGo(Case<?> each) {
        Journal journal = Journal.inMemory();
        var cluster = new Unsteady();
        byte[] result = each.result(Store.of(journal, cluster, each.job::pack));
        assertThat(result).isEqualTo(each.result(Store.NONE));
        assertThat(cluster.tasks).isGreaterThan(3);
    }

    @Test
    void aPetabProblemTravelsAsItsFiles() throws IOException {
        Files.writeString(
                folder.resolve("m.xml"),
                """
                <sbml xmlns='http://www.sbml.org/sbml/level3/version2/core' level='3' version='2'><model id='m'>
                <listOfParameters><parameter id='k' value='1'/><parameter id='b' value='0'/></listOfParameters>
                </model></sbml>
                """);
        Map<String, String> tables = Map.of(
                "p.tsv", "parameterId|parameterScale|lowerBound|upperBound|nominalValue|estimate\nk|log10|0.01|100|2|1",
                "o.tsv", "observableId|observableFormula|noiseFormula\ny|k + b|0.1",
                "c.tsv", "conditionId\nc",
                "d.tsv", "observableId|simulationConditionId|time|measurement\ny|c|1|3\ny|c|2|3.1");
        tables.forEach((name, text) -> new OutputFolder(folder).write(name, text.replace('|', '\t')));
        Path yaml = Files.writeString(
                folder.resolve("problem.yaml"),
                """
                format_version: 1
                parameter_file: p.tsv
                problems:
                - {sbml_files: [m.xml], observable_files: [o.tsv], condition_files: [c.tsv], measurement_files: [d.tsv]}
                """);
        PetabProblem problem = PetabProblem.read(yaml, Map.of("b", 1.0));

        runsOnWorkersThatComeAndGo(new Case<>(
                "PEtab",
                new FitJob(problem, settings(Method.EM, Sampler.NUTS), false, List.of(), Double.POSITIVE_INFINITY),
                Run::draws));
    }

    @Test
    void aWorkerOfAnotherBuildRefuses() {
        List<Supplier<byte[]>> messages =
                List.of(() -> Packer.pack("0.0.1 on Java 8"), () -> Packer.pack(0, List.of()));
        assertThatThrownBy(() -> ResumableJob.newWorker().run(messages, new int[] {0}))
                .hasMessageContaining("the driver runs entromatch 0.0.1 on Java 8, and an executor");
    }

    /** Deals tasks to two workers in reverse order, asks for each twice, and now and then replaces a worker. */
    private static final class Unsteady implements Cluster {
        private final List<Supplier<byte[]>> messages = new ArrayList<>();
        private final Cluster.Worker[] workers = {ResumableJob.newWorker(), ResumableJob.newWorker()};
        private int tasks;

        @Override
        public void publish(byte[] message) {
            messages.add(() -> message);
        }

        @Override
        public void run(String name, int[] open, BiConsumer<int[], byte[]> replies) {
            for (int i = open.length - 1; i >= 0; i--) {
                int[] task = {open[i]};
                workers[0] = ++tasks % 7 == 0 ? ResumableJob.newWorker() : workers[0];
                Cluster.Worker worker = workers[tasks % 3 % 2];
                byte[] reply = worker.run(messages, task);
                // An empty reply would leave the work to the leader, and the result would not show it.
                assertThat(reply.length).as(name).isGreaterThan(Packer.pack(List.of()).length);
                assertThat(worker.run(messages, task)).isEqualTo(reply);
                replies.accept(task, reply);
            }
        }

        @Override
        public void release() {}
    }
}
