package org.entromatch.inference.internal.analysis.predict;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.forward.internal.closure.GaussianMaps;
import org.entromatch.forward.internal.compile.CompiledFunction;
import org.entromatch.forward.internal.dynamics.Dynamics;
import org.entromatch.forward.internal.dynamics.Onlooker;
import org.entromatch.forward.internal.observation.Law;
import org.entromatch.forward.internal.observation.WorkingScale;
import org.entromatch.inference.internal.analysis.draws.Average;
import org.entromatch.inference.internal.likelihood.FilteredCourse;
import org.entromatch.inference.result.Forecast;
import org.jspecify.annotations.Nullable;

/** Predicts by a Gaussian method: one solve at each draw, which makes a mixture of Gaussians. */
final class GaussianForecaster {
    private static final int MEAN = 0;
    private static final int VARIANCE = 1;
    private static final int ERROR = 2;
    private static final int EACH = 3;

    /** The mixture's quantiles come from so many evenly spread points of each Gaussian, and at least 500 in all. */
    private static final int POINTS = 12;

    private final Dynamics dynamics;
    private final Map<List<Law>, CompiledFunction> compiled = new HashMap<>();

    private final UnaryOperator<double[]> changed;
    private @Nullable FilteredCourse filter;

    /** The function gives the parameters from the start, or from a tracked cell's last measurement, on. */
    GaussianForecaster(Dynamics dynamics, UnaryOperator<double[]> changed) {
        this.dynamics = dynamics;
        this.changed = changed;
    }

    private synchronized FilteredCourse filter() {
        if (filter == null) {
            filter = new FilteredCourse(dynamics);
        }
        return filter;
    }

    /** By row, then variable. */
    List<Forecast> forecast(Question question, List<double[]> draws, TaskRunner runner, Consumer<String> warnings) {
        List<CompiledFunction> functions =
                question.variables().stream().map(this::moments).toList();
        Experiment cell = question.cell();
        List<double[][]> courses = Solved.atEach(
                draws.size(),
                i -> cell == null
                        ? new Onlooker(dynamics.newTrajectory(Dynamics.PATIENT))
                                .read(functions, changed.apply(draws.get(i)), question.protocol())
                        : filter().read(
                                        functions,
                                        cell,
                                        question.protocol(),
                                        draws.get(i),
                                        changed.apply(draws.get(i))),
                runner,
                warnings);
        double[] scores = Average.normalScores(courses.size() * Math.max(POINTS, 500 / courses.size()));
        List<Forecast> rows = new ArrayList<>();
        for (int row = 0; row < functions.size(); row++) {
            for (int v = 0; v < question.variables().get(row).size(); v++) {
                Variable variable = question.variables().get(row).get(v);
                WorkingScale scale = variable.observable().scale();
                var spread = new Spread(courses.size());
                double[] sample = new double[scores.length];
                for (int draw = 0; draw < courses.size(); draw++) {
                    double[] moments = courses.get(draw)[row];
                    double mean = moments[EACH * v + MEAN];
                    double variance = Math.max(0, moments[EACH * v + VARIANCE]);
                    double error = Math.max(0, moments[EACH * v + ERROR]);
                    if (moments[EACH * v + VARIANCE] < -1e-6 * (1e-3 + mean * mean)) {
                        warnings.accept(
                                "The method gave " + variable.observable().name()
                                        + " a negative variance, which is shown as zero. Compare with stochastic simulation.");
                    }
                    Average whole = Average.ofGaussian(scale, mean, variance + error);
                    spread.means()[draw] = whole.mean();
                    spread.cells()[draw] =
                            scale == WorkingScale.LOG ? whole.mean() * whole.mean() * Math.expm1(variance) : variance;
                    spread.errors()[draw] =
                            scale == WorkingScale.LOG ? Math.max(0, whole.variance() - spread.cells()[draw]) : error;
                    for (int i = draw; i < sample.length; i += courses.size()) {
                        sample[i] = scale.invert(mean + Math.sqrt(variance + error) * scores[i]);
                    }
                }
                rows.add(spread.forecast(
                        question.condition(), variable, question.protocol().times()[row], 0, sample));
            }
        }
        return rows;
    }

    /** For each variable on its working scale: the signal's mean and variance, and the error's variance. */
    private CompiledFunction moments(List<Variable> variables) {
        return compiled.computeIfAbsent(
                variables.stream().map(Variable::law).toList(),
                laws -> dynamics.compile(closure -> laws.stream()
                        .map(Law::onScale)
                        .flatMap(law -> Stream.concat(
                                GaussianMaps.of(closure, List.of(law.mean())).stream(),
                                Stream.of(closure.average(law.variance()))))
                        .toList()));
    }
}
