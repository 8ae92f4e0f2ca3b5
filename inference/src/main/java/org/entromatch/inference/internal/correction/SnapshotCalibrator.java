package org.entromatch.inference.internal.correction;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.entromatch.common.Design;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.forward.internal.observation.Observable;
import org.entromatch.forward.internal.stochastic.Ensemble;
import org.entromatch.forward.internal.stochastic.SampleMoments;
import org.entromatch.inference.internal.compiled.CompiledModel;
import org.entromatch.inference.internal.likelihood.Cohort;
import org.entromatch.inference.internal.likelihood.GaussianPrediction;
import org.entromatch.inference.internal.likelihood.Likelihood;
import org.entromatch.inference.internal.likelihood.PopulationMoments;
import org.entromatch.inference.internal.likelihood.Sample;
import org.entromatch.inference.internal.work.Work;

/** For snapshots and moments: pins the observables' means and covariances to those of simulated paths. */
final class SnapshotCalibrator {
    /**
     * The result at one anchor.
     *
     * @param likelihood without the approximation's error near it
     */
    record Calibration(
            Likelihood likelihood, Sandwich sandwich, long paths, List<String> doubts, List<String> warnings) {}

    /** Keeps the simulation's share of the variance to about a tenth. */
    private static final int PATHS_PER_CELL = 10;

    private static final int MIN_PATHS = 10_000;
    private static final int MAX_PATHS = 1_000_000;
    /** The share of the paths that early rounds and slopes get. */
    private static final int ROUGH = 4;

    private static final int PATHS_FOR_SCORES = 4000;

    /** The offsets are empty where the likelihood needs none. */
    private record Found(Offset[][] levels, List<Offset[][]> slopes, SimulationRecord measurement) {}

    /** With more parameters, a simulation for each one's slope would cost more than the whole fit. */
    private static final int MAX_FOR_CHEAP_SLOPES = 20;

    private final Knots knots;
    private final PopulationMoments whole;

    /** Both with the cells at their knots. */
    private final PopulationMoments likelihood;

    private final TimeCourses data;
    private final List<Observable> observables;
    private final SimulationBudget budget;
    private final boolean unbiased;
    private final Work work;
    private boolean followsSlopes;

    SnapshotCalibrator(TimeCourses given, SimulationBudget budget, boolean unbiased, Work work) {
        knots = Knots.of(given, budget.network().followsRows());
        data = knots.binned();
        whole = moments(budget.model(), given, work);
        likelihood = data.equals(given) ? whole : moments(budget.model(), data, work);
        this.budget = budget;
        this.unbiased = unbiased;
        this.work = work;
        observables = budget.network().observables();
        // Diffusions with common random numbers give slopes cheaply. Jumps do not, and get them only if they need them.
        followsSlopes = budget.isSmooth() && budget.network().estimated().size() <= MAX_FOR_CHEAP_SLOPES;
    }

    private static PopulationMoments moments(CompiledModel model, TimeCourses data, Work work) {
        return model.bindGaussian(data, work.runner()).populationMoments().orElseThrow();
    }

    /** Whether the likelihood needs no change, so that only the width of the posterior is in question. */
    boolean isUnbiased() {
        return unbiased;
    }

    /**
     * Every call uses the same random numbers.
     *
     * @param thorough whether to use all the paths; fewer do while the estimate is still on its way
     */
    Calibration at(Displacement anchor, boolean thorough, Work round) {
        Found found = round.once(Found.class, parts -> measure(anchor, thorough, parts));
        followsSlopes |= !found.slopes.isEmpty();
        var offsets = new Offsets(
                anchor,
                knots.interpolate(found.levels),
                found.slopes.stream().map(knots::interpolate).toList());
        return found.measurement.calibration(corrected(whole, offsets), anchor, budget);
    }

    private PopulationMoments corrected(PopulationMoments plain, Offsets offsets) {
        return unbiased ? plain : plain.adjusted(offsets::newAdjustment);
    }

