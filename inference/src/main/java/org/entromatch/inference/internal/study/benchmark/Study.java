package org.entromatch.inference.internal.study.benchmark;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.entromatch.common.Contender;
import org.entromatch.common.Correction;
import org.entromatch.common.InputException;
import org.entromatch.common.Method;
import org.entromatch.common.NumericalException;
import org.entromatch.common.Progress;
import org.entromatch.common.Sampler;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.TooExpensive;
import org.entromatch.common.internal.work.Work;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.datasets.internal.problem.ProblemDefinition;
import org.entromatch.datasets.internal.problem.TableProblem;
import org.entromatch.datasets.internal.synthetic.ExperimentSimulator;
import org.entromatch.forward.internal.dynamics.Prepared;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.stochastic.PathSimulator;
import org.entromatch.inference.internal.density.prior.Priors;
import org.entromatch.inference.internal.fit.Fitting;
import org.entromatch.inference.internal.fit.SearchResult;
import org.entromatch.inference.internal.likelihood.compiled.CompiledModel;
import org.entromatch.inference.internal.run.Run;
import org.entromatch.inference.internal.run.SearchSettings;
import org.entromatch.inference.internal.run.Settings;

/**
 * Simulates data from known values, fits them, and repeats. Fits start from the prior, never from the truth.
 *
 * @param problem its data are the design to copy, whose values only say what is missing
 * @param fromPrior whether each replicate draws its own truth from the prior, in place of the model's values
 * @param settings for every fit, apart from the method, the correction and the seed
 */
public record Study(
        ProblemDefinition problem, List<Contender> contenders, int replicates, boolean fromPrior, Settings settings) {
    public Study {
        if (settings.sampler() == Sampler.NONE) {
            throw new InputException(
                    "a benchmark judges intervals, and `sampler(none)` gives none. The quickest is laplace.");
        }
        if (problem.network().estimated().isEmpty()) {
            throw new InputException(
                    "the model has nothing to estimate. Give a parameter a prior, as in 'param k = 2 ~ lognormal(0, 1)'.");
        }
    }

    public List<String> names() {
        return problem.network().estimated().stream()
                .map(Network.Parameter::name)
                .toList();
    }

    /** All trials, by replicate and then contender. One replicate does not depend on how many there are. */
    public List<Trial> run(Work work) {
        return run(problem.network(), work.seeded(settings.seed()));
    }

    /** Stochastic, unless neither the problem nor a contender takes the model's noise into account. */
    private Method truth() {
        boolean noiseless = problem.usualMethod() == Method.ODE
                && contenders.stream().allMatch(each -> each.method() == Method.ODE);
        return noiseless ? Method.ODE : PathSimulator.BY_COST.method();
    }

    /** With data from another model that has the same parameters, which shows what a wrong likelihood does. */
    List<Trial> run(Network generating, Work work) {
        Prepared prepared = Prepared.of(generating, names());
        TaskRunner runner = work.runner();
        TimeCourses design = problem.data();
        var simulator = new ExperimentSimulator(prepared, settings.solver().withMethod(truth()));
        ExperimentSimulator.Source fixed = fromPrior ? null : simulator.source(prepared.values(), design, runner);
        Priors priors = Priors.of(problem.network().estimated());
        Map<Method, CompiledModel> compiled = new EnumMap<>(Method.class);
        contenders.forEach(each -> compiled.computeIfAbsent(
                each.method(),
                method -> new CompiledModel(
                        problem.network(), design, settings.solver().withMethod(method))));
        Runnable done = work.stage("replicates", 0, replicates);
        BiFunction<Integer, Work, Trial[]> task = (index, parts) -> {
            var own = new Work(work.part(index).seed(), runner, Progress.SILENT);
            double[] truth = fromPrior ? priors.constrain(priors.draw(own.random(0))) : prepared.values();
            Supplier<TimeCourses> simulate = () -> (fixed != null ? fixed : simulator.source(truth, design, runner))
                    .draw(own.part(1).seed(), runner);
            return replicate(index + 1, truth, own, simulate, compiled).toArray(Trial[]::new);
        };
        return work.in("replicates").each(replicates, Trial[].class, task, index -> done.run()).stream()
                .flatMap(Arrays::stream)
                .toList();
    }

    private List<Trial> replicate(
            int number,
            double[] truth,
            Work work,
            Supplier<TimeCourses> simulate,
            Map<Method, CompiledModel> compiled) {
        TimeCourses data;
        try {
            data = simulate.get();
        } catch (NumericalException failure) {
            return contenders.stream()
                    .map(each -> Trial.failed(
                            number, each, truth, 0, "the data could not be simulated: " + failure.getMessage()))
                    .toList();
        }
        // With and without correction the search is the same; it is made once, and counted in the time of both.
        Map<Method, Searched> searches = new EnumMap<>(Method.class);
        List<Trial> trials = new ArrayList<>();
        for (Contender contender : contenders) {
            long start = System.nanoTime();
            try {
                Fitting fitting = new Fitting(
                        new TableProblem(problem.model(), data),
                        settingsFor(contender, work.part(2).seed()),
                        work,
                        () -> Objects.requireNonNull(compiled.get(contender.method())));
                Searched earlier = searches.get(contender.method());
                if (earlier != null) {
                    fitting.after(earlier.found);
                } else if (!isChecked(contender)) {
                    searches.put(contender.method(), new Searched(fitting.search(), secondsSince(start)));
                }
                Run run = fitting.run().run();
                trials.add(Trial.of(
                        number, contender, truth, run, secondsSince(start) + (earlier != null ? earlier.seconds : 0)));
            } catch (NumericalException | TooExpensive failure) {
                trials.add(Trial.failed(
                        number, contender, truth, secondsSince(start), String.valueOf(failure.getMessage())));
            }
        }
        return trials;
    }

    private record Searched(SearchResult found, double seconds) {}

    private Settings settingsFor(Contender contender, long seed) {
        SearchSettings search = settings.search();
        return new Settings(
                settings.solver().withMethod(contender.method()),
                new SearchSettings(search.optimizer(), search.starts(), false, search.objective()),
                settings.sampler(),
                settings.schedule(),
                isChecked(contender) ? Correction.AUTO : Correction.OFF,
                seed);
    }

    private static boolean isChecked(Contender contender) {
        return contender == Contender.EM_CORRECTED || !contender.method().isGaussian();
    }

    private static double secondsSince(long start) {
        return Math.round((System.nanoTime() - start) / 1e6) / 1e3;
    }
}
