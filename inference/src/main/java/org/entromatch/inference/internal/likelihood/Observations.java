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
    public DoubleStream pointwise(double[][] terms, boolean tracked) {
        DoubleStream byRow = IntStream.range(0, stops.length).mapToDouble(row -> terms[stops[row]][positions[row]]);
        return tracked ? DoubleStream.of(byRow.sum()) : byRow;
    }
}
