package org.entromatch.datasets.internal.synthetic;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.entromatch.common.Design;
import org.entromatch.common.InputException;
import org.entromatch.common.Method;
import org.entromatch.common.Scheme;
import org.entromatch.common.Solver;
import org.entromatch.common.internal.Limits;
import org.entromatch.common.internal.Seeds;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.Vectors;
import org.entromatch.datasets.internal.course.DetectionLimits;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.forward.internal.compile.CompiledFunction;
import org.entromatch.forward.internal.dynamics.Prepared;
import org.entromatch.forward.internal.dynamics.Protocol;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.observation.LawSampler;
import org.entromatch.forward.internal.observation.Observable;
import org.entromatch.forward.internal.stochastic.Ensemble;
import org.entromatch.forward.internal.stochastic.PathSimulator;
import org.entromatch.forward.internal.stochastic.SampleMoments;

/** Simulates experiments: paths of a model's process, measured through its observation models. Threads share it. */
public final class ExperimentSimulator {
    private static final int CELLS_PER_TASK = 64;
    private static final long MAX_ROWS = 50_000_000;

    private final List<Observable> observables;
    private final LawSampler laws;
    private final PathSimulator paths;
    private final CompiledFunction signals;

    /**
     * Measures these observables, whose formulas come from {@link Prepared#network}. The rest is as for a {@link
     * PathSimulator}.
     */
    public ExperimentSimulator(Prepared model, Solver solver, List<Observable> observables, long maxJumps) {
        if (observables.isEmpty()) {
            throw new InputException("the model observes nothing. Add a line such as 'observe y ~ normal(x, 0.1)'.");
        }
        this.observables = observables;
        laws = new LawSampler(observables.stream().map(Observable::law).toList());
        paths = new PathSimulator(model, solver, Scheme.SPLITTING, laws.readouts(), maxJumps);
        signals = paths.compile(Stream.concat(
                        observables.stream().map(Observable::signal),
                        observables.stream().map(Observable::errorVariance))
                .toList());
    }

    /** Measures the model's own observables. */
    public ExperimentSimulator(Prepared model, Solver solver) {
        this(model, solver, model.network().observables(), Limits.JUMPS);
    }

    /** A design without values: so many tracked cells, or so many other cells at each time. */
    public static TimeCourses design(Network network, double[] times, int cells, boolean tracked) {
        if (cells < 1 || (long) cells * times.length > MAX_ROWS) {
            throw new InputException("`cells()` must be at least 1, and give at most " + MAX_ROWS + " rows");
        }
        double[] rows = tracked
                ? times
                : Arrays.stream(times)
                        .flatMap(time -> DoubleStream.generate(() -> time).limit(cells))
                        .toArray();
        double[][] values = new double[network.observables().size()][rows.length];
        double[][] inputs = network.inputs().stream()
                .map(input ->
                        DoubleStream.generate(input::value).limit(rows.length).toArray())
                .toArray(double[][]::new);
        List<Experiment> experiments = IntStream.rangeClosed(1, tracked ? cells : 1)
                .mapToObj(cell ->
                        new Experiment(tracked ? Integer.toString(cell) : "", "", rows, values, inputs, List.of()))
                .toList();
        return new TimeCourses(
                tracked ? Design.TRACKED : Design.SNAPSHOT,
                network.observables().stream().map(Observable::name).toList(),
                network.inputs().stream().map(Network.Input::name).toList(),
                experiments,
                IntStream.range(0, inputs.length)
                        .filter(i -> network.inputs().get(i).kind() == Network.Input.Kind.LABEL)
                        .mapToObj(i ->
                                new TimeCourses.Labels(network.inputs().get(i).column(), i, List.of("1")))
                        .toList());
    }

    public Method method() {
        return paths.method();
    }

    /**
     * Cells under a protocol, as by {@link PathSimulator#ensemble}. The methods below measure the rows of their paths.
     */
    public Ensemble ensemble(double[] parameters, Protocol protocol, int count, TaskRunner runner) {
        return paths.ensemble(parameters, protocol, count, runner);
    }

    /** The arguments of an observable's family in a row of a path. */
    public double[] arguments(int observable, double[] row) {
        return laws.arguments(observable, row);
    }

    public double measure(int observable, double[] row, RandomGenerator random) {
        return laws.sample(observable, row, random);
    }

    /** A measurement of each observable. */
    public double[] measure(double[] row, RandomGenerator random) {
        double[] values = new double[observables.size()];
        Arrays.setAll(values, i -> measure(i, row, random));
        return values;
    }

    /** The moments of each observable's signal, and then of each one's error variance. */
    public SampleMoments signalMoments(Ensemble ensemble, int count, long seed, TaskRunner runner) {
        return ensemble.moments(signals, count, seed, true, runner);
    }

    /** Checks the step for these parameters, and so readies any number of data sets like the template. */
    public Source source(double[] parameters, TimeCourses template, TaskRunner runner) {
        int cells = template.design() == Design.TRACKED
                ? template.experiments().size()
                : template.experiments().stream()
                        .mapToInt(each -> each.times().length)
                        .max()
                        .orElse(1);
        // Conditions may differ in speed; the cells of one condition share the step of the longest.
        Map<String, Ensemble> ensembles = new HashMap<>();
        template.longest(ExperimentSimulator::kind)
                .forEach((kind, longest) -> ensembles.put(
                        kind, ensemble(parameters, longest.protocol(longest.firstRows()), 10 * cells, runner)));
        return new Source(template, ensembles);
    }

