package org.entromatch.inference.internal.validation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.entromatch.common.InputException;
import org.entromatch.common.Method;
import org.entromatch.common.NumericalException;
import org.entromatch.common.Sampler;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.store.Store;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.datasets.internal.synthetic.Synthesizer;
import org.entromatch.forward.Model;
import org.entromatch.forward.internal.dynamics.Prepared;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.stochastic.PathSimulator;
import org.entromatch.inference.internal.fit.Fitting;
import org.entromatch.inference.internal.fit.SearchResult;
import org.entromatch.inference.internal.prior.Priors;
import org.entromatch.inference.internal.run.Run;
import org.entromatch.inference.internal.run.SearchSettings;
import org.entromatch.inference.internal.run.Settings;
import org.entromatch.inference.internal.work.Progress;
import org.entromatch.inference.internal.work.Work;

/**
 * Simulates data from known values, fits them, and repeats. Fits start from the prior, never from the truth.
 *
 * @param design the cells, times and inputs to copy; its values only say what is missing
 * @param fromPrior whether each replicate draws its own truth from the prior, in place of the model's values
 * @param settings for every fit, apart from the method, the correction and the seed
 */
public record Study(
        Model model,
        TimeCourses design,
        List<Contender> contenders,
        int replicates,
        boolean fromPrior,
        Settings settings) {
    public Study {
        if (settings.sampler() == Sampler.NONE) {
            throw new InputException(
                    "a benchmark judges intervals, and --sampler none gives none. The quickest is laplace.");
        }
        if (model.network().estimated().isEmpty()) {
            throw new InputException(
                    "the model has nothing to estimate. Give a parameter a prior, as in 'param k = 2 ~ lognormal(0, 1)'.");
        }
    }

    public List<String> names() {
        return model.network().estimated().stream().map(Network.Parameter::name).toList();
    }

    /** All trials, by replicate and then contender. */
    public List<Trial> run(TaskRunner runner, Progress progress) {
        return run(model, runner, progress, Store.NONE);
    }

    /** Saves each replicate as it ends. One does not depend on how many there are. */
    public List<Trial> run(TaskRunner runner, Progress progress, Store store) {
        return run(model, runner, progress, store);
    }

    /** With data from another model that has the same parameters, which shows what a wrong likelihood does. */
    List<Trial> run(Model generating, TaskRunner runner, Progress progress, Store store) {
        Prepared prepared = Prepared.of(generating.network(), names());
        Synthesizer synthesizer = new Synthesizer(prepared, PathSimulator.truthFor(prepared.network()));
        Synthesizer.Source fixed = fromPrior ? null : synthesizer.source(prepared.values(), design, runner);
        Priors priors = Priors.of(model.network().estimated());
        Work work = new Work(settings.seed(), runner, progress);
        Runnable done = work.stage("replicates", 0, replicates);
        BiFunction<Integer, Store, Trial[]> task = (index, parts) -> {
            Work own = work.part(index);
            double[] truth = fromPrior ? priors.constrain(priors.draw(own.random(0))) : prepared.values();
            Supplier<TimeCourses> simulate = () -> (fixed != null ? fixed : synthesizer.source(truth, design, runner))
                    .draw(own.part(1).seed(), runner);
            return replicate(index + 1, truth, own, simulate).toArray(Trial[]::new);
        };
        return store.in("replicates").each(replicates, Trial[].class, runner, task, index -> done.run()).stream()
                .flatMap(Arrays::stream)
                .toList();
    }

    private List<Trial> replicate(int number, double[] truth, Work work, Supplier<TimeCourses> simulate) {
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
                        model, data, settingsFor(contender, work.part(2).seed()), work.runner(), Progress.SILENT);
                Searched earlier = searches.get(contender.method());
                SearchResult found = earlier != null ? earlier.found : fitting.locate();
                searches.putIfAbsent(contender.method(), new Searched(found, secondsSince(start)));
                Run run = fitting.run(found);
                trials.add(Trial.of(
                        number, contender, truth, run, secondsSince(start) + (earlier != null ? earlier.seconds : 0)));
            } catch (NumericalException failure) {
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
                contender.correction(),
                seed);
    }

    private static double secondsSince(long start) {
        return Math.round((System.nanoTime() - start) / 1e6) / 1e3;
    }
}
