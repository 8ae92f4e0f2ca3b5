package org.entromatch.inference.internal.study.design;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.entromatch.common.Design;
import org.entromatch.common.InputException;
import org.entromatch.common.Method;
import org.entromatch.common.Solver;
import org.entromatch.common.internal.TooExpensive;
import org.entromatch.common.internal.Vectors;
import org.entromatch.common.internal.work.Work;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.datasets.internal.problem.ProblemDefinition;
import org.entromatch.forward.internal.network.CountObservables;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.inference.internal.density.Matrices;
import org.entromatch.inference.internal.fit.Fitting;
import org.entromatch.inference.internal.likelihood.Anchors;
import org.entromatch.inference.internal.likelihood.ExactLikelihood;
import org.entromatch.inference.internal.likelihood.GaussianPrediction;
import org.entromatch.inference.internal.likelihood.Likelihood;
import org.entromatch.inference.internal.likelihood.PopulationMoments;
import org.entromatch.inference.internal.likelihood.compiled.CompiledModel;

/**
 * The Fisher information of one cell in each option, in unconstrained space. Gaussian snapshots have it in closed form. Otherwise it
 * is the mean square of the score over simulated cells, in which a count that has an exact probability is weighed by that.
 */
final class ExpectedInformation {
    /** In unconstrained space. */
    private static final double DIFFERENCE = 0.005;

    private static final int MAX_CELLS = 4000;
    private static final int MIN_CELLS = 100;
    private static final double MAX_ROWS = 150_000;

    /** In about nanoseconds: of all evaluations, and of one on the fewest cells. */
    private static final double BUDGET = 3e10;

    private static final double MAX_COST = 1.5e9;

    private final ProblemDefinition problem;
    private final CompiledModel model;
    private final List<PlanOption> options;
    private final Belief belief;
    private final Work work;
    private final int d;

    /** By parameter of the planned experiment, its place among those that are known. */
    private final int[] places;

    /** By point and option, with what it rests on in words. */
    record Found(List<List<DMatrixRMaj>> matrices, String basis) {}

    ExpectedInformation(ProblemDefinition problem, List<PlanOption> options, Belief belief, Work work) {
        this.problem = problem;
        this.options = options;
        this.belief = belief;
        this.work = work;
        model = new CompiledModel(problem.network(), problem.data(), Solver.of(Method.EM));
        d = belief.values().length;
        places = problem.network().estimated().stream()
                .mapToInt(parameter -> {
                    if (!belief.names().contains(parameter.name())) {
                        throw new InputException("the fit did not estimate " + parameter.name()
                                + ". Give the candidates with `like()`, under labels that the fit has seen.");
                    }
                    return belief.names().indexOf(parameter.name());
                })
                .toArray();
    }

    private double[] parameters(double[] position) {
        double[] all = belief.priors().constrain(position);
        return Arrays.stream(places).mapToDouble(place -> all[place]).toArray();
    }

    private double[] moved(double[] position, int axis, double steps) {
        return Vectors.plus(position, steps * DIFFERENCE, Vectors.unit(d, axis));
    }

    private <T> List<T> atEachPoint(IntFunction<T> task) {
        Runnable tick = work.stage("planning", 0, belief.points().size());
        return work.runner().map(belief.points().size(), k -> {
            T result = task.apply(k);
            tick.run();
            return result;
        });
    }

    Found find() {
        TimeCourses like = problem.data();
        Network network = model.dynamics().model().network();
        boolean gaussian = Fitting.isGaussian(model, like);
        if (gaussian
                && like.design() == Design.SNAPSHOT
                && !like.isCensored()
                && network.observables().stream()
                        .allMatch(each -> each.family().onScale().isGaussian())) {
            return new Found(
                    atEachPoint(k -> ofGaussianSnapshots(belief.points().get(k))),
                    "the Gaussian likelihood, which is exact here");
        }
        double[] centre = Matrices.mean(belief.points());
        Optional<ExactLikelihood> trial = exact(simulated(centre, MIN_CELLS, -1), List.of(centre), MAX_COST);
        boolean counts = like.design() == Design.SNAPSHOT
                && !like.isCensored()
                && (gaussian || trial.isPresent())
                && network.observables().stream().allMatch(each -> CountObservables.isCount(each, network));
        int points = counts ? 1 : belief.points().size();
        double affordable = Math.min(
                MAX_ROWS
                        / points
                        / options.stream()
                                .mapToInt(option -> option.rows().length)
                                .sum(),
                like.design() == Design.TRACKED
                                || trial.filter(each -> each.method() != Method.FSP)
                                        .isPresent()
                        ? BUDGET
                                * MIN_CELLS
                                / (2.0
                                        * d
                                        * points
                                        * trial.map(Likelihood::cost).orElse(0.0))
                        : MAX_CELLS);
        int cells = (int) Math.max(MIN_CELLS, Math.min(MAX_CELLS, affordable));
        String basis = trial.map(each -> "the " + each.method() + " likelihood, which is exact")
                .orElse(
                        gaussian
                                ? "the model's own likelihood, which is exact"
                                : "the Gaussian likelihood, as no exact one can be computed. A fit that estimates the exact one may tell more");
        if (counts) {
            return new Found(ofCounts(centre, cells, trial.isPresent()), basis);
        }
        return new Found(
                atEachPoint(k -> {
                    double[] point = belief.points().get(k);
                    TimeCourses data = simulated(point, cells, k);
                    Function<double[], double[]> terms = terms(data, trial.isPresent(), List.of(point));
                    return ofCells(terms, point, cells, gaussian || trial.isPresent());
                }),
                basis + ". The scores of " + cells * points
                        + " simulated cells for each candidate give the sds to about "
                        + (int) Math.ceil(100 / Math.sqrt((double) cells * points)) + " %");
    }