    private static String kind(Experiment experiment) {
        return experiment.condition()
                + Arrays.stream(experiment.inputs())
                        .map(input ->
                                Math.getExponent(Arrays.stream(input).max().orElse(0)))
                        .toList();
    }

    /** Data sets with the template's cells, times, conditions, inputs, missing values and detection limits. */
    public final class Source {
        private final TimeCourses template;
        private final DetectionLimits limits;
        private final Map<String, Ensemble> ensembles;

        private Source(TimeCourses template, Map<String, Ensemble> ensembles) {
            this.template = template;
            limits = new DetectionLimits(template);
            this.ensembles = ensembles;
        }

        public List<String> warnings() {
            return ensembles.values().stream()
                    .flatMap(ensemble -> ensemble.warnings().stream())
                    .distinct()
                    .sorted()
                    .toList();
        }

        /** The ensemble whose paths take the most steps. */
        public Ensemble costliest() {
            return Collections.max(ensembles.values(), Comparator.comparingDouble(Ensemble::steps));
        }

        public TimeCourses draw(long seed, TaskRunner runner) {
            return template.with(
                    runner.map(template.experiments().size(), i -> draw(i, Seeds.derive(seed, i), runner)));
        }

        /** One experiment, like the template's with this index. */
        public Experiment draw(int index, long seed, TaskRunner runner) {
            Experiment like = template.experiments().get(index);
            Ensemble ensemble = Objects.requireNonNull(ensembles.get(kind(like)));
            if (template.design() == Design.MOMENTS) {
                return moments(like, ensemble, seed, runner);
            }
            // Under the rate equations all cells are alike, so one path serves every time.
            return limits.record(
                    like,
                    template.design() == Design.TRACKED || method() == Method.ODE
                            ? track(like, ensemble, seed)
                            : snapshots(like, ensemble, seed, runner));
        }
    }

    private Experiment track(Experiment like, Ensemble ensemble, long seed) {
        RandomGenerator random = Seeds.stream(seed, 0);
        double[][] path = ensemble.under(like.protocol()).newSampler().apply(random);
        double[][] values = new double[like.values().length][path.length];
        for (int row = 0; row < path.length; row++) {
            measureLike(like, row, path[row], random, values, row);
        }
        return like.withValues(values, List.of());
    }

    private Experiment snapshots(Experiment like, Ensemble ensemble, long seed, TaskRunner runner) {
        double[][] values = new double[like.values().length][like.times().length];
        int[] firsts = like.firstRows();
        for (int time = 0; time < firsts.length; time++) {
            int from = firsts[time];
            int to = time + 1 < firsts.length ? firsts[time + 1] : like.times().length;
            // Periods set the inputs themselves, so earlier rows do not bear on this one.
            int[] rows = Arrays.copyOfRange(firsts, like.periods().isEmpty() ? 0 : time, time + 1);
            cells(
                    ensemble.under(like.protocol(rows)),
                    to - from,
                    Seeds.derive(seed, time),
                    runner,
                    (cell, readouts, random) -> measureLike(like, from + cell, readouts, random, values, from + cell));
        }
        return like.withValues(values, List.of());
    }

    private Experiment moments(Experiment like, Ensemble ensemble, long seed, TaskRunner runner) {
        int k = like.values().length;
        double[][] means = new double[k][like.times().length];
        List<Experiment.Spread> spreads = new ArrayList<>();
        for (int each = 0; each < like.times().length; each++) {
            int row = each;
            Experiment.Spread given = like.spreads().get(row);
            int count = (int) Math.round(given.count());
            double[][] values = new double[k][count];
            cells(
                    ensemble.under(like.protocol(IntStream.rangeClosed(0, row).toArray())),
                    count,
                    Seeds.derive(seed, row),
                    runner,
                    (cell, readouts, random) -> measureLike(like, row, readouts, random, values, cell));
            double[][] covariance = new double[k][k];
            for (int i = 0; i < k; i++) {
                means[i][row] = Arrays.stream(values[i]).sum() / count;
                for (int cell = 0; cell < count; cell++) {
                    values[i][cell] -= means[i][row];
                }
                for (int j = 0; j <= i; j++) {
                    covariance[i][j] = Double.isNaN(given.covariance()[i][j])
                            ? Double.NaN
                            : Vectors.dot(values[i], values[j]) / (count - 1);
                    covariance[j][i] = covariance[i][j];
                }
            }
            spreads.add(new Experiment.Spread(count, covariance));
        }
        return like.withValues(means, spreads);
    }

    private interface CellVisitor {
        void visit(int cell, double[] readouts, RandomGenerator random);
    }

    /** Simulates cells up to the ensemble's last time, where each is looked at once. */
    private static void cells(Ensemble ensemble, int count, long seed, TaskRunner runner, CellVisitor visitor) {
        runner.map((count + CELLS_PER_TASK - 1) / CELLS_PER_TASK, task -> {
            Function<RandomGenerator, double[][]> sampler = ensemble.newSampler();
            RandomGenerator random = Seeds.stream(seed, task);
            for (int cell = task * CELLS_PER_TASK; cell < Math.min(count, (task + 1) * CELLS_PER_TASK); cell++) {
                double[][] path = sampler.apply(random);
                visitor.visit(cell, path[path.length - 1], random);
            }
            return task;
        });
    }

    private void measureLike(
            Experiment like, int row, double[] readouts, RandomGenerator random, double[][] values, int column) {
        for (int i = 0; i < values.length; i++) {
            values[i][column] = Double.isNaN(like.values()[i][row]) ? Double.NaN : measure(i, readouts, random);
        }
    }
}
