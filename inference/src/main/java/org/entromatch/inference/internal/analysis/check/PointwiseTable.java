package org.entromatch.inference.internal.analysis.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.entromatch.common.Design;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.Thinning;
import org.entromatch.common.internal.work.Work;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.inference.internal.analysis.draws.Draw;
import org.entromatch.inference.internal.likelihood.ExactLikelihood;
import org.entromatch.inference.internal.likelihood.Likelihood;
import org.entromatch.inference.internal.likelihood.compiled.CompiledModel;
import org.entromatch.inference.internal.run.Run;
import org.entromatch.inference.internal.run.findings.Samples;

/** The terms of the log-likelihood, at a thinned set of draws. */
public final class PointwiseTable {
    private static final int MAX_TERMS = 500;
    private static final int MAX_VALUES = 40_000;
    private static final int MIN_DRAWS = 100;
    private static final int MAX_DRAWS = 400;

    /** As {@link ExactLikelihood#cost} counts. */
    private static final double BUDGET = 1e9;

    private PointwiseTable() {}

    /** They include the draws of the predictions, so that the two can be used together. */
    public static List<Samples.Pointwise> of(
            Run run,
            CompiledModel model,
            Likelihood likelihood,
            List<Samples.Predicted> predictive,
            Work work,
            Consumer<String> notes) {
        if (likelihood.pointwise().isEmpty()) {
            return List.of();
        }
        if (run.data().isItemised()) {
            int terms = run.data().rows();
            Map<Integer, Integer> numbers = new LinkedHashMap<>();
            Arrays.stream(Thinning.evenly(terms, MAX_TERMS)).forEach(term -> numbers.put(term, term + 1));
            return table(Draw.thinned(run, MIN_DRAWS), likelihood, numbers, work);
        }
        TimeCourses data = run.data();
        List<Experiment> experiments = new ArrayList<>();
        Map<Integer, Integer> numbers = new LinkedHashMap<>();
        if (data.design() == Design.TRACKED) {
            for (Excerpt.Part cell : Thinning.evenly(Excerpt.whole(data), MAX_TERMS)) {
                numbers.put(experiments.size(), cell.number(0));
                experiments.add(cell.experiment());
            }
            if (experiments.size() < data.experiments().size()) {
                notes.accept("The pointwise log-likelihood holds " + experiments.size() + " of the "
                        + data.experiments().size() + " time courses.");
            }
        } else {
            int terms = 0;
            for (Excerpt.Part part : Excerpt.of(data).parts()) {
                int[] rows = withChangesOfInput(part, model.dynamics().model().network());
                for (int row : part.rows()) {
                    numbers.put(terms + Arrays.binarySearch(rows, row), part.number(row));
                }
                terms += rows.length;
                experiments.add(new Excerpt.Part(part.experiment(), part.offset(), rows).alone());
            }
        }
        int rows = experiments.stream().mapToInt(each -> each.times().length).sum();
        Likelihood thinned = rows == data.rows() ? likelihood : model.bind(data.with(experiments), TaskRunner.SERIAL);
        return table(
                draws(run, Math.max(MIN_DRAWS, Math.min(MAX_DRAWS, MAX_VALUES / rows)), predictive),
                thinned,
                numbers,
                work);
    }

    /** Under a likelihood that is tuned to the whole of the data, at as many draws as its cost allows. */
    public static List<Samples.Pointwise> ofExact(
            Run run, ExactLikelihood likelihood, List<Samples.Predicted> predictive, Work work) {
        TimeCourses data = run.data();
        Map<Integer, Integer> numbers = new LinkedHashMap<>();
        if (data.design() == Design.TRACKED) {
            List<Excerpt.Part> cells = Excerpt.whole(data);
            Arrays.stream(Thinning.evenly(cells.size(), MAX_TERMS))
                    .forEach(cell -> numbers.put(cell, cells.get(cell).number(0)));
        } else {
            Arrays.stream(Thinning.evenly(data.rows(), MAX_TERMS)).forEach(row -> numbers.put(row, row + 1));
        }
        int usual = Math.max(MIN_DRAWS, Math.min(MAX_DRAWS, MAX_VALUES / data.rows()));
        return table(
                draws(
                        run,
                        (int) Math.max(run.draws().chains().size(), Math.min(usual, BUDGET / likelihood.cost())),
                        predictive),
                likelihood,
                numbers,
                work);
    }

    /** The same numbers from each chain: those of the predictions first, and others up to the count. */
    private static List<Draw> draws(Run run, int count, List<Samples.Predicted> predictive) {
        List<Draw> even = Draw.thinned(run, count);
        int chains = even.get(even.size() - 1).chain();
        int each = even.size() / chains;
        List<Integer> numbers = Thinning.evenly(
                predictive.stream().map(Samples.Predicted::draw).distinct().toList(), each);
        List<Integer> others = even.stream()
                .limit(each)
                .map(Draw::number)
                .filter(number -> !numbers.contains(number))
                .toList();
        List<Integer> all = Stream.concat(
                        numbers.stream(),
                        each > numbers.size()
                                ? Thinning.evenly(others, each - numbers.size()).stream()
                                : Stream.empty())
                .sorted()
                .toList();
        return IntStream.rangeClosed(1, chains)
                .boxed()
                .flatMap(chain -> all.stream()
                        .map(number -> new Draw(
                                chain,
                                number,
                                run.draws().chains().get(chain - 1).draws().get(number - 1))))
                .toList();
    }

    /** Rows that set an input bear on later ones, and so stay. */
    private static int[] withChangesOfInput(Excerpt.Part part, Network network) {
        BitSet measuring = network.measuringInputs();
        IntStream changes = Arrays.stream(part.experiment().firstRows(measuring))
                .filter(row ->
                        row == 0 || network.followsRows() || part.experiment().changesInput(row, measuring));
        return IntStream.concat(Arrays.stream(part.rows()), changes)
                .sorted()
                .distinct()
                .toArray();
    }

    /** The numbers of the data's rows are given by the index of their terms. */
    private static List<Samples.Pointwise> table(
            List<Draw> draws, Likelihood likelihood, Map<Integer, Integer> numbers, Work work) {
        List<double[]> terms = work.runner().map(draws.size(), i -> likelihood
                .pointwise()
                .orElseThrow()
                .apply(draws.get(i).parameters()));
        List<Samples.Pointwise> table = new ArrayList<>();
        for (int i = 0; i < draws.size(); i++) {
            Draw draw = draws.get(i);
            double[] values = terms.get(i);
            numbers.forEach((term, row) -> table.add(
                    new Samples.Pointwise(draw.chain(), draw.number(), row, Thinning.shortened(values[term]))));
        }
        return table;
    }
}
