package org.entromatch.datasets.internal.course;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntBinaryOperator;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.entromatch.forward.internal.dynamics.Protocol;
import org.entromatch.forward.internal.observation.Censoring;

/**
 * One cell's or condition's start, inputs, times and values: the rows that one forward solve explains, sorted by time.
 *
 * @param cell the tracked cell's label, or empty
 * @param condition the condition's label, or empty
 * @param values by observable, then row, as measured; NaN where missing. Moment data hold their means here.
 * @param inputs by input, then row, with the meaning that they have in a {@link Protocol}
 * @param spreads one for each row of moment data; otherwise empty
 * @param periods how the experiment starts and what is done in it; empty if the model and the inputs say all
 * @param items one for each row, where every measurement is listed on its own; otherwise empty
 * @param censoring by observable, then row, where some values are only limits; otherwise empty
 */
public record Experiment(
        String cell,
        String condition,
        double[] times,
        double[][] values,
        double[][] inputs,
        List<Spread> spreads,
        List<Protocol.Period> periods,
        List<Item> items,
        Censoring[][] censoring) {
    public static final Censoring[][] UNCENSORED = {};

    /**
     * The size and scatter of the sample behind a row of means.
     *
     * @param covariance by observable, with divisor {@code count - 1}; NaN where the file does not give it
     */
    public record Spread(double count, double[][] covariance) {}

    /**
     * A row that holds one measurement, whose inputs may serve its observable alone, as a scale or an error does.
     *
     * @param index its position in the list of all experiments' measurements
     * @param place where it was read
     * @param variant tells apart rows of one observable that do not lie on one curve
     */
    public record Item(int index, String place, int observable, String variant) {}

    /**
     * The items of one observable and variant, in order of time.
     *
     * @param name the observable's, with the variant in brackets where the experiment has several
     */
    public record Curve(String name, int observable, int[] rows) {}

    public Experiment(
            String cell, String condition, double[] times, double[][] values, double[][] inputs, List<Spread> spreads) {
        this(cell, condition, times, values, inputs, spreads, List.of(), List.of(), UNCENSORED);
    }

    /** The same experiment with another outcome. */
    public Experiment withValues(double[][] others, List<Spread> theirSpreads) {
        return new Experiment(cell, condition, times, others, inputs, theirSpreads, periods, items, UNCENSORED);
    }

    public Experiment withInputs(double[][] others) {
        return new Experiment(cell, condition, times, values, others, spreads, periods, items, censoring);
    }

    public Experiment censored(Censoring[][] limits) {
        boolean any = Arrays.stream(limits).flatMap(Arrays::stream).anyMatch(Censoring::isLimit);
        return new Experiment(
                cell, condition, times, values, inputs, spreads, periods, items, any ? limits : UNCENSORED);
    }

    public boolean isCensored() {
        return censoring.length > 0;
    }

    public Censoring censoring(int observable, int row) {
        return isCensored() ? censoring[observable][row] : Censoring.NONE;
    }

    public boolean isMeasured(int row) {
        return Arrays.stream(values).anyMatch(column -> !Double.isNaN(column[row]));
    }

    /** Whether a row counts for a reset, as all do but a dose that is no measurement. The doses are some inputs. */
    public boolean countsAsRow(int row, int[] doses) {
        return isMeasured(row) || Arrays.stream(doses).allMatch(dose -> inputs[dose][row] == 0);
    }

    /** By row, whether something holds for any row of its time. */
    public boolean[] atSomeRow(IntPredicate holds) {
        boolean[] result = new boolean[times.length];
        for (int from = 0, to = 1; from < times.length; to++) {
            if (to == times.length || times[to] > times[from]) {
                Arrays.fill(result, from, to, IntStream.range(from, to).anyMatch(holds));
                from = to;
            }
        }
        return result;
    }

    /** The last row with a measurement, or else the first row. */
    public int lastMeasured() {
        return IntStream.range(0, times.length).filter(this::isMeasured).max().orElse(0);
    }

    /** Some rows alone, of an experiment that a table gave. */
    public Experiment select(int[] rows) {
        UnaryOperator<double[]> pick =
                column -> Arrays.stream(rows).mapToDouble(row -> column[row]).toArray();
        return new Experiment(
                        cell,
                        condition,
                        pick.apply(times),
                        Arrays.stream(values).map(pick).toArray(double[][]::new),
                        Arrays.stream(inputs).map(pick).toArray(double[][]::new),
                        spreads.isEmpty()
                                ? spreads
                                : Arrays.stream(rows).mapToObj(spreads::get).toList())
                .censored(Arrays.stream(censoring)
                        .map(column ->
                                Arrays.stream(rows).mapToObj(row -> column[row]).toArray(Censoring[]::new))
                        .toArray(Censoring[][]::new));
    }

    /** The same cell under a protocol that has its rows and some glances, at which nothing is measured. */
    public Experiment under(Protocol finer) {
        int count = finer.times().length;
        double[][] spread = new double[values.length][count];
        var limits = new Censoring[values.length][count];
        for (int row = 0, own = 0; row < count; row++) {
            boolean isOwn = own < times.length && finer.times()[row] == times[own];
            for (int i = 0; i < values.length; i++) {
                spread[i][row] = isOwn ? values[i][own] : Double.NaN;
                limits[i][row] = isOwn ? censoring(i, own) : Censoring.NONE;
            }
            own += isOwn ? 1 : 0;
        }
        double[][] given = IntStream.range(0, inputs.length)
                .mapToObj(i ->
                        Arrays.stream(finer.inputs()).mapToDouble(row -> row[i]).toArray())
                .toArray(double[][]::new);
        return new Experiment(cell, condition, finer.times(), spread, given, List.of()).censored(limits);
    }

    public double lastTime() {
        return times[times.length - 1];
    }

    /**
     * The first row of each run of rows that see the same population: those of one time and the same inputs, or else
     * each item.
     */
    public int[] firstRows() {
        return firstRows(new BitSet());
    }

    /** The same, where some inputs only say how a cell is measured. */
    public int[] firstRows(BitSet measuring) {
        return IntStream.range(0, times.length)
                .filter(row ->
                        row == 0 || times[row] != times[row - 1] || !items.isEmpty() || changesInput(row, measuring))
                .toArray();
    }

    /** One row of each such run, chosen from its first and the first of the next. */
    public int[] oneRowEach(BitSet measuring, IntBinaryOperator choice) {
        int[] firsts = firstRows(measuring);
        return IntStream.range(0, firsts.length)
                .map(k -> choice.applyAsInt(firsts[k], k + 1 < firsts.length ? firsts[k + 1] : times.length))
                .toArray();
    }

    /** With the inputs of the middle cell of each run. */
    public Protocol typicalProtocol(BitSet measuring) {
        return protocol(oneRowEach(measuring, (from, to) -> (from + to - 1) / 2));
    }

    public boolean changesInput(int row, BitSet ignored) {
        for (int i = 0; i < inputs.length; i++) {
            if (row > 0 && inputs[i][row] != inputs[i][row - 1] && !ignored.get(i)) {
                return true;
            }
        }
        return false;
    }

    /** The times and inputs of all rows. */
    public Protocol protocol() {
        return protocol(IntStream.range(0, times.length).toArray());
    }

    public Protocol protocol(int[] rows) {
        double[] none = {};
        return new Protocol(
                Arrays.stream(rows).mapToDouble(row -> times[row]).toArray(),
                Arrays.stream(rows)
                        .mapToObj(row -> inputs.length == 0
                                ? none
                                : Arrays.stream(inputs)
                                        .mapToDouble(input -> input[row])
                                        .toArray())
                        .toArray(double[][]::new),
                periods);
    }

    public List<Curve> curves(List<String> observables) {
        Map<Integer, Map<String, List<Integer>>> grouped = IntStream.range(0, items.size())
                .boxed()
                .collect(Collectors.groupingBy(
                        row -> items.get(row).observable(),
                        LinkedHashMap::new,
                        Collectors.groupingBy(
                                row -> items.get(row).variant(), LinkedHashMap::new, Collectors.toList())));
        List<Curve> curves = new ArrayList<>();
        grouped.forEach((observable, variants) -> variants.forEach((variant, rows) -> curves.add(new Curve(
                observables.get(observable) + (variants.size() == 1 ? "" : "[" + variant + "]"),
                observable,
                rows.stream().mapToInt(row -> row).toArray()))));
        return curves;
    }
}
