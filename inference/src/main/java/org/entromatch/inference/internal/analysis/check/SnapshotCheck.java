package org.entromatch.inference.internal.analysis.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.entromatch.common.Design;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.Quantiles;
import org.entromatch.common.internal.Thinning;
import org.entromatch.common.internal.work.Work;
import org.entromatch.datasets.internal.course.DetectionLimits;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.forward.internal.dynamics.Protocol;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.observation.Observable;
import org.entromatch.forward.internal.observation.WorkingScale;
import org.entromatch.inference.internal.analysis.draws.Average;
import org.entromatch.inference.internal.analysis.draws.Draw;
import org.entromatch.inference.internal.likelihood.GaussianPrediction;
import org.entromatch.inference.internal.likelihood.PopulationMoments;
import org.entromatch.inference.internal.likelihood.compiled.CompiledModel;
import org.entromatch.inference.internal.run.Run;
import org.entromatch.inference.internal.run.findings.Bin;
import org.entromatch.inference.internal.run.findings.Replicated;
import org.entromatch.inference.internal.run.findings.Samples;

/** Checks snapshots and moments: at each time, the mean, the spread and for whole samples the shape. */
public final class SnapshotCheck {
    private static final int DRAWS = 40;
    private static final int MAX_PATHS = 4000;
    private static final int MAX_CONDITIONS = 48;
    private static final int MAX_GROUPS = 600;
    private static final int MAX_HISTOGRAMS = 96;
    private static final int MIN_FOR_A_SHAPE = 20;

    /** The cells that are resampled for one replicate, over all groups. */
    private static final int RESAMPLED = 4000;

    /** Where cells differ in how they are measured, those of a draw take the inputs of so many of them at each time. */
    private static final int MEASURED_AS = 32;

    private final Run run;
    private final BitSet measuring;
    private final boolean takesDoses;
    private final CompiledModel model;

    private final List<Observable> observables;
    private final DetectionLimits limits;
    private final List<Draw> draws;
    private final List<GaussianPrediction[][]> predictions;
    private final Map<Integer, int[]> storedRows = new HashMap<>();
    private final List<Excerpt.Part> parts;
    private final double[][] signs = new double[Feature.REPLICATES][DRAWS];
    private final List<Feature> features = new ArrayList<>();
    private final List<Replicated> comparisons = new ArrayList<>();
    private final List<List<Bin>> histograms = new ArrayList<>();
    private final List<Samples.Predicted> predictive = new ArrayList<>();

    /** One observable in the rows of a series from {@code from} to before {@code to}, which share a time. */
    private record Group(int series, int time, int observable, int from, int to) {}

    private SnapshotCheck(Run run, CompiledModel model, PopulationMoments likelihood, Work work) {
        this.run = run;
        this.model = model;

        observables = model.dynamics().model().network().observables();
        limits = new DetectionLimits(run.data());
        measuring = run.data().design() == Design.SNAPSHOT
                ? model.dynamics().model().network().measuringInputs()
                : new BitSet();
        takesDoses = model.dynamics().model().network().inputs().stream()
                .anyMatch(input -> input.kind() == Network.Input.Kind.DOSE);
        draws = Draw.thinned(run, DRAWS);
        predictions = work.runner()
                .map(
                        run.outcome().likelihood().isGaussian() ? draws.size() : 0,
                        i -> likelihood.predictions(draws.get(i).parameters()));
        parts = Excerpt.whole(run.data());
        Excerpt.of(run.data()).parts().forEach(part -> storedRows.put(part.offset(), part.rows()));
        RandomGenerator random = work.random(0);
        for (double[] row : signs) {
            Arrays.setAll(row, i -> random.nextBoolean() ? 1 : -1);
        }
    }

    public static Checked of(
            Run run, CompiledModel model, PopulationMoments likelihood, Work work, Consumer<String> notes) {
        return new SnapshotCheck(run, model, likelihood, work.part(0)).check(work.part(1), notes);
    }

