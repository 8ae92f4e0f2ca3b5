package org.entromatch.inference.internal.correction;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.entromatch.common.Design;
import org.entromatch.common.InputException;
import org.entromatch.common.Method;
import org.entromatch.common.NumericalException;
import org.entromatch.common.Verdict;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.Vectors;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.inference.internal.compiled.CompiledModel;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.density.Matrices;
import org.entromatch.inference.internal.likelihood.Anchors;
import org.entromatch.inference.internal.likelihood.ExactLikelihood;
import org.entromatch.inference.internal.likelihood.ExactMethod;
import org.entromatch.inference.internal.optimize.Search;
import org.entromatch.inference.internal.posterior.Posterior;
import org.entromatch.inference.internal.prior.Priors;
import org.entromatch.inference.internal.run.CheckRecord;
import org.entromatch.inference.internal.work.Work;

/**
 * Where the exact likelihood is too expensive to sample, it is still affordable at a few points and on some of the
 * cells. Its difference from the Gaussian one is smooth, so a quadratic through those points says how far the posterior
 * moves. The points lie as far apart as single cells can tell, which keeps the particles' noise small beside the slope.
 */
public final class SubsetShift {
    /** Of all evaluations together, as {@link ExactLikelihood#cost} counts. */
    private static final double BUDGET = 6e10;

    private static final int TRIAL_CELLS = 8;
    private static final int MIN_CELLS = 20;
    private static final int MAX_PARAMETERS = 20;

    /** In any unconstrained coordinate. */
    private static final double FARTHEST = 0.2;

    /** In posterior sd: the most that the shift's standard error may be. */
    private static final double MAX_ERROR = 2;

    private final CompiledModel model;
    private final Posterior posterior;
    private final TimeCourses data;
    private final Search search;
    private final Displacement anchor;
    private final Work work;
    private final int d;

    private SubsetShift(CompiledModel model, Posterior posterior, TimeCourses data, Search search, Work work) {
        this.model = model;
        this.posterior = posterior;
        this.data = data;
        this.search = search;
        this.work = work;
        anchor = new Displacement(posterior.priors(), search.heaviest().gaussian());
        d = anchor.dimension();
    }

    /** With {@code always}, the correction is applied however small it is, and may cost ten times as much. */
    public static Assessment check(
            CompiledModel model, Posterior posterior, TimeCourses data, Search search, boolean always, Work work) {
        try {
            return new SubsetShift(model, posterior, data, search, work).check(always);
        } catch (InputException | NumericalException failure) {
            return unreliable(String.valueOf(failure.getMessage()).replaceFirst("(\\. Use .*|\\.)$", ""));
        }
    }

    private static Assessment unreliable(String cause) {
        return Assessment.without(
                Verdict.UNRELIABLE,
                "the exact likelihood is too expensive to sample, and could not be compared at a few points either: "
                        + cause + ". Try `method(particle)`, fewer cells or fewer free parameters.");
    }

    private Assessment check(boolean always) {
        if (d > MAX_PARAMETERS || search.hasRivals()) {
            return unreliable(d > MAX_PARAMETERS ? "there are too many parameters" : "the posterior has several modes");
        }
        int all = data.experiments().size();
        boolean tracked = data.design() == Design.TRACKED;
        List<double[]> points = design(Math.max(2, tracked ? 0.7 * Math.sqrt(all) : 0));
        double each = (always ? 10 : 1) * BUDGET / (2 * points.size());
        var anchors = new Anchors(List.of(anchor.origin()), false, Anchors.PATIENT, work.seed());
        ExactMethod.Tunable method =
                model.exact(model.allows(Method.MARGINAL, data) ? Method.MARGINAL : Method.PARTICLE);
        int count = all;
        if (tracked && all > MIN_CELLS) {
            count = (int) Math.max(
                    MIN_CELLS,
                    Math.min(
                            all,
                            TRIAL_CELLS
                                    * each
                                    / method.tune(some(TRIAL_CELLS), anchors, work.runner())
                                            .cost()));
        }
        TimeCourses subset = some(count);
        ExactLikelihood tuned = method.tune(subset, anchors, work.runner());
        if (!tuned.isNoisy() && tuned.cost() > 10 * each) {
            return unreliable("even a few cells take too long");
        }
        UnaryOperator<double[]> gaussian =
                model.bind(subset, work.runner()).pointwise().orElseThrow();
        Runnable tick = work.stage("comparing cells", 0, 2L * points.size());
        List<double[]> differences = work.in("differences")
                .each(
                        2 * points.size(),
                        double[].class,
                        (task, own) -> Vectors.plus(
                                tuned.replicate(work.part(task).seed(), Math.min(10, each / tuned.cost()))
                                        .terms(points.get(task / 2)),
                                -1,
                                gaussian.apply(points.get(task / 2))),
                        task -> tick.run());
        if (differences.stream().anyMatch(terms -> !Double.isFinite(StatUtils.sum(terms)))) {
            return unreliable("some cell's likelihood came out as zero");
        }
        return judge(points, differences, (double) all / count, tuned, always);
    }

