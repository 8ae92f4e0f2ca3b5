package org.entromatch.inference.internal.analysis.predict;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.forward.internal.dynamics.Protocol;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.observation.Observable;
import org.entromatch.inference.result.Forecast;
import org.jspecify.annotations.Nullable;

/**
 * What is to be predicted under one protocol.
 *
 * @param variables for each of its rows
 * @param cell the tracked cell whose data the prediction goes on from, if any
 */
record Question(String condition, Protocol protocol, List<List<Variable>> variables, @Nullable Experiment cell) {
    Question after(Experiment tracked) {
        return new Question(condition, protocol, variables, tracked);
    }

    /** Every observable and some states, at the rows that are wanted. */
    static Question of(String condition, Protocol protocol, Network network, int maxStates, IntPredicate wanted) {
        List<Variable> all = Stream.concat(
                        Variable.observables(network).stream(), Variable.states(network, maxStates).stream())
                .toList();
        return new Question(
                condition,
                protocol,
                IntStream.range(0, protocol.times().length)
                        .mapToObj(row -> wanted.test(row) ? all : List.<Variable>of())
                        .toList(),
                null);
    }

    /**
     * The curves that an experiment's items lie on, and some states, at other times. Each item may have an error of its
     * own, and between items the nearest one's stands in.
     */
    static Question of(Experiment experiment, double[] times, Network network, int maxStates) {
        Protocol own = experiment.protocol();
        double[][] ofPeriods = own.inputsOfPeriods(own.times());
        double[][] held = own.inputsOfPeriods(times);
        List<Experiment.Curve> curves = experiment.curves(
                network.observables().stream().map(Observable::name).toList());
        List<Variable> states = Variable.states(network, maxStates);
        List<double[]> inputs = new ArrayList<>();
        List<List<Variable>> variables = new ArrayList<>();
        for (int k = 0; k < times.length; k++) {
            for (Experiment.Curve curve : curves) {
                int item = nearest(own.times(), curve.rows(), times[k]);
                double[] row = held[k].clone();
                Arrays.setAll(
                        row,
                        i -> Double.compare(own.inputs()[item][i], ofPeriods[item][i]) == 0
                                ? row[i]
                                : own.inputs()[item][i]);
                inputs.add(row);
                variables.add(List.of(new Variable(
                        Forecast.OBSERVABLE,
                        new Observable(
                                curve.name(),
                                network.observables().get(curve.observable()).law()))));
            }
            inputs.add(held[k]);
            variables.add(states);
        }
        double[] rows = IntStream.range(0, inputs.size())
                .mapToDouble(row -> times[row / (curves.size() + 1)])
                .toArray();
        return new Question(
                experiment.condition(),
                new Protocol(rows, inputs.toArray(double[][]::new), own.periods()),
                variables,
                null);
    }

    private static int nearest(double[] times, int[] rows, double time) {
        return Arrays.stream(rows)
                .boxed()
                .min(Comparator.comparingDouble(row -> times[row] == time ? 0 : Math.abs(times[row] - time)))
                .orElseThrow();
    }
}
