package org.entromatch.datasets.internal.synthetic;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BinaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.entromatch.common.Design;
import org.entromatch.common.InputException;
import org.entromatch.common.Method;
import org.entromatch.common.internal.Seeds;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.Vectors;
import org.entromatch.datasets.internal.course.Series;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.forward.internal.dynamics.Prepared;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.network.Observable;
import org.entromatch.forward.internal.stochastic.Ensemble;
import org.entromatch.forward.internal.stochastic.PathSampler;
import org.entromatch.forward.internal.stochastic.PathSimulator;
import org.entromatch.forward.internal.stochastic.Scheme;

/** Makes data by stochastic simulation and measurement, in the design of other data. */
public final class Synthesizer {
    private static final int CELLS_PER_TASK = 64;
    private static final long MAX_ROWS = 50_000_000;

    private final Network network;
    private final PathSimulator simulator;

    /** With {@code sde} or {@code ssa}. */
    public Synthesizer(Prepared model, Method method) {
        network = model.network();
        if (network.observables().isEmpty()) {
            throw new InputException("the model observes nothing. Add a line such as 'observe y ~ normal(x, 0.1)'.");
        }
        simulator = PathSimulator.of(model, method, Scheme.SPLITTING, Measurements.readouts(network));
    }

    /** A design without values: so many tracked cells, or so many other cells at each time. */
    public static TimeCourses design(Network network, double[] times, int cells, boolean tracked) {
        if (cells < 1 || (long) cells * times.length > MAX_ROWS) {
            throw new InputException("--cells must be at least 1, and give at most " + MAX_ROWS + " rows");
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
        List<Series> series = IntStream.rangeClosed(1, tracked ? cells : 1)
                .mapToObj(
                        cell -> new Series(tracked ? Integer.toString(cell) : "", "", rows, values, inputs, List.of()))
                .toList();
        return new TimeCourses(
                tracked ? Design.TRACKED : Design.SNAPSHOT,
                network.observables().stream().map(Observable::name).toList(),
                network.inputs().stream().map(Network.Input::name).toList(),
                series);
    }

    /** Checks the step for these parameters, and so readies any number of data sets like the template. */
    public Source source(double[] parameters, TimeCourses template, TaskRunner runner) {
        // Conditions may differ in speed; the cells of one condition share the step of the longest.
        Map<String, Series> longest = new LinkedHashMap<>();
        BinaryOperator<Series> later =
                BinaryOperator.maxBy(Comparator.comparingDouble(series -> series.times()[series.times().length - 1]));
        template.series().forEach(series -> longest.merge(kind(series), series, later));
        int paths = template.design() == Design.TRACKED
                ? template.series().size()
                : template.series().stream()
                        .mapToInt(series -> series.times().length)
                        .max()
                        .orElse(1);
        Map<String, Ensemble> ensembles = new HashMap<>();
        longest.forEach((kind, series) -> ensembles.put(
                kind, simulator.ensemble(parameters, series.protocol(series.firstRows()), 10 * paths, runner)));
        return new Source(template, ensembles);
    }

    private static String kind(Series series) {
        return series.condition()
                + Arrays.stream(series.inputs())
                        .map(input ->
                                Math.getExponent(Arrays.stream(input).max().orElse(0)))
                        .toList();
    }

    /** Data sets with the template's cells, times, conditions, inputs and missing values. */
    public final class Source {
        private final TimeCourses template;
        private final Map<String, Ensemble> ensembles;

        private Source(TimeCourses template, Map<String, Ensemble> ensembles) {
            this.template = template;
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
            List<Series> series = runner.map(template.series().size(), i -> draw(i, Seeds.derive(seed, i), runner));
            return new TimeCourses(template.design(), template.observables(), template.inputs(), series);
        }

        /** One series, like the template's with this index. */
        public Series draw(int index, long seed, TaskRunner runner) {
            Series like = template.series().get(index);
            Ensemble ensemble = Objects.requireNonNull(ensembles.get(kind(like)));
            return switch (template.design()) {
                case TRACKED -> track(like, ensemble, seed);
                case SNAPSHOT -> snapshots(like, ensemble, seed, runner);
                case MOMENTS -> moments(like, ensemble, seed, runner);
            };
        }
    }

    private Series track(Series like, Ensemble ensemble, long seed) {
        RandomGenerator random = Seeds.stream(seed, 0);
        double[][] path = ensemble.under(like.protocol()).newSampler().draw(random);
        double[][] values = new double[like.values().length][path.length];
        for (int row = 0; row < path.length; row++) {
            measure(like, row, path[row], random, values, row);
        }
        return new Series(like.cell(), like.condition(), like.times(), values, like.inputs(), List.of());
    }

    private Series snapshots(Series like, Ensemble ensemble, long seed, TaskRunner runner) {
        double[][] values = new double[like.values().length][like.times().length];
        int[] firsts = like.firstRows();
        for (int time = 0; time < firsts.length; time++) {
            int from = firsts[time];
            int to = time + 1 < firsts.length ? firsts[time + 1] : like.times().length;
            cells(
                    ensemble.under(like.protocol(Arrays.copyOf(firsts, time + 1))),
                    to - from,
                    Seeds.derive(seed, time),
                    runner,
                    (cell, readouts, random) -> measure(like, from + cell, readouts, random, values, from + cell));
        }
        return new Series(like.cell(), like.condition(), like.times(), values, like.inputs(), List.of());
    }

    private Series moments(Series like, Ensemble ensemble, long seed, TaskRunner runner) {
        int k = like.values().length;
        double[][] means = new double[k][like.times().length];
        List<Series.Spread> spreads = new ArrayList<>();
        for (int each = 0; each < like.times().length; each++) {
            int row = each;
            Series.Spread given = like.spreads().get(row);
            int count = (int) Math.round(given.count());
            double[][] values = new double[k][count];
            cells(
                    ensemble.under(like.protocol(IntStream.rangeClosed(0, row).toArray())),
                    count,
                    Seeds.derive(seed, row),
                    runner,
                    (cell, readouts, random) -> measure(like, row, readouts, random, values, cell));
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
            spreads.add(new Series.Spread(count, covariance));
        }
        return new Series(like.cell(), like.condition(), like.times(), means, like.inputs(), spreads);
    }

    private interface CellVisitor {
        void visit(int cell, double[] readouts, RandomGenerator random);
    }

    /** Simulates cells up to the ensemble's last time, where each is looked at once. */
    private static void cells(Ensemble ensemble, int count, long seed, TaskRunner runner, CellVisitor visitor) {
        runner.map((count + CELLS_PER_TASK - 1) / CELLS_PER_TASK, task -> {
            PathSampler sampler = ensemble.newSampler();
            RandomGenerator random = Seeds.stream(seed, task);
            for (int cell = task * CELLS_PER_TASK; cell < Math.min(count, (task + 1) * CELLS_PER_TASK); cell++) {
                double[][] path = sampler.draw(random);
                visitor.visit(cell, path[path.length - 1], random);
            }
            return task;
        });
    }

    private void measure(
            Series like, int row, double[] readouts, RandomGenerator random, double[][] values, int column) {
        for (int i = 0; i < values.length; i++) {
            values[i][column] = Double.isNaN(like.values()[i][row])
                    ? Double.NaN
                    : Measurements.measure(network.observables(), i, readouts, random);
        }
    }
}
