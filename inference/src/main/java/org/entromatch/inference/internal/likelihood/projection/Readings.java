package org.entromatch.inference.internal.likelihood.projection;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IntSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.entromatch.common.internal.Lagrange;
import org.entromatch.forward.internal.dynamics.Protocol;
import org.entromatch.forward.internal.observation.WorkingScale;
import org.entromatch.inference.internal.likelihood.MeasuredRow;
import org.entromatch.inference.internal.likelihood.Observations;
import org.jspecify.annotations.Nullable;

/**
 * The data as the master equation scores them. Cells of one time that differ only in how they are measured share a stop.
 *
 * <p>A log density is smooth in a value that has a normal error, and in an input such as a sequencing depth. Where many cells
 * differ only in those, it is computed on a table and interpolated. The cells then come down to a weight for each node.
 */
final class Readings {
    /** At a fineness of one: the spacing of values in sds of their error, and that of inputs on a logarithmic scale. */
    private static final double OF_AN_ERROR = 0.7;

    private static final double OF_AN_INPUT = 0.25;
    private static final int MAX_DIMENSIONS = 2;
    private static final int MAX_NODES = 100_000;

    final List<Reading> all = new ArrayList<>();

    /** By experiment. */
    final List<Series> series = new ArrayList<>();

    private final Measuring measuring;
    private final int k;
    private final boolean byInputs;

    /** By observable and then by input that is read; null where there is no table. */
    private final List<@Nullable Scale> scales = new ArrayList<>();

    private final Map<List<Object>, Integer> known = new HashMap<>();
    private boolean interpolates;

    /** A row with the inputs that observables read, and with its time if they read that. */
    record Reading(MeasuredRow row, double[] inputs, double time) {}

    /** Some readings, and the weight of each one's log density. */
    record Weighted(int[] readings, double[] weights) {
        double total(double[] logs) {
            double total = 0;
            for (int r = 0; r < readings.length; r++) {
                total += weights[r] * logs[readings[r]];
            }
            return total;
        }
    }

    /**
     * The stops of one solve.
     *
     * @param firsts by stop, the first of the experiment's own stops that it stands for; and then their number
     * @param rows by those and by their rows, how each is read
     */
    record Series(Protocol protocol, int[] firsts, List<Weighted> stops, Weighted[][] rows) {
        /** Puts in the log density of each row of a stop, from those of the readings. */
        void fill(double[][] terms, int stop, double[] logs) {
            for (int own = firsts[stop]; own < firsts[stop + 1]; own++) {
                Weighted[] read = rows[own];
                Arrays.setAll(terms[own], row -> read[row].total(logs));
            }
        }
    }

    /** The nodes of one column, which span its values. */
    private record Scale(WorkingScale scale, double[] nodes) {
        static @Nullable Scale over(DoubleStream values, WorkingScale scale, double spacing) {
            DoubleSummaryStatistics range =
                    values.map(scale::apply).filter(Double::isFinite).summaryStatistics();
            double intervals = Math.max(2 * Lagrange.REACH - 1, Math.ceil((range.getMax() - range.getMin()) / spacing));
            return range.getMax() > range.getMin() && intervals < MAX_NODES
                    ? new Scale(
                            scale,
                            IntStream.rangeClosed(0, (int) intervals)
                                    .mapToDouble(
                                            i -> range.getMin() + (range.getMax() - range.getMin()) * i / intervals)
                                    .toArray())
                    : null;
        }

        int first(double value) {
            return Math.max(
                    0,
                    Math.min(
                            nodes.length - 2 * Lagrange.REACH,
                            Lagrange.interval(nodes, scale.apply(value)) + 1 - Lagrange.REACH));
        }
    }

    /** A row as its values and then its inputs, with the columns in which it can be interpolated. */
    private record Cell(MeasuredRow row, double[] columns, int[] smooth, double time, int stop, int position) {}

