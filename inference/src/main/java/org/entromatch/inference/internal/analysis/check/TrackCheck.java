package org.entromatch.inference.internal.analysis.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import org.entromatch.common.internal.Quantiles;
import org.entromatch.common.internal.Thinning;
import org.entromatch.common.internal.work.Work;
import org.entromatch.datasets.internal.course.DetectionLimits;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.forward.internal.observation.Observable;
import org.entromatch.inference.internal.analysis.draws.Average;
import org.entromatch.inference.internal.analysis.draws.Draw;
import org.entromatch.inference.internal.likelihood.compiled.CompiledModel;
import org.entromatch.inference.internal.run.Run;
import org.entromatch.inference.internal.run.findings.Autocorrelation;
import org.entromatch.inference.internal.run.findings.Replicated;
import org.entromatch.inference.internal.run.findings.Samples;

/**
 * Checks tracked cells by their {@link Innovations}, against those of simulated tracks.
 */
public final class TrackCheck {
    private static final int FILTERED_ROWS = 40_000;
    private static final int MIN_DRAWS = 40;
    private static final int MAX_DRAWS = 400;

    /** Fewer simulated tracks than this could not show a chance of 1 %. */
    private static final int MIN_TRACKS = 300;

    private static final int MAX_STORED = 20_000;

    /** ArviZ's Pareto smoothing needs 25 draws, and sharing these equally among the chains loses a few. */
    private static final int MIN_STORED_DRAWS = 32;

    private final Run run;
    private final CompiledModel model;
    private final Innovations innovations;
    private final List<Observable> observables;
    private final DetectionLimits limits;

    /** A simulated cell: its measurements by row and observable, and its {@link InnovationSums}. */
    private record Cell(double[][] values, double[] sums) {}

    private record Place(String condition, int observable, double time) {}

    public TrackCheck(Run run, CompiledModel model, Innovations innovations) {
        this.run = run;
        this.model = model;
        this.innovations = innovations;
        limits = new DetectionLimits(run.data());
        observables = model.dynamics().model().network().observables();
    }

    public Checked check(Work work, Consumer<String> notes) {
        List<Excerpt.Part> all = innovations.parts();
        var replicator = new Replicator(
                model,
                run.best(),
                Draw.thinned(run, MIN_DRAWS),
                all.stream()
                        .map(part -> part.experiment().protocol(part.rows()))
                        .toList(),
                work,
                notes);
        Innovations checked = innovations.thinned(replicator.affordable() / MIN_DRAWS);
        List<Excerpt.Part> parts = checked.parts();
        if (parts.size() < all.size()) {
            notes.accept("The check of the fit covers " + parts.size()
                    + " time courses, because they are expensive to simulate.");
        }
        List<Experiment> series = parts.stream().map(Excerpt.Part::alone).toList();
        int rows = series.stream().mapToInt(each -> each.times().length).sum();
        int affordable = Math.min(MAX_DRAWS, Math.min(FILTERED_ROWS / rows, replicator.affordable() / series.size()));
        int count = Math.max(affordable, Math.max(MIN_DRAWS, MIN_TRACKS / series.size()));
        List<Draw> draws = Draw.thinned(run, count);
        List<List<Cell>> replicates = work.runner()
                .map(count, i -> simulate(replicator, series, draws.get(i % draws.size()), work.random(i)));
        replicator.noteFailures(notes);

        double[] observed = new double[InnovationSums.SIZE * observables.size()];
        checked.values().forEach(each -> InnovationSums.add(observed, 1, InnovationSums.of(each)));
        double[][] resampled = resample(replicates, work.random(count));
        return new Checked(
                Judgement.of(TrackFeatures.of(
                        observables,
                        observed,
                        resampled,
                        checked.table(run.data().observables()))),
                comparisons(series, replicates),
                List.of(),
                autocorrelations(observed, resampled),
                run.draws().isEmpty() ? List.of() : predictive(parts, draws, replicates, rows));
    }

    private List<Cell> simulate(Replicator replicator, List<Experiment> series, Draw draw, RandomGenerator random) {
        var filter = innovations.ofReplicate().apply(random);
        List<Cell> cells = new ArrayList<>();
        for (Experiment like : series) {
            cells.add(replicator
                    .cells(
                            draw.parameters(),
                            like.protocol(),
                            1,
                            values -> {
                                double[][] columns = new double[observables.size()][values.length];
                                for (int i = 0; i < columns.length; i++) {
                                    for (int row = 0; row < values.length; row++) {
                                        columns[i][row] =
                                                Double.isNaN(like.values()[i][row]) ? Double.NaN : values[row][i];
                                    }
                                }
                                Experiment recorded = limits.record(like, like.withValues(columns, List.of()));
                                for (int row = 0; recorded.isCensored() && row < values.length; row++) {
                                    for (int i = 0; i < columns.length; i++) {
                                        values[row][i] = recorded.values()[i][row];
                                    }
                                }
                                return new Cell(values, InnovationSums.of(filter.apply(recorded)));
                            },
                            random)
                    .get(0));
        }
        return cells;
    }

