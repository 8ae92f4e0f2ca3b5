package org.entromatch.inference.internal.analysis.predict;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import org.entromatch.common.Method;
import org.entromatch.common.NumericalException;
import org.entromatch.common.Solver;
import org.entromatch.common.internal.work.Work;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.datasets.internal.synthetic.ExperimentSimulator;
import org.entromatch.forward.internal.dynamics.Prepared;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.observation.LawSampler;
import org.entromatch.forward.internal.observation.Observable;
import org.entromatch.forward.internal.observation.ObservationModel;
import org.entromatch.forward.internal.stochastic.Ensemble;
import org.entromatch.forward.internal.stochastic.PathSimulator;
import org.entromatch.inference.internal.analysis.draws.Average;
import org.entromatch.inference.internal.density.Resampling;
import org.entromatch.inference.internal.likelihood.ConditionedPaths;
import org.entromatch.inference.internal.likelihood.RowDensity;
import org.entromatch.inference.result.Forecast;

/** Predicts by stochastic simulation: some paths at each draw, and an analysis of variance between and within draws. */
final class PathForecaster {
    private PathForecaster() {}

    /** By row, then variable. A diffusion's step is checked at the best point. */
    static List<Forecast> forecast(
            Question question,
            Prepared model,
            Solver solver,
            double[] best,
            List<double[]> draws,
            int perDraw,
            Work work,
            Consumer<String> warnings,
            Consumer<Method> methods) {
        Ensemble ensemble = new ExperimentSimulator(model, solver, read(question))
                .ensemble(best, question.protocol(), draws.size() * perDraw, work.runner());
        ensemble.warnings().forEach(warnings);
        methods.accept(ensemble.method());
        return summary(
                question,
                Solved.atEach(
                        draws.size(),
                        i -> ensemble.steppedFor(draws.get(i))
                                .paths(perDraw, work.part(i).seed(), work.runner()),
                        work.runner(),
                        warnings),
                work.random(draws.size()));
    }

    /**
     * The same for a figure, of the paths that do not explode, as the data did not. One that does, such as prey without
     * predators, would take longer than the fit and leave nothing else to see.
     */
    static List<Forecast> unexploded(
            Question question,
            Prepared model,
            double[] best,
            List<double[]> draws,
            int perDraw,
            Work work,
            Consumer<String> notes) {
        var simulator = new ExperimentSimulator(model, PathSimulator.BY_COST, read(question));
        double jumps = model.network().reactions().isEmpty()
                ? 0
                : simulator.cost(best, question.protocol()).jumps();
        Ensemble ensemble = simulator
                .ensemble(best, question.protocol(), draws.size() * perDraw, work.runner())
                .limitedTo(10 * jumps + 10_000);
        ensemble.warnings().forEach(notes);
        var exploded = new AtomicInteger();
        List<List<double[][]>> paths = Solved.atEach(
                draws.size(),
                i -> survivors(ensemble.steppedFor(draws.get(i)), perDraw, work.part(i), exploded),
                work.runner(),
                notes);
        if (exploded.get() > 0.02 * draws.size() * perDraw) {
            notes.accept("The fitted curves leave out the "
                    + Math.round(100.0 * exploded.get() / (exploded.get() + paths.size() * perDraw))
                    + " % of simulated paths that blew up.");
        }
        return summary(question, paths, work.random(draws.size()));
    }

    private static List<double[][]> survivors(Ensemble ensemble, int count, Work work, AtomicInteger exploded) {
        List<double[][]> paths = new ArrayList<>();
        for (int tried = 0; paths.size() < count; ) {
            int end = tried + count - paths.size();
            Optional<NumericalException> loss = ensemble.forEachSurvivor(
                    tried,
                    end,
                    work.seed(),
                    (index, path) ->
                            paths.add(Arrays.stream(path).map(double[]::clone).toArray(double[][]::new)));
            exploded.addAndGet(count - paths.size());
            tried = end;
            if (tried >= 2 * count && loss.isPresent()) {
                throw loss.get();
            }
        }
        return paths;
    }

    /** Whether the paths of some question would take too long to be drawn unasked. */
    static boolean isTooStiff(List<Question> questions, Prepared model, double[] best) {
        var simulator = new ExperimentSimulator(model, PathSimulator.BY_COST, read(questions.get(0)));
        try {
            return questions.stream()
                    .anyMatch(question ->
                            simulator.cost(best, question.protocol()).isTooStiff());
        } catch (NumericalException unknown) {
            // The rate equations blow up, which paths need not.
            return false;
        }
    }

    /** What the paths of a question must show. */
    static List<Expr> readouts(Question question) {
        return RowDensity.arguments(read(question));
    }

    /**
     * For a tracked cell, from paths given its data.
     *
     * @param changed gives the parameters from its last measurement on
     */
    static List<Forecast> forecast(
            Question question,
            ConditionedPaths given,
            List<double[]> draws,
            UnaryOperator<double[]> changed,
            int perDraw,
            Work work,
            Consumer<String> warnings) {
        Experiment cell = Objects.requireNonNull(question.cell());
        return summary(
                question,
                Solved.atEach(
                        draws.size(),
                        i -> {
                            ConditionedPaths.Weighted paths = given.draw(
                                    cell,
                                    question.protocol(),
                                    draws.get(i),
                                    changed.apply(draws.get(i)),
                                    work.part(i).seed());
                            return Arrays.stream(Resampling.systematic(paths.weights(), perDraw, work.random(i)))
                                    .mapToObj(path -> paths.values()[path])
                                    .toList();
                        },
                        work.runner(),
                        warnings),
                work.random(draws.size()));
    }

    private static List<Observable> read(Question question) {
        return question.variables().stream()
                .distinct()
                .flatMap(List::stream)
                .map(Variable::observable)
                .distinct()
                .toList();
    }

    /** From equally many paths at each draw. */
    private static List<Forecast> summary(Question question, List<List<double[][]>> paths, RandomGenerator random) {
        List<Observable> read = read(question);
        var laws = new LawSampler(read.stream().map(Observable::law).toList());
        int perDraw = paths.get(0).size();
        List<Forecast> rows = new ArrayList<>();
        for (int row = 0; row < question.variables().size(); row++) {
            for (Variable variable : question.variables().get(row)) {
                int index = read.indexOf(variable.observable());
                ObservationModel family = variable.law().family();
                var spread = new Spread(paths.size());
                double[] sample = new double[paths.size() * perDraw];
                double[] signals = new double[perDraw];
                for (int draw = 0; draw < paths.size(); draw++) {
                    for (int path = 0; path < perDraw; path++) {
                        double[] arguments =
                                laws.arguments(index, paths.get(draw).get(path)[row]);
                        signals[path] = family.mean(arguments);
                        spread.errors()[draw] += family.variance(arguments) / perDraw;
                        sample[draw * perDraw + path] = family.sample(arguments, random);
                    }
                    Average within = Average.of(signals);
                    spread.means()[draw] = within.mean();
                    spread.cells()[draw] = within.variance();
                }
                rows.add(spread.forecast(
                        question.condition(),
                        variable,
                        question.protocol().times()[row],
                        Average.of(spread.cells()).mean() / perDraw,
                        sample));
            }
        }
        return rows;
    }
}