    private TimeCourses simulated(double[] position, int cells, int stream) {
        return model.simulator()
                .source(parameters(position), PlanOption.filled(problem.data(), options, cells), work.runner())
                .draw(work.part(stream).seed(), work.runner());
    }

    private Optional<ExactLikelihood> exact(TimeCourses data, List<double[]> positions, double maxCost) {
        return Fitting.computedExactly(
                model,
                data,
                new Anchors(positions.stream().map(this::parameters).toList(), false, maxCost, work.seed()),
                work.runner());
    }

    /** From a position to the log density of each cell that is measured. */
    private Function<double[], double[]> terms(TimeCourses data, boolean exactly, List<double[]> positions) {
        Likelihood likelihood = exactly
                ? exact(data, positions, Anchors.PATIENT)
                        .orElseThrow(() -> new TooExpensive(
                                "the exact likelihood is too slow for so many candidates. Give fewer."))
                : model.bind(data, work.runner());
        UnaryOperator<double[]> pointwise = likelihood.pointwise().orElseThrow();
        List<Boolean> measured = data.experiments().stream()
                .flatMap(each -> data.design() == Design.TRACKED
                        ? Stream.of(true)
                        : IntStream.range(0, each.times().length).mapToObj(each::isMeasured))
                .toList();
        return position -> {
            double[] all = pointwise.apply(parameters(position));
            return IntStream.range(0, all.length)
                    .filter(measured::get)
                    .mapToDouble(row -> all[row])
                    .toArray();
        };
    }

    /** By axis and cell. */
    private List<double[]> scores(Function<double[], double[]> terms, double[] point) {
        return work.runner()
                .map(
                        d,
                        i -> Vectors.times(
                                0.5 / DIFFERENCE,
                                Vectors.plus(terms.apply(moved(point, i, 1)), -1, terms.apply(moved(point, i, -1)))));
    }

    private DMatrixRMaj squares(List<double[]> scores, int from, int to, IntToDoubleFunction weight) {
        var total = new DMatrixRMaj(d, d);
        for (int cell = from; cell < to; cell++) {
            double share = weight.applyAsDouble(cell);
            for (int at = 0; at < d * d; at++) {
                total.data[at] += share * scores.get(at / d)[cell] * scores.get(at % d)[cell];
            }
        }
        return total;
    }

    /** A likelihood that is not exact has Godambe's information {@code H J⁻¹ H}, from its curvature H and its scores' variance J. */
    private List<DMatrixRMaj> ofCells(Function<double[], double[]> terms, double[] point, int cells, boolean exact) {
        List<double[]> scores = scores(terms, point);
        List<List<double[]>> bends = exact
                ? List.of()
                : IntStream.range(0, d)
                        .mapToObj(j -> scores(terms, moved(point, j, 1)))
                        .toList();
        return IntStream.range(0, options.size())
                .mapToObj(c -> {
                    DMatrixRMaj variance = squares(scores, c * cells, (c + 1) * cells, cell -> 1.0 / cells);
                    if (exact) {
                        return variance;
                    }
                    var curvature = new DMatrixRMaj(d, d);
                    Arrays.setAll(
                            curvature.data,
                            at -> (StatUtils.mean(scores.get(at % d), c * cells, cells)
                                            - StatUtils.mean(bends.get(at / d).get(at % d), c * cells, cells))
                                    / DIFFERENCE);
                    double floor = 1e-8 * CommonOps_DDRM.trace(variance);
                    return Matrices.sandwich(
                            curvature, Matrices.mapEigenvalues(variance, value -> value > floor ? 1 / value : 0));
                })
                .toList();
    }

