package org.entromatch.datasets.internal.synthetic;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.entromatch.common.Design;
import org.entromatch.common.InputException;
import org.entromatch.common.Method;
import org.entromatch.common.Solver;
import org.entromatch.common.internal.Seeds;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.Thinning;
import org.entromatch.common.internal.Vectors;
import org.entromatch.datasets.internal.course.DetectionLimits;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.forward.internal.dynamics.Prepared;
import org.entromatch.forward.internal.dynamics.Protocol;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.observation.LawSampler;
import org.entromatch.forward.internal.observation.Observable;
import org.entromatch.forward.internal.stochastic.Ensemble;
import org.entromatch.forward.internal.stochastic.PathCost;
import org.entromatch.forward.internal.stochastic.PathSimulator;

/** Simulates experiments: paths of a model's process, measured through its observation models. Threads share it. */
public final class ExperimentSimulator {
    /** The step of snapshots is checked at no more times than these, since a cell does not stop at other cells' times. */
    private static final int CHECKED_TIMES = 50;

    private static final long MAX_ROWS = 50_000_000;

    private final List<Observable> observables;
    private final LawSampler laws;
    private final PathSimulator paths;

    /**
     * Measures these observables, whose formulas come from {@link Prepared#network}. The rest is as for a {@link
     * PathSimulator}.
     */
    public ExperimentSimulator(Prepared model, Solver solver, List<Observable> observables) {
        if (observables.isEmpty()) {
            throw new InputException("the model observes nothing. Add a line such as 'observe y ~ normal(x, 0.1)'.");
        }
        this.observables = observables;
        laws = new LawSampler(observables.stream().map(Observable::law).toList());
        paths = PathSimulator.of(model, solver, laws.readouts());
    }

    /** Measures the model's own observables. */
    public ExperimentSimulator(Prepared model, Solver solver) {
        this(model, solver, model.network().observables());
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

    public PathCost cost(double[] parameters, Protocol protocol) {
        return paths.cost(parameters, protocol);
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
                        kind, ensemble(parameters, checkedProtocol(template, longest), 10 * cells, runner)));
        return new Source(template, ensembles);
    }

    private Protocol checkedProtocol(TimeCourses template, Experiment longest) {
        int[] firsts = longest.firstRows();
        if (template.design() == Design.TRACKED) {
            return longest.protocol(firsts);
        }
        IntStream some = Arrays.stream(Thinning.evenly(firsts.length, CHECKED_TIMES));
        return longest.protocol(new SnapshotRows(longest, paths.model().network())
                .reaching(
                        IntStream.concat(some, IntStream.of(firsts.length - 1)).toArray()));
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

        /** At parameters nearby, for which the step is not checked again. */
        public Source at(double[] parameters) {
            Map<String, Ensemble> moved = new HashMap<>(ensembles);
            moved.replaceAll((kind, ensemble) -> ensemble.at(parameters));
            return new Source(template, moved);
        }

        /** How the paths move. */
        public Method method() {
            return Collections.max(
                    ensembles.values().stream().map(Ensemble::method).toList());
        }

        public TimeCourses draw(long seed, TaskRunner runner) {
            List<Experiment> likes = template.experiments();
            if (template.design() != Design.TRACKED) {
                return template.with(runner.map(likes.size(), i -> draw(i, Seeds.derive(seed, i), runner)));
            }
            // Neighbours that are treated alike share the lanes.
            List<Integer> firsts = new ArrayList<>();
            for (int i = 0; i < likes.size(); i++) {
                if (i == 0
                        || i - firsts.get(firsts.size() - 1) == Ensemble.AT_ONCE
                        || !areAlike(likes.get(i - 1), likes.get(i))) {
                    firsts.add(i);
                }
            }
            firsts.add(likes.size());
            return template.with(
                    runner.map(firsts.size() - 1, k -> tracks(firsts.get(k), firsts.get(k + 1), seed)).stream()
                            .flatMap(List::stream)
                            .toList());
        }

        /** One experiment, like the template's with this index. */
        public Experiment draw(int index, long seed, TaskRunner runner) {
            Experiment like = template.experiments().get(index);
            if (template.design() == Design.MOMENTS) {
                return moments(like, ensembleOf(like), seed, runner);
            }
            // Under the rate equations all cells are alike, so one path serves every time.
            return template.design() == Design.TRACKED || method() == Method.ODE
                    ? tracks(index, index + 1, seed).get(0)
                    : limits.record(like, snapshots(like, ensembleOf(like), seed, runner));
        }

        private Ensemble ensembleOf(Experiment like) {
            return Objects.requireNonNull(ensembles.get(kind(like)));
        }

        private List<Experiment> tracks(int first, int end, long seed) {
            Experiment typical = template.experiments().get(first);
            List<Experiment> drawn = new ArrayList<>();
            ensembleOf(typical).under(typical.protocol()).forEach(first, end, seed, (index, path) -> {
                Experiment like = template.experiments().get(index);
                RandomGenerator random = Seeds.stream(seed, index);
                double[][] values = new double[like.values().length][path.length];
                for (int row = 0; row < path.length; row++) {
                    measureLike(like, row, path[row], random, values, row);
                }
                drawn.add(limits.record(like, like.withValues(values, List.of())));
            });
            return drawn;
        }
    }

    private static boolean areAlike(Experiment a, Experiment b) {
        return a.condition().equals(b.condition())
                && Arrays.equals(a.times(), b.times())
                && Arrays.deepEquals(a.inputs(), b.inputs())
                && a.periods().equals(b.periods());
    }

    /** Cells go in groups of neighbouring times. A group stops only at its own times, and where something is done. */
    private Experiment snapshots(Experiment like, Ensemble ensemble, long seed, TaskRunner runner) {
        int cells = like.times().length;
        double[][] values = new double[like.values().length][cells];
        var rows = new SnapshotRows(like, paths.model().network());
        List<Integer> firsts = rows.groups(Ensemble.AT_ONCE);
        runner.map(firsts.size() - 1, group -> {
            int first = firsts.get(group);
            int end = firsts.get(group + 1);
            int[] stops =
                    rows.reaching(IntStream.range(first, end).map(rows::timeOf).toArray());
            RandomGenerator random = Seeds.stream(seed, group);
            ensemble.under(like.protocol(stops)).forEach(first, end, seed, (cell, path) -> {
                int found = Arrays.binarySearch(stops, cell);
                measureLike(like, cell, path[found < 0 ? -found - 2 : found], random, values, cell);
            });
            return group;
        });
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
            Ensemble cells =
                    ensemble.under(like.protocol(IntStream.rangeClosed(0, row).toArray()));
            long own = Seeds.derive(seed, row);
            runner.map((count + Ensemble.AT_ONCE - 1) / Ensemble.AT_ONCE, task -> {
                RandomGenerator random = Seeds.stream(own, task);
                cells.forEach(
                        task * Ensemble.AT_ONCE,
                        Math.min(count, (task + 1) * Ensemble.AT_ONCE),
                        own,
                        (cell, path) -> measureLike(like, row, path[row], random, values, cell));
                return task;
            });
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

    private void measureLike(
            Experiment like, int row, double[] readouts, RandomGenerator random, double[][] values, int column) {
        for (int i = 0; i < values.length; i++) {
            values[i][column] = Double.isNaN(like.values()[i][row]) ? Double.NaN : measure(i, readouts, random);
        }
    }
}