    /**
     * Without errors, as for tracks, there are no tables.
     *
     * @param byInputs whether readings with the same inputs share their work, so that rare values too are put on the table
     */
    Readings(
            Measuring measuring,
            List<Observations> experiments,
            List<int[]> firsts,
            double[] errors,
            double fineness,
            boolean byInputs) {
        this.measuring = measuring;
        this.byInputs = byInputs;
        k = measuring.observables.size();
        for (int o = 0; o < k; o++) {
            int column = o;
            scales.add(
                    o < errors.length && errors[o] > 0
                            ? Scale.over(
                                    experiments.stream()
                                            .flatMap(each -> each.rows().stream())
                                            .flatMap(List::stream)
                                            .mapToDouble(row -> row.values()[column]),
                                    measuring.observables.get(o).scale(),
                                    OF_AN_ERROR * fineness * errors[o])
                            : null);
        }
        BitSet own = measuring.equation.model().network().measuringInputs();
        for (int input : measuring.inputs) {
            scales.add(
                    errors.length > 0 && own.get(input)
                            ? Scale.over(
                                    experiments.stream()
                                            .flatMap(each -> Arrays.stream(
                                                    each.protocol().inputs()))
                                            .mapToDouble(row -> row[input]),
                                    WorkingScale.LOG,
                                    OF_AN_INPUT * fineness)
                            : null);
        }
        for (int i = 0; i < experiments.size(); i++) {
            series.add(series(experiments.get(i), firsts.get(i)));
        }
    }

    /** The first of each run of an experiment's stops that see the same population, and then their number. */
    static int[] firsts(Observations experiment, BitSet measuring, boolean tracked) {
        double[] times = experiment.protocol().times();
        double[][] inputs = experiment.protocol().inputs();
        return IntStream.rangeClosed(0, times.length)
                .filter(stop -> tracked
                        || stop == 0
                        || stop == times.length
                        || times[stop] != times[stop - 1]
                        || IntStream.range(0, inputs[stop].length)
                                .anyMatch(i -> !measuring.get(i) && inputs[stop][i] != inputs[stop - 1][i]))
                .toArray();
    }

    static Protocol protocol(Observations experiment, int[] firsts) {
        Protocol own = experiment.protocol();
        int[] stops = Arrays.copyOf(firsts, firsts.length - 1);
        return new Protocol(
                Arrays.stream(stops).mapToDouble(stop -> own.times()[stop]).toArray(),
                Arrays.stream(stops).mapToObj(stop -> own.inputs()[stop]).toArray(double[][]::new),
                own.periods());
    }

    boolean interpolates() {
        return interpolates;
    }

    private Series series(Observations experiment, int[] firsts) {
        Weighted[][] rows = experiment.rows().stream()
                .map(each -> new Weighted[each.size()])
                .toArray(Weighted[][]::new);
        List<Weighted> stops = new ArrayList<>();
        for (int stop = 0; stop + 1 < firsts.length; stop++) {
            Map<List<Object>, List<Cell>> alike = new LinkedHashMap<>();
            for (int own = firsts[stop]; own < firsts[stop + 1]; own++) {
                for (int position = 0; position < rows[own].length; position++) {
                    Cell cell = cell(experiment, own, position);
                    double[] rest = cell.columns.clone();
                    Arrays.stream(cell.smooth).forEach(column -> rest[column] = Double.POSITIVE_INFINITY);
                    alike.computeIfAbsent(key(cell, rest), key -> new ArrayList<>())
                            .add(cell);
                }
            }
            Map<Integer, Double> weights = new LinkedHashMap<>();
            boolean allTabled = byInputs && isWorthATable(onePerInputs(alike.values()));
            for (List<Cell> cells : alike.values()) {
                boolean tabled = byInputs ? allTabled : isWorthATable(cells);
                interpolates |= tabled;
                Map<Long, Integer> nodes = new HashMap<>();
                for (Cell cell : cells) {
                    Weighted read = cell.row.isEmpty()
                            ? new Weighted(new int[0], new double[0])
                            : tabled
                                    ? interpolated(cell, nodes)
                                    : new Weighted(new int[] {reading(cell, cell.columns)}, new double[] {1});
                    rows[cell.stop][cell.position] = read;
                    for (int r = 0; r < read.readings.length; r++) {
                        weights.merge(read.readings[r], cell.row.count() * read.weights[r], Double::sum);
                    }
                }
            }
            int[] readings = weights.keySet().stream()
                    .sorted((a, b) -> Arrays.compare(all.get(a).inputs, all.get(b).inputs))
                    .mapToInt(r -> r)
                    .toArray();
            stops.add(new Weighted(
                    readings,
                    Arrays.stream(readings)
                            .mapToDouble(r -> weights.getOrDefault(r, 0.0))
                            .toArray()));
        }
        return new Series(protocol(experiment, firsts), firsts, stops, rows);
    }

