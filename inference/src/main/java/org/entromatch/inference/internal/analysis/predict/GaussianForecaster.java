package org.entromatch.inference.internal.analysis.predict;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.commons.math3.special.Erf;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.forward.internal.closure.Closure;
import org.entromatch.forward.internal.closure.GaussianMaps;
import org.entromatch.forward.internal.compile.CompiledFunction;
import org.entromatch.forward.internal.dynamics.Dynamics;
import org.entromatch.forward.internal.dynamics.Protocol;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.network.Observable;
import org.entromatch.inference.internal.analysis.Forecast;
import org.entromatch.inference.internal.analysis.draws.Average;

/** Predicts by a Gaussian method: one solve at each draw, which makes a mixture of Gaussians. */
public final class GaussianForecaster {
    private static final int MEAN = 0;
    private static final int VARIANCE = 1;
    private static final int ERROR = 2;
    private static final int EACH = 3;

    /** The mixture's quantiles come from so many evenly spread points of each Gaussian, and at least 500 in all. */
    private static final int POINTS = 12;

    private final Dynamics dynamics;
    private final List<Variable> variables;
    private final CompiledFunction moments;

    public GaussianForecaster(Dynamics dynamics, int maxStates) {
        this.dynamics = dynamics;
        variables = Variable.of(dynamics.model().network(), maxStates);
        moments = dynamics.compile(closure -> variables.stream()
                .map(Variable::law)
                .flatMap(law -> moments(closure, law).stream())
                .toList());
    }

    /** The signal's mean and variance, and the error's variance. */
    static List<Expr> moments(Closure closure, Observable law) {
        return Stream.concat(
                        GaussianMaps.of(closure, List.of(law.signal())).stream(),
                        Stream.of(closure.average(GaussianMaps.errorVariance(law))))
                .toList();
    }

    /** By time, then variable. */
    public List<Forecast> forecast(
            String condition, List<double[]> draws, Protocol protocol, TaskRunner runner, Consumer<String> warnings) {
        List<double[][]> courses = Solved.atEach(
                draws.size(),
                i -> dynamics.newTrajectory(Dynamics.PATIENT).read(moments, draws.get(i), protocol),
                runner,
                warnings);
        var mixture = new Mixture(courses, warnings);
        List<Forecast> rows = new ArrayList<>();
        for (int time = 0; time < protocol.times().length; time++) {
            for (int v = 0; v < variables.size(); v++) {
                rows.add(mixture.forecast(condition, variables.get(v), protocol.times()[time], time, v));
            }
        }
        return rows;
    }

    /** The {@link #moments} at each draw, in rows that hold those of one or more variables. */
    static final class Mixture {
        private final List<double[][]> courses;
        private final Consumer<String> warnings;
        private final double[] scores;

        Mixture(List<double[][]> courses, Consumer<String> warnings) {
            this.courses = courses;
            this.warnings = warnings;
            int count = courses.size() * Math.max(POINTS, 500 / courses.size());
            scores = new double[count];
            Arrays.setAll(scores, i -> Math.sqrt(2) * Erf.erfInv((2.0 * i + 1) / count - 1));
        }

        Forecast forecast(String condition, Variable variable, double time, int rowIndex, int v) {
            var spread = new Spread(courses.size());
            double[] sample = new double[scores.length];
            for (int draw = 0; draw < courses.size(); draw++) {
                double[] row = courses.get(draw)[rowIndex];
                double mean = row[EACH * v + MEAN];
                double variance = Math.max(0, row[EACH * v + VARIANCE]);
                double error = Math.max(0, row[EACH * v + ERROR]);
                if (variance == 0 && row[EACH * v + VARIANCE] < -1e-6 * (1e-3 + mean * mean)) {
                    warnings.accept("The method gave " + variable.law().name()
                            + " a negative variance, which is shown as zero. Compare with stochastic simulation.");
                }
                put(spread, draw, variable, mean, variance, error);
                for (int i = draw; i < sample.length; i += courses.size()) {
                    double value = mean + Math.sqrt(variance + error) * scores[i];
                    sample[i] = variable.isLognormal() ? Math.exp(value) : value;
                }
            }
            return spread.forecast(condition, variable, time, 0, sample);
        }
    }

    private static void put(Spread spread, int draw, Variable variable, double mean, double variance, double error) {
        Average whole = variable.isLognormal()
                ? Average.ofLognormal(mean, variance + error)
                : new Average(mean, variance + error);
        spread.means()[draw] = whole.mean();
        spread.cells()[draw] = variable.isLognormal() ? whole.mean() * whole.mean() * Math.expm1(variance) : variance;
        spread.errors()[draw] = variable.isLognormal() ? Math.max(0, whole.variance() - spread.cells()[draw]) : error;
    }
}
