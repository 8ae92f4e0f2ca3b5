package org.entromatch.inference.internal.likelihood;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.entromatch.common.Design;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.forward.internal.dynamics.Protocol;

/**
 * An experiment as the likelihoods with a family's own density take it: the stops of one solve, and what is recorded at
 * each. A tracked cell stops at every row, and snapshots once for each time.
 *
 * @param rows by stop, the different rows
 * @param stops by row of the experiment, its stop
 * @param positions likewise its place among that stop's rows
 */
public record Observations(Protocol protocol, List<List<MeasuredRow>> rows, int[] stops, int[] positions) {
    public static Observations of(Experiment experiment, boolean tracked) {
        int count = experiment.times().length;
        int[] firsts = tracked ? IntStream.range(0, count).toArray() : experiment.firstRows();
        int[] stops = new int[count];
        int[] positions = new int[count];
        List<List<MeasuredRow>> rows = new ArrayList<>();
        for (int stop = 0; stop < firsts.length; stop++) {
            int end = stop + 1 < firsts.length ? firsts[stop + 1] : count;
            Arrays.fill(stops, firsts[stop], end, stop);
            rows.add(MeasuredRow.distinct(
                    experiment, IntStream.range(firsts[stop], end).toArray(), positions));
        }
        return new Observations(experiment.protocol(firsts), rows, stops, positions);
    }

    public static List<Observations> of(TimeCourses data) {
        return data.experiments().stream()
                .map(each -> of(each, data.design() == Design.TRACKED))
                .toList();
    }

    /** A tracked cell under its own protocol with glances added. */
    public static Observations of(Experiment cell, Protocol finer) {
        Observations own = of(cell.under(finer), true);
        return new Observations(finer, own.rows, own.stops, own.positions);
    }

    /** A tracked cell's row. */
    public MeasuredRow at(int stop) {
        return rows.get(stop).get(0);
    }

    /** Room for a log density of each different row. */
    public double[][] newTerms() {
        return rows.stream().map(each -> new double[each.size()]).toArray(double[][]::new);
    }

    /** From those to the pointwise terms: one for a tracked cell, and otherwise one for each row. */
    DoubleStream pointwise(double[][] terms, boolean tracked) {
        DoubleStream byRow = IntStream.range(0, stops.length).mapToDouble(row -> terms[stops[row]][positions[row]]);
        return tracked ? DoubleStream.of(byRow.sum()) : byRow;
    }

    /** The same for all experiments, in the order of the data or of its list of items. */
    public static double[] pointwise(TimeCourses data, List<Observations> experiments, List<double[][]> terms) {
        double[] all = IntStream.range(0, terms.size())
                .boxed()
                .flatMapToDouble(i -> experiments.get(i).pointwise(terms.get(i), data.design() == Design.TRACKED))
                .toArray();
        double[] listed = all.clone();
        List<Experiment.Item> items = data.experiments().stream()
                .flatMap(each -> each.items().stream())
                .toList();
        IntStream.range(0, items.size()).forEach(i -> listed[items.get(i).index()] = all[i]);
        return listed;
    }

    /** The log-likelihood behind the terms. */
    public double total(double[][] terms) {
        double total = 0;
        for (int stop = 0; stop < terms.length; stop++) {
            for (int i = 0; i < terms[stop].length; i++) {
                total += rows.get(stop).get(i).count() * terms[stop][i];
            }
        }
        return total;
    }

    /**
     * One row of a snapshot, after the stops at which the inputs changed.
     *
     * @param acting whether every stop acts on the cell
     */
    public Observations alone(int row, boolean acting) {
        int last = stops[row];
        double[][] inputs = protocol.inputs();
        int[] kept = IntStream.rangeClosed(0, last)
                .filter(stop -> stop == last
                        || (protocol.periods().isEmpty()
                                && (acting || stop == 0 || !Arrays.equals(inputs[stop], inputs[stop - 1]))))
                .toArray();
        MeasuredRow own = rows.get(last).get(positions[row]);
        return new Observations(
                new Protocol(
                        Arrays.stream(kept)
                                .mapToDouble(stop -> protocol.times()[stop])
                                .toArray(),
                        Arrays.stream(kept).mapToObj(stop -> inputs[stop]).toArray(double[][]::new),
                        protocol.periods()),
                Arrays.stream(kept)
                        .mapToObj(stop -> stop == last
                                ? List.of(new MeasuredRow(own.values(), own.censoring(), 1))
                                : List.<MeasuredRow>of())
                        .toList(),
                new int[] {kept.length - 1},
                new int[1]);
    }
}
