package org.entromatch.inference.internal.analysis.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Erf;
import org.entromatch.common.internal.Thinning;
import org.entromatch.common.internal.work.Work;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.forward.internal.dynamics.Dynamics;
import org.entromatch.inference.internal.likelihood.HiddenStates;
import org.entromatch.inference.internal.likelihood.RowFilter;
import org.entromatch.inference.internal.run.Run;
import org.entromatch.inference.internal.run.findings.Filtered;
import org.entromatch.inference.internal.run.findings.Innovation;

/**
 * The standardised innovations of the tracks that are checked, at the best point.
 *
 * @param values by track, row and observable; NaN where there is none
 * @param ofReplicate gives a task the function to those of a simulated track
 */
public record Innovations(
        List<Excerpt.Part> parts,
        List<double[][]> values,
        List<Filtered> filtered,
        Function<RandomGenerator, Function<Experiment, double[][]>> ofReplicate) {
    /** Simulated tracks go through the same filter as the data, so that need not be exact. */
    public static Innovations of(Run run, HiddenStates states) {
        List<Excerpt.Part> parts = Excerpt.of(run.data()).parts();
        var filter = states.newInnovations(Dynamics.PATIENT);
        return new Innovations(
                parts,
                parts.stream()
                        .map(part -> filter.apply(part.alone(), run.best()))
                        .toList(),
                List.of(),
                random -> {
                    var own = states.newInnovations(Dynamics.HASTY);
                    return cell -> own.apply(cell, run.best());
                });
    }

    /** The normal scores of an exact filter's ranks. Under the model those are independent, so replicates need no filter. */
    public static Innovations of(Run run, RowFilter filter, Work work) {
        List<Excerpt.Part> parts = Excerpt.of(run.data()).parts();
        List<List<RowFilter.FilteredRow>> rows = work.runner()
                .map(
                        parts.size(),
                        i -> filter.filter(
                                parts.get(i).alone(), run.best(), work.part(i).seed()));
        List<Filtered> table = new ArrayList<>();
        for (int part = 0; part < parts.size(); part++) {
            Experiment cell = parts.get(part).alone();
            for (int row = 0; row < cell.times().length; row++) {
                RowFilter.FilteredRow seen = rows.get(part).get(row);
                for (int i = 0; i < seen.ranks().length; i++) {
                    if (!Double.isNaN(cell.values()[i][row])) {
                        table.add(new Filtered(
                                cell.condition(),
                                cell.cell(),
                                run.data().observables().get(i),
                                cell.times()[row],
                                seen.ranks()[i],
                                seen.loglik(),
                                seen.effectiveParticles()));
                    }
                }
            }
        }
        return new Innovations(
                parts,
                rows.stream()
                        .map(track -> track.stream()
                                .map(row -> Arrays.stream(row.ranks())
                                        .map(rank -> Math.sqrt(2) * Erf.erfInv(2 * rank - 1))
                                        .toArray())
                                .toArray(double[][]::new))
                        .toList(),
                table,
                random -> cell -> IntStream.range(0, cell.times().length)
                        .mapToObj(row -> IntStream.range(0, cell.values().length)
                                .mapToDouble(i -> Double.isNaN(cell.values()[i][row])
                                                || cell.censoring(i, row).isLimit()
                                        ? Double.NaN
                                        : random.nextGaussian())
                                .toArray())
                        .toArray(double[][]::new));
    }

    /** Of so many tracks, evenly chosen. */
    Innovations thinned(int count) {
        return new Innovations(Thinning.evenly(parts, count), Thinning.evenly(values, count), filtered, ofReplicate);
    }

    public List<Innovation> table(List<String> observables) {
        List<Innovation> rows = new ArrayList<>();
        for (int part = 0; part < parts.size(); part++) {
            Experiment series = parts.get(part).alone();
            double[][] own = values.get(part);
            for (int i = 0; i < observables.size(); i++) {
                for (int row = 0; row < own.length; row++) {
                    if (!Double.isNaN(own[row][i])) {
                        rows.add(new Innovation(
                                series.condition(),
                                series.cell(),
                                observables.get(i),
                                series.times()[row],
                                own[row][i]));
                    }
                }
            }
        }
        return rows;
    }
}