    private Found measure(Displacement anchor, boolean thorough, Work round) {
        List<Cohort> cohorts = likelihood.cohorts();
        List<Ensemble> ensembles = cohorts.stream()
                .map(cohort ->
                        budget.simulator().ensemble(anchor.origin(), cohort.protocol(), wanted(cohort), work.runner()))
                .toList();
        int[] all = IntStream.range(0, cohorts.size())
                .map(i -> budget.affordable(ensembles.get(i), wanted(cohorts.get(i)), cohorts.size()))
                .toArray();
        int[] few = Arrays.stream(all).map(count -> count / ROUGH).toArray();
        int[] counts = thorough ? all : few;
        Offset[][] levels = {};
        List<Offset[][]> slopes = List.of();
        if (!unbiased) {
            levels = offsets(ensembles, anchor.origin(), counts, round.in("levels"));
            if (followsSlopes || (thorough && isFarOff(levels))) {
                boolean fewer = thorough && budget.isSmooth();
                Offset[][] here = fewer ? offsets(ensembles, anchor.origin(), few, round.in("rough")) : levels;
                slopes = slopes(ensembles, anchor, fewer ? few : counts, here, round);
            }
        }
        SnapshotSandwich sandwich = new SnapshotSandwich(
                corrected(likelihood, new Offsets(anchor, levels, slopes)),
                anchor,
                budget,
                data.design() == Design.MOMENTS);
        List<String> doubts = new ArrayList<>();
        long used = 0;
        for (int i = 0; i < cohorts.size(); i++) {
            List<double[][]> paths = ensembles
                    .get(i)
                    .paths(
                            Math.min(counts[i], PATHS_FOR_SCORES / (thorough ? 1 : ROUGH)),
                            work.part(i).seed(),
                            work.runner());
            sandwich.add(
                    i, cohorts.get(i), paths, unbiased ? Double.POSITIVE_INFINITY : counts[i], work.random(-1 - i));
            used += unbiased ? paths.size() : counts[i];
            if (!unbiased) {
                Populations.doubt(
                                data.experiments().get(i),
                                observables,
                                paths.stream().map(sandwich::signals).toList(),
                                () -> budget.isMultistable(anchor.origin()),
                                thorough)
                        .ifPresent(doubts::add);
            }
        }
        List<String> warnings = ensembles.stream()
                .flatMap(each -> each.warnings().stream())
                .distinct()
                .toList();
        return new Found(levels, slopes, SimulationRecord.of(sandwich.sandwich(), used, doubts, warnings, budget));
    }

    private int wanted(Cohort cohort) {
        double cells = cohort.samples().stream()
                .flatMap(List::stream)
                .mapToDouble(Sample::count)
                .sum();
        return unbiased ? PATHS_FOR_SCORES : (int) Math.max(MIN_PATHS, Math.min(MAX_PATHS, PATHS_PER_CELL * cells));
    }

    /** Whether some spread is so wrong that the model's own slopes cannot be trusted either. */
    private static boolean isFarOff(Offset[][] levels) {
        return Arrays.stream(levels).flatMap(Arrays::stream).anyMatch(offset -> IntStream.range(
                        0, offset.shift().length)
                .anyMatch(i -> Math.abs(Math.log(offset.factor()[i][i])) > Math.log(1.5)));
    }

    /** Differences along each axis. Jumps need longer steps, since their paths part whatever the step. */
    private List<Offset[][]> slopes(
            List<Ensemble> ensembles, Displacement anchor, int[] counts, Offset[][] here, Work round) {
        boolean smooth = budget.isSmooth();
        List<Offset[][]> slopes = new ArrayList<>();
        for (int axis = 0; axis < anchor.dimension(); axis++) {
            double[] moved = smooth ? anchor.along(axis, 1, 0.2) : anchor.along(axis, 10, 0.3);
            double distance = anchor.of(moved)[axis];
            Offset[][] slope = offsets(ensembles, moved, counts, round.in(axis));
            for (int cohort = 0; cohort < slope.length; cohort++) {
                for (int time = 0; time < slope[cohort].length; time++) {
                    Offset change = Offset.zero(observables.size());
                    change.add(1 / distance, slope[cohort][time]);
                    change.add(-1 / distance, here[cohort][time]);
                    slope[cohort][time] = change;
                }
            }
            slopes.add(slope);
        }
        return slopes;
    }

    private Offset[][] offsets(List<Ensemble> ensembles, double[] parameters, int[] counts, Work round) {
        GaussianPrediction[][] predicted = likelihood.predictions(parameters);
        IntStream.range(0, counts.length).forEach(i -> budget.spend(ensembles.get(i), counts[i]));
        Offset[][] offsets = new Offset[predicted.length][];
        Arrays.setAll(offsets, cohort -> round.in(cohort).once(Offset[].class, parts -> {
            SampleMoments sample = budget.simulator()
                    .signalMoments(
                            ensembles.get(cohort).at(parameters),
                            counts[cohort],
                            work.part(cohort).seed(),
                            work.runner());
            return IntStream.range(0, predicted[cohort].length)
                    .mapToObj(time -> Offset.between(predicted[cohort][time], measured(sample, time)))
                    .toArray(Offset[]::new);
        }));
        return offsets;
    }

    /** Measurement error is added exactly, and not by sampling. */
    private GaussianPrediction measured(SampleMoments sample, int time) {
        int k = observables.size();
        GaussianPrediction result = GaussianPrediction.zero(k);
        for (int i = 0; i < k; i++) {
            result.mean()[i] = sample.mean(time, i);
            for (int j = 0; j < k; j++) {
                result.covariance()[i][j] = sample.covariance(time, i, j);
            }
            result.covariance()[i][i] += sample.mean(time, k + i);
        }
        return result;
    }
}