    /** Each outcome that was simulated counts once, with its probability over its chance to have come up (Horvitz and Thompson 1952). */
    private List<List<DMatrixRMaj>> ofCounts(double[] centre, int cells, boolean exactly) {
        TimeCourses all = simulated(centre, cells, 0);
        List<Integer> firsts = new ArrayList<>(List.of(0));
        TimeCourses data = all.with(all.experiments().stream()
                .map(each -> {
                    IntStream.Builder kept = IntStream.builder();
                    for (int row = 0; row < each.times().length; row += each.isMeasured(row) ? cells : 1) {
                        Set<List<Double>> seen = new HashSet<>();
                        IntStream.range(row, row + (each.isMeasured(row) ? cells : 1))
                                .filter(own -> seen.add(Arrays.stream(each.values())
                                        .map(column -> column[own])
                                        .toList()))
                                .forEach(kept);
                        if (each.isMeasured(row)) {
                            firsts.add(firsts.get(firsts.size() - 1) + seen.size());
                        }
                    }
                    return each.select(kept.build().toArray());
                })
                .toList());
        Function<double[], double[]> terms = terms(
                data,
                exactly,
                Stream.concat(Stream.of(centre), belief.points().stream().limit(2))
                        .toList());
        double[] chances = Arrays.stream(terms.apply(centre))
                .map(log -> -Math.expm1(cells * Math.log1p(-Math.min(1, Math.exp(log)))))
                .toArray();
        return atEachPoint(k -> {
            double[] logs = terms.apply(belief.points().get(k));
            List<double[]> scores = scores(terms, belief.points().get(k));
            return IntStream.range(0, options.size())
                    .mapToObj(c -> squares(
                            scores,
                            firsts.get(c),
                            firsts.get(c + 1),
                            outcome -> Math.exp(logs[outcome]) / chances[outcome]))
                    .toList();
        });
    }

    /** {@code m'ᵀ S⁻¹ m' + tr(S⁻¹ S' S⁻¹ S') / 2}. */
    private List<DMatrixRMaj> ofGaussianSnapshots(double[] point) {
        TimeCourses like = problem.data();
        PopulationMoments moments =
                model.bindGaussian(like, work.runner()).populationMoments().orElseThrow();
        GaussianPrediction[][] here = moments.predictions(parameters(point));
        List<GaussianPrediction[][]> near = IntStream.range(0, 2 * d)
                .mapToObj(k -> moments.predictions(parameters(moved(point, k / 2, k % 2 == 0 ? 1 : -1))))
                .toList();
        return options.stream()
                .map(option -> {
                    int series = like.experiments().indexOf(option.experiment());
                    int found = Arrays.binarySearch(option.experiment().firstRows(), option.rows()[0]);
                    int time = found < 0 ? -found - 2 : found;
                    int[] seen = IntStream.range(0, like.observables().size())
                            .filter(i -> !Double.isNaN(option.experiment().values()[i][option.rows()[0]]))
                            .toArray();
                    Function<GaussianPrediction[][], double[]> mean = all -> Arrays.stream(seen)
                            .mapToDouble(i -> all[series][time].mean()[i])
                            .toArray();
                    Function<GaussianPrediction[][], double[]> covariance = all -> Arrays.stream(seen)
                            .mapToObj(i -> all[series][time].covariance()[i])
                            .flatMapToDouble(row -> Arrays.stream(seen).mapToDouble(j -> row[j]))
                            .toArray();
                    DMatrixRMaj whitening = Matrices.mapEigenvalues(
                            DMatrixRMaj.wrap(seen.length, seen.length, covariance.apply(here)),
                            value -> value > 0 ? 1 / Math.sqrt(value) : 0);
                    BiFunction<Function<GaussianPrediction[][], double[]>, Integer, double[]> slope =
                            (part, i) -> Vectors.times(
                                    0.5 / DIFFERENCE,
                                    Vectors.plus(part.apply(near.get(2 * i)), -1, part.apply(near.get(2 * i + 1))));
                    List<double[]> means = IntStream.range(0, d)
                            .mapToObj(i -> Matrices.product(
                                            whitening, DMatrixRMaj.wrap(seen.length, 1, slope.apply(mean, i)))
                                    .data)
                            .toList();
                    List<double[]> spreads = IntStream.range(0, d)
                            .mapToObj(i -> Matrices.sandwich(
                                            whitening,
                                            DMatrixRMaj.wrap(seen.length, seen.length, slope.apply(covariance, i)))
                                    .data)
                            .toList();
                    var information = new DMatrixRMaj(d, d);
                    Arrays.setAll(
                            information.data,
                            at -> Vectors.dot(means.get(at / d), means.get(at % d))
                                    + Vectors.dot(spreads.get(at / d), spreads.get(at % d)) / 2);
                    return information;
                })
                .toList();
    }
}