    private Checked check(Work work, Consumer<String> notes) {
        List<Protocol> protocols = run.data().experiments().stream()
                .map(each -> each.typicalProtocol(measuring))
                .toList();
        var replicator = new Replicator(model, run.best(), draws, protocols, work, notes);
        int[] conditions = Thinning.evenly(
                protocols.size(), Math.min(MAX_CONDITIONS, 4 * replicator.affordable() / Replicator.MIN_PATHS));
        int perDraw = Math.max(Replicator.MIN_PATHS, Math.min(MAX_PATHS, replicator.affordable() / conditions.length))
                / DRAWS;
        List<List<Group>> groups = Arrays.stream(conditions)
                .mapToObj(series -> groups(series, MAX_GROUPS / conditions.length, notes))
                .toList();
        int resampled = Math.max(
                30,
                Math.min(
                        200,
                        RESAMPLED
                                / Math.max(
                                        1, groups.stream().mapToInt(List::size).sum())));
        for (int c = 0; c < conditions.length; c++) {
            Experiment series = run.data().experiments().get(conditions[c]);
            Work part = work.part(c);
            int[] checked =
                    groups.get(c).stream().mapToInt(Group::time).distinct().toArray();
            List<List<double[][]>> cells = work.runner()
                    .map(
                            DRAWS,
                            i -> simulate(
                                    replicator, draws.get(i % draws.size()), series, checked, perDraw, part.random(i)));
            RandomGenerator random = part.random(DRAWS);
            groups.get(c)
                    .forEach(group ->
                            compare(group, Arrays.binarySearch(checked, group.time()), cells, resampled, random));
        }
        if (conditions.length < protocols.size()) {
            notes.accept("The check of the fit covers " + conditions.length + " of the " + protocols.size()
                    + " conditions.");
        }
        replicator.noteFailures(notes);
        predictive.sort(Comparator.comparingInt(Samples.Predicted::chain)
                .thenComparingInt(Samples.Predicted::draw)
                .thenComparingInt(Samples.Predicted::row));
        return new Checked(
                Judgement.of(features),
                comparisons,
                Thinning.evenly(histograms, MAX_HISTOGRAMS).stream()
                        .flatMap(List::stream)
                        .toList(),
                List.of(),
                predictive);
    }

    /** Each cell's measurements at some times alone, since thousands of paths at thousands of times would fill the heap. */
    private List<double[][]> simulate(
            Replicator replicator, Draw draw, Experiment series, int[] times, int count, RandomGenerator random) {
        // A dose would be given again with each copy of its row.
        int ways = series.firstRows(measuring).length < series.firstRows().length && !takesDoses ? MEASURED_AS : 1;
        int[][] picks = Stream.generate(() -> series.oneRowEach(
                        measuring, (from, to) -> measuring.isEmpty() ? from : from + random.nextInt(to - from)))
                .limit(ways)
                .toArray(int[][]::new);
        int[] rows = IntStream.range(0, ways * picks[0].length)
                .map(at -> picks[at % ways][at / ways])
                .toArray();
        int[] turn = {0};
        return replicator.cells(
                draw.parameters(),
                series.protocol(rows),
                count,
                path -> {
                    int way = turn[0]++ % ways;
                    return Arrays.stream(times)
                            .mapToObj(time -> path[time * ways + way])
                            .toArray(double[][]::new);
                },
                random);
    }

    private List<Group> groups(int index, int most, Consumer<String> notes) {
        Experiment series = run.data().experiments().get(index);
        int[] firsts = series.firstRows(measuring);
        int[] times = Thinning.evenly(firsts.length, most / observables.size());
        if (times.length < firsts.length) {
            notes.accept(
                    "The check of the fit covers " + times.length + " of a condition's " + firsts.length + " times.");
        }
        List<Group> groups = new ArrayList<>();
        for (int observable = 0; observable < observables.size(); observable++) {
            for (int time : times) {
                int end = time + 1 < firsts.length ? firsts[time + 1] : series.times().length;
                int length = run.data().design() == Design.MOMENTS ? 1 : end - firsts[time];
                for (int from = firsts[time]; from < end; from += length) {
                    groups.add(new Group(index, time, observable, from, from + length));
                }
            }
        }
        return groups;
    }