    /** Cells chosen at random, since a file's order may follow a pattern. */
    private TimeCourses some(int count) {
        List<Experiment> cells = new ArrayList<>(data.experiments());
        if (count < cells.size()) {
            Collections.shuffle(cells, new Random(work.seed()));
        }
        return data.with(cells.subList(0, count));
    }

    /** The centre, both ways along each axis, and both ways between each two. */
    private List<double[]> design(double sds) {
        List<double[]> points = new ArrayList<>(List.of(anchor.origin()));
        IntStream.range(0, 2 * d)
                .forEach(k -> points.add(anchor.along(
                        k / 2,
                        k % 2 == 0 ? sds : -sds,
                        Math.max(
                                FARTHEST,
                                2 * Vectors.largestMagnitude(anchor.anchor().sds())))));
        Priors priors = posterior.priors();
        for (int a = 1; a <= 2 * d; a++) {
            for (int b = a + 2; b <= 2 * d; b += 2) {
                double[] sum = Vectors.plus(priors.unconstrain(points.get(a)), 1, priors.unconstrain(points.get(b)));
                points.add(priors.constrain(Vectors.plus(
                        Vectors.times(0.7, sum), -0.4, anchor.anchor().mean())));
            }
        }
        return points;
    }

    private Assessment judge(
            List<double[]> points, List<double[]> differences, double scale, ExactLikelihood exact, boolean always) {
        IntFunction<double[]> averaged = point ->
                Vectors.times(0.5, Vectors.plus(differences.get(2 * point), 1, differences.get(2 * point + 1)));
        double[] values = IntStream.range(0, points.size())
                .mapToDouble(point -> scale * StatUtils.sum(averaged.apply(point)))
                .toArray();
        double noise = scale
                * Math.sqrt(IntStream.range(0, points.size())
                        .mapToDouble(point -> Math.pow(
                                        StatUtils.sum(differences.get(2 * point))
                                                - StatUtils.sum(differences.get(2 * point + 1)),
                                        2)
                                / 4)
                        .average()
                        .orElseThrow());
        double error = 0;
        double nearest = Double.POSITIVE_INFINITY;
        for (int axis = 0; axis < d; axis++) {
            double distance = anchor.of(points.get(1 + 2 * axis))[axis];
            double[] slopes = Vectors.times(
                    0.5 / distance, Vectors.plus(averaged.apply(1 + 2 * axis), -1, averaged.apply(2 + 2 * axis)));
            double unseen = scale * (scale - 1) * slopes.length * StatUtils.variance(slopes);
            error = Math.max(error, Math.sqrt(unseen + 0.5 * Math.pow(noise / distance, 2) / scale));
            nearest = Math.min(nearest, distance);
        }
        Adjusted fit = Adjusted.fitted(posterior.likelihood(), anchor, points, values, new double[0]);
        var corrected = new Adjusted(posterior.likelihood(), 1, anchor, fit.level(), fit.slope(), fit.curvature());
        DMatrixRMaj precision =
                CommonOps_DDRM.subtract(CommonOps_DDRM.identity(d), new DMatrixRMaj(fit.curvature()), null);
        double[] eigenvalues = Matrices.eigenvalues(precision);
        if (error > MAX_ERROR || noise > 0.15 * nearest * nearest) {
            return unreliable("the comparison is too noisy");
        }
        if (eigenvalues[0] < 0.25 || eigenvalues[d - 1] > 4 || Vectors.largestMagnitude(fit.slope()) > 2 * nearest) {
            return unreliable("the two differ too much for a local correction");
        }
        DMatrixRMaj covariance = Matrices.mapEigenvalues(precision, value -> 1 / value);
        Gaussian before = anchor.anchor();
        Gaussian moved = before.reshaped(covariance)
                .movedTo(before.move(
                        before.mean(), 1, Matrices.product(covariance, DMatrixRMaj.wrap(d, 1, fit.slope())).data));
        Shifts shifts = Shifts.between(posterior, before, moved);
        boolean applied = always || shifts.matter() || error > Shifts.THAT_MATTERS;
        Gaussian after = moved.widened(Math.hypot(1, error));
        int used = differences.get(0).length;
        String reason = "against the " + exact.method() + " likelihood of "
                + (scale > 1 ? used + " of the " + data.experiments().size() + " cells" : "these data") + " at "
                + points.size() + " points, " + shifts.inWords()
                + ". Sampling that likelihood would take too long, so the shift is an estimate, with a standard error of "
                + Numbers.rounded(error, 1) + " sd" + (applied ? " that is added to the intervals." : ".");
        return Assessment.of(
                applied ? Verdict.CORRECTED : Verdict.ACCURATE,
                new CheckRecord(
                        reason,
                        applied,
                        true,
                        1,
                        0,
                        exact.method().toString(),
                        Shifts.between(posterior, before, after).rows()),
                applied
                        ? new Assessment.Corrected(
                                new Posterior(corrected.tempered(1 / (1 + error * error)), posterior.priors()), after)
                        : null);
    }
}
