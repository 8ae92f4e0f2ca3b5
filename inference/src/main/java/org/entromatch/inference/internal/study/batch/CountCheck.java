package org.entromatch.inference.internal.study.batch;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Gamma;
import org.apache.commons.math3.stat.StatUtils;
import org.entromatch.common.Design;
import org.entromatch.common.Method;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.observation.Observable;
import org.entromatch.inference.internal.fit.Fitting;
import org.entromatch.inference.internal.likelihood.Anchors;
import org.entromatch.inference.internal.likelihood.compiled.CompiledModel;
import org.entromatch.inference.internal.run.Run;

/** Pearson's test of one snapshot of counts against the master equation at the best point. It needs no simulation. */
final class CountCheck {
    /** Neighbouring counts are pooled until so many cells are expected. */
    private static final double MIN_EXPECTED = 5;

    private static final int MAX_COUNT = 20_000;

    private CountCheck() {}

    /** Empty for other data or another likelihood, and NaN if the counts fill too few bins to be tested. */
    static OptionalDouble pValue(Fitting.Fitted fitted, CompiledModel model) {
        Run run = fitted.run();
        TimeCourses data = run.data();
        Experiment cells = data.experiments().get(0);
        double[] values = Arrays.stream(cells.values()[0])
                .filter(value -> !Double.isNaN(value))
                .toArray();
        Network network = model.dynamics().model().network();
        Observable observable = network.observables().get(0);
        boolean areCounts = observable.family().isCount()
                || (observable.law().isExact()
                        && network.stateSymbols().contains(observable.signal())
                        && Arrays.stream(network.molecules()).allMatch(unit -> unit == 1));
        if (run.outcome().likelihood() != Method.FSP
                || data.design() != Design.SNAPSHOT
                || data.experiments().size() > 1
                || network.observables().size() > 1
                || !data.inputs().isEmpty()
                || data.isCensored()
                || cells.firstRows().length > 1
                || !areCounts
                || StatUtils.max(values) > MAX_COUNT) {
            return OptionalDouble.empty();
        }
        double[] counts = IntStream.rangeClosed(0, (int) StatUtils.max(values))
                .asDoubleStream()
                .toArray();
        double[] times = new double[counts.length];
        Arrays.fill(times, cells.times()[0]);
        double[] logs = model.exact(Method.FSP)
                .tune(
                        data.with(List.of(new Experiment(
                                "", cells.condition(), times, new double[][] {counts}, new double[0][], List.of()))),
                        new Anchors(List.of(run.best()), false, Anchors.PATIENT, 1),
                        TaskRunner.SERIAL)
                .terms(run.best());
        int[] seen = new int[counts.length];
        Arrays.stream(values).forEach(value -> seen[(int) Math.rint(value)]++);
        return OptionalDouble.of(pearson(
                seen,
                Arrays.stream(logs).map(log -> values.length * Math.exp(log)).toArray(),
                values.length,
                run.names().size()));
    }

    /** The last bin takes the whole upper tail. A prior spares some freedom, so the test is a little too eager. */
    static double pearson(int[] seen, double[] expected, int cells, int parameters) {
        double statistic = 0;
        int bins = 1;
        double observedLeft = cells;
        double expectedLeft = cells;
        double observed = 0;
        double wanted = 0;
        for (int count = 0; count < seen.length; count++) {
            observed += seen[count];
            wanted += expected[count];
            if (wanted >= MIN_EXPECTED && expectedLeft - wanted >= MIN_EXPECTED) {
                statistic += Math.pow(observed - wanted, 2) / wanted;
                bins++;
                observedLeft -= observed;
                expectedLeft -= wanted;
                observed = 0;
                wanted = 0;
            }
        }
        statistic += Math.pow(observedLeft - expectedLeft, 2) / expectedLeft;
        int freedom = bins - 1 - parameters;
        return freedom < 1 ? Double.NaN : Gamma.regularizedGammaQ(freedom / 2.0, statistic / 2);
    }
}