    /** The cells hold the group's time at this place. */
    private void compare(Group group, int at, List<List<double[][]>> cells, int resampled, RandomGenerator random) {
        Experiment series = run.data().experiments().get(group.series());
        int i = group.observable();
        double[] values = Arrays.stream(series.values()[i], group.from(), group.to())
                .filter(value -> !Double.isNaN(value))
                .map(value -> limits.clamp(i, value))
                .sorted()
                .toArray();
        double[][] batches = cells.stream()
                .map(batch -> batch.stream()
                        .mapToDouble(cell -> limits.clamp(i, cell[at][i]))
                        .filter(Double::isFinite)
                        .toArray())
                .toArray(double[][]::new);
        if (values.length == 0 || Arrays.stream(batches).anyMatch(batch -> batch.length < 2)) {
            return;
        }
        int[] stops = stops(group, series.firstRows());
        var pool = predictions.isEmpty()
                ? Pool.of(batches)
                : new Pool(
                        batches,
                        IntStream.range(0, DRAWS)
                                .mapToObj(draw -> approximation(group, stops, draw))
                                .toList());
        double[] observed = pool.statistics(values);
        Experiment.Spread spread =
                series.spreads().isEmpty() ? null : series.spreads().get(group.from());
        double count = spread == null ? values.length : spread.count();
        double variance = count < 2 ? Double.NaN : spread == null ? observed[Pool.VARIANCE] : spread.covariance()[i][i];
        double[][] replicated = pool.replicate(count, resampled, signs, random);

        String name = observables.get(i).name();
        double time = series.times()[group.from()];
        String place = "at t = " + Numbers.rounded(time, 5) + Feature.condition(series.condition());
        features.add(new Feature(
                name,
                "mean",
                "its mean " + place,
                observed[Pool.MEAN],
                replicated[Pool.MEAN],
                pool.approximated().mean()));
        // The cube root of a variance is nearly Gaussian, so that too little spread counts like too much.
        features.add(new Feature(
                name,
                "spread",
                "its spread " + place,
                Math.cbrt(variance),
                Arrays.stream(replicated[Pool.VARIANCE]).map(Math::cbrt).toArray(),
                Math.cbrt(pool.approximated().variance())));
        Quantiles mean = Quantiles.of(replicated[Pool.MEAN]);
        Quantiles sd = count < 2
                ? Quantiles.NONE
                : Quantiles.of(
                        Arrays.stream(replicated[Pool.VARIANCE]).map(Math::sqrt).toArray());
        Quantiles cell = Quantiles.of(pool.sorted());
        var row = new Replicated(
                series.condition(),
                name,
                time,
                count,
                observed[Pool.MEAN],
                mean.q5(),
                mean.q50(),
                mean.q95(),
                Math.sqrt(variance),
                sd.q5(),
                sd.q50(),
                sd.q95(),
                cell.q5(),
                cell.q50(),
                cell.q95());
        comparisons.add(row);
        if (values.length >= MIN_FOR_A_SHAPE) {
            histograms.add(SharedBins.of(row, values, pool.sorted()));
            compareShape(name, place, pool, observed, replicated);
        }
        store(group, spread == null ? batches : oneByDraw(replicated[Pool.MEAN]));
    }

    /** The places of some of a group's rows among the distinct rows, since they may differ in how they were measured. */
    private int[] stops(Group group, int[] firsts) {
        return Arrays.stream(Thinning.evenly(group.to() - group.from(), measuring.isEmpty() ? 1 : MAX_GROUPS))
                .map(row -> Arrays.binarySearch(firsts, group.from() + row))
                .map(found -> found < 0 ? -found - 2 : found)
                .toArray();
    }

    private void compareShape(String name, String place, Pool pool, double[] observed, double[][] replicated) {
        for (int level = 0; level < Pool.LEVELS.length; level++) {
            String share = "the share of cells up to " + Numbers.rounded(pool.threshold(level), 3) + " " + place;
            features.add(new Feature(
                    name, "shape", share, observed[Pool.SHARES + level], replicated[Pool.SHARES + level], Double.NaN));
        }
    }

    private static double[][] oneByDraw(double[] replicated) {
        return Arrays.stream(replicated, 0, DRAWS)
                .mapToObj(value -> new double[] {value})
                .toArray(double[][]::new);
    }

    /** Over the ways in which the group's cells are measured. */
    private Average approximation(Group group, int[] stops, int draw) {
        List<Average> own = Arrays.stream(stops)
                .mapToObj(stop -> approximation(group, predictions.get(draw % draws.size())[group.series()][stop]))
                .toList();
        double[] means = own.stream().mapToDouble(Average::mean).toArray();
        return new Average(
                StatUtils.mean(means),
                StatUtils.populationVariance(means)
                        + own.stream().mapToDouble(Average::variance).average().orElseThrow());
    }

    private Average approximation(Group group, GaussianPrediction prediction) {
        int i = group.observable();
        double variance = Math.max(0, prediction.covariance()[i][i]);
        WorkingScale scale = observables.get(i).scale();
        if (!run.data().experiments().get(group.series()).isCensored()) {
            return Average.ofGaussian(scale, prediction.mean()[i], variance);
        }
        return Average.of(Arrays.stream(Average.normalScores(200))
                .map(z -> limits.clamp(i, scale.invert(prediction.mean()[i] + Math.sqrt(variance) * z)))
                .toArray());
    }

    /** Gives each stored row a simulated cell of its own at each draw, as far as they go. */
    private void store(Group group, double[][] batches) {
        Excerpt.Part part = parts.get(group.series());
        int[] rows = Arrays.stream(storedRows.getOrDefault(part.offset(), new int[0]))
                .filter(row -> row >= group.from()
                        && row < group.to()
                        && !Double.isNaN(part.experiment().values()[group.observable()][row]))
                .limit(Arrays.stream(batches)
                        .mapToInt(batch -> batch.length)
                        .min()
                        .orElse(0))
                .toArray();
        for (int i = 0; !run.draws().isEmpty() && i < draws.size(); i++) {
            for (int cell = 0; cell < rows.length; cell++) {
                predictive.add(new Samples.Predicted(
                        draws.get(i).chain(),
                        draws.get(i).number(),
                        part.number(rows[cell]),
                        observables.get(group.observable()).name(),
                        Thinning.shortened(batches[i][cell])));
            }
        }
    }
}