    /** Each new replicate takes every cell from any of the simulated ones. */
    private static double[][] resample(List<List<Cell>> replicates, RandomGenerator random) {
        int count = replicates.size();
        // Widened for the error of the simulations' own mean.
        double widening = Math.sqrt((count + 1.0) / (count - 1));
        double[] offset = new double[replicates.get(0).get(0).sums().length];
        replicates.forEach(
                cells -> cells.forEach(cell -> InnovationSums.add(offset, (1 - widening) / count, cell.sums())));
        double[][] resampled = new double[Feature.REPLICATES][];
        for (int b = 0; b < resampled.length; b++) {
            resampled[b] = offset.clone();
            for (int cell = 0; cell < replicates.get(0).size(); cell++) {
                InnovationSums.add(
                        resampled[b],
                        widening,
                        replicates.get(random.nextInt(count)).get(cell).sums());
            }
        }
        return resampled;
    }

    private List<Autocorrelation> autocorrelations(double[] observed, double[][] resampled) {
        List<Autocorrelation> rows = new ArrayList<>();
        for (int i = 0; i < observables.size(); i++) {
            int first = i * InnovationSums.SIZE;
            for (int each = 1;
                    each <= InnovationSums.LAGS && observed[first + InnovationSums.SQUARES + each] != 0;
                    each++) {
                int lag = each;
                double[] replicated = new double[resampled.length];
                Arrays.setAll(replicated, b -> InnovationSums.autocorrelation(resampled[b], first, lag));
                Quantiles band = Quantiles.of(replicated);
                rows.add(new Autocorrelation(
                        observables.get(i).name(),
                        lag,
                        InnovationSums.autocorrelation(observed, first, lag),
                        band.q5(),
                        band.q95()));
            }
        }
        return rows;
    }

    private List<Replicated> comparisons(List<Experiment> series, List<List<Cell>> replicates) {
        List<String> conditions =
                series.stream().map(Experiment::condition).distinct().toList();
        Map<Place, List<int[]>> members =
                new TreeMap<>(Comparator.<Place>comparingInt(place -> conditions.indexOf(place.condition()))
                        .thenComparingInt(Place::observable)
                        .thenComparingDouble(Place::time));
        for (int cell = 0; cell < series.size(); cell++) {
            Experiment each = series.get(cell);
            for (int i = 0; i < observables.size(); i++) {
                for (int row = 0; row < each.times().length; row++) {
                    if (!Double.isNaN(each.values()[i][row])) {
                        members.computeIfAbsent(
                                        new Place(each.condition(), i, each.times()[row]), key -> new ArrayList<>())
                                .add(new int[] {cell, row});
                    }
                }
            }
        }
        return members.entrySet().stream()
                .map(entry -> compare(entry.getKey(), entry.getValue(), series, replicates))
                .toList();
    }

    /** The members are pairs of a cell and a row. */
    private Replicated compare(Place place, List<int[]> members, List<Experiment> series, List<List<Cell>> replicates) {
        int n = members.size();
        Average data = Average.of(members.stream()
                .mapToDouble(at -> series.get(at[0]).values()[place.observable()][at[1]])
                .toArray());
        double[] all = new double[replicates.size() * n];
        double[] means = new double[replicates.size()];
        double[] sds = new double[replicates.size()];
        for (int r = 0; r < means.length; r++) {
            for (int j = 0; j < n; j++) {
                all[r * n + j] =
                        replicates.get(r).get(members.get(j)[0]).values()[members.get(j)[1]][place.observable()];
            }
            Average own = Average.of(Arrays.copyOfRange(all, r * n, (r + 1) * n));
            means[r] = own.mean();
            sds[r] = own.sd();
        }
        Quantiles mean = Quantiles.of(means);
        Quantiles sd = n < 2 ? Quantiles.NONE : Quantiles.of(sds);
        Quantiles cell = n < 2 ? mean : Quantiles.of(all);
        return new Replicated(
                place.condition(),
                observables.get(place.observable()).name(),
                place.time(),
                n,
                data.mean(),
                mean.q5(),
                mean.q50(),
                mean.q95(),
                n < 2 ? Double.NaN : data.sd(),
                sd.q5(),
                sd.q50(),
                sd.q95(),
                cell.q5(),
                cell.q50(),
                cell.q95());
    }

    private List<Samples.Predicted> predictive(
            List<Excerpt.Part> parts, List<Draw> draws, List<List<Cell>> replicates, int rows) {
        int chains = draws.get(draws.size() - 1).chain();
        int perChain = draws.size() / chains;
        int[] kept = Thinning.evenly(
                perChain, Math.max(MIN_STORED_DRAWS, Math.min(100, MAX_STORED / (rows * observables.size()))) / chains);
        List<Samples.Predicted> table = new ArrayList<>();
        for (int d = 0; d < draws.size(); d++) {
            for (int cell = 0; Arrays.binarySearch(kept, d % perChain) >= 0 && cell < parts.size(); cell++) {
                store(draws.get(d), parts.get(cell), replicates.get(d).get(cell), table);
            }
        }
        return table;
    }

    private void store(Draw draw, Excerpt.Part part, Cell cell, List<Samples.Predicted> table) {
        for (int row : part.rows()) {
            for (int i = 0; i < observables.size(); i++) {
                if (!Double.isNaN(part.experiment().values()[i][row])) {
                    table.add(new Samples.Predicted(
                            draw.chain(),
                            draw.number(),
                            part.number(row),
                            observables.get(i).name(),
                            Thinning.shortened(cell.values()[row][i])));
                }
            }
        }
    }
}