    private Cell cell(Observations experiment, int stop, int position) {
        MeasuredRow row = experiment.rows().get(stop).get(position);
        double[] columns = Arrays.copyOf(row.values(), scales.size());
        for (int i = 0; i < measuring.inputs.length; i++) {
            columns[k + i] = experiment.protocol().inputs()[stop][measuring.inputs[i]];
        }
        int[] smooth = IntStream.range(0, columns.length)
                .filter(column -> {
                    Scale scale = scales.get(column);
                    return scale != null
                            && Double.isFinite(scale.scale.apply(columns[column]))
                            && (column >= k || !row.censoring()[column].isLimit());
                })
                .limit(MAX_DIMENSIONS)
                .toArray();
        return new Cell(
                row,
                columns,
                smooth,
                measuring.readsTime ? experiment.protocol().times()[stop] : 0,
                stop,
                position);
    }

    private static List<Object> key(Cell cell, double[] columns) {
        return List.of(Arrays.stream(columns).boxed().toList(), Arrays.asList(cell.row.censoring()), cell.time);
    }

    /** Of those that can be interpolated in the most columns. */
    private List<Cell> onePerInputs(Collection<List<Cell>> groups) {
        int most = groups.stream()
                .mapToInt(cells -> cells.get(0).smooth.length)
                .max()
                .orElse(0);
        Set<List<Double>> seen = new HashSet<>();
        return groups.stream()
                .flatMap(List::stream)
                .filter(cell -> cell.smooth.length == most
                        && seen.add(Arrays.stream(cell.columns).skip(k).boxed().toList()))
                .toList();
    }

    private boolean isWorthATable(List<Cell> cells) {
        double nodes = 1;
        for (int column : cells.get(0).smooth) {
            Scale scale = Objects.requireNonNull(scales.get(column));
            IntSummaryStatistics firsts = cells.stream()
                    .mapToInt(cell -> scale.first(cell.columns[column]))
                    .summaryStatistics();
            nodes *= firsts.getMax() - firsts.getMin() + 2 * Lagrange.REACH;
        }
        return nodes < cells.size();
    }

    /** The map holds the reading at each node that cells like this one have needed. */
    private Weighted interpolated(Cell cell, Map<Long, Integer> nodes) {
        int width = 2 * Lagrange.REACH;
        List<Scale> own = Arrays.stream(cell.smooth)
                .mapToObj(column -> Objects.requireNonNull(scales.get(column)))
                .toList();
        int[] firsts = new int[own.size()];
        double[][] shares = new double[own.size()][];
        for (int d = 0; d < firsts.length; d++) {
            double value = cell.columns[cell.smooth[d]];
            firsts[d] = own.get(d).first(value);
            shares[d] = Lagrange.weights(
                    own.get(d).nodes, firsts[d], width, own.get(d).scale.apply(value), 0);
        }
        var read = new Weighted(
                new int[(int) Math.pow(width, firsts.length)], new double[(int) Math.pow(width, firsts.length)]);
        for (int r = 0; r < read.readings.length; r++) {
            int[] places = new int[firsts.length];
            long node = 0;
            read.weights[r] = 1;
            for (int d = 0, left = r; d < firsts.length; d++, left /= width) {
                places[d] = firsts[d] + left % width;
                node = node * (MAX_NODES + 1) + places[d];
                read.weights[r] *= shares[d][left % width];
            }
            read.readings[r] = nodes.computeIfAbsent(node, key -> {
                double[] columns = cell.columns.clone();
                IntStream.range(0, places.length)
                        .forEach(d -> columns[cell.smooth[d]] = own.get(d).scale.invert(own.get(d).nodes[places[d]]));
                return reading(cell, columns);
            });
        }
        return read;
    }

    private int reading(Cell cell, double[] columns) {
        return known.computeIfAbsent(key(cell, columns), key -> {
            all.add(new Reading(
                    new MeasuredRow(Arrays.copyOf(columns, k), cell.row.censoring(), 1),
                    Arrays.copyOfRange(columns, k, columns.length),
                    cell.time));
            return all.size() - 1;
        });
    }
}
