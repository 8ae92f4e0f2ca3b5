package org.entromatch.inference.internal.analysis.predict;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.entromatch.common.Method;
import org.entromatch.forward.internal.dynamics.Prepared;
import org.entromatch.forward.internal.dynamics.Protocol;
import org.entromatch.forward.internal.stochastic.Ensemble;
import org.entromatch.forward.internal.stochastic.PathSimulator;
import org.entromatch.forward.internal.stochastic.Scheme;
import org.entromatch.forward.internal.stochastic.Variates;
import org.entromatch.inference.internal.analysis.Forecast;
import org.entromatch.inference.internal.analysis.draws.Average;
import org.entromatch.inference.internal.work.Work;

/** Predicts by stochastic simulation: some paths at each draw, and an analysis of variance between and within draws. */
final class PathForecaster {
    private final List<Variable> variables;
    private final PathSimulator simulator;

    PathForecaster(Prepared model, Method method) {
        variables = Variable.of(model.network(), Integer.MAX_VALUE);
        simulator = PathSimulator.of(
                model,
                method,
                Scheme.SPLITTING,
                variables.stream()
                        .flatMap(variable -> Stream.of(
                                variable.law().signal(), variable.law().sd()))
                        .toList());
    }

    /** By time, then variable. A diffusion's step is checked at the best point. */
    List<Forecast> forecast(
            double[] best, List<double[]> draws, int perDraw, Protocol protocol, Work work, Consumer<String> warnings) {
        Ensemble ensemble = simulator.ensemble(best, protocol, draws.size() * perDraw, work.runner());
        ensemble.warnings().forEach(warnings);
        List<List<double[][]>> paths = Solved.atEach(
                draws.size(),
                i -> ensemble.at(draws.get(i)).paths(perDraw, work.part(i).seed(), work.runner()),
                work.runner(),
                warnings);
        RandomGenerator random = work.random(draws.size());
        List<Forecast> rows = new ArrayList<>();
        for (int time = 0; time < protocol.times().length; time++) {
            for (int v = 0; v < variables.size(); v++) {
                Variable variable = variables.get(v);
                var spread = new Spread(paths.size());
                double[] sample = new double[paths.size() * perDraw];
                double[] signals = new double[perDraw];
                for (int draw = 0; draw < paths.size(); draw++) {
                    for (int path = 0; path < perDraw; path++) {
                        double[] row = paths.get(draw).get(path)[time];
                        Average measured = measurement(variable, row[2 * v], row[2 * v + 1]);
                        signals[path] = measured.mean();
                        spread.errors()[draw] += measured.variance() / perDraw;
                        sample[draw * perDraw + path] =
                                Variates.draw(variable.law().family(), row[2 * v], row[2 * v + 1], random);
                    }
                    Average within = Average.of(signals);
                    spread.means()[draw] = within.mean();
                    spread.cells()[draw] = within.variance();
                }
                rows.add(spread.forecast(
                        "",
                        variable,
                        protocol.times()[time],
                        Average.of(spread.cells()).mean() / perDraw,
                        sample));
            }
        }
        return rows;
    }

    private static Average measurement(Variable variable, double signal, double sd) {
        return switch (variable.law().family()) {
            case EXACT, NORMAL -> new Average(signal, sd * sd);
            case LOGNORMAL -> Average.ofLognormal(signal, sd * sd);
            case POISSON -> new Average(Math.max(0, signal), Math.max(0, signal));
        };
    }
}
