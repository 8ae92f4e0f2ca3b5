package org.entromatch.inference.internal.fit.correction;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.entromatch.common.NumericalException;
import org.entromatch.common.internal.Vectors;
import org.entromatch.common.internal.work.Work;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.datasets.internal.synthetic.ExperimentSimulator;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.density.Matrices;
import org.entromatch.inference.internal.density.prior.Priors;
import org.entromatch.inference.internal.fit.posterior.Posterior;
import org.entromatch.inference.internal.likelihood.Likelihood;
import org.entromatch.inference.internal.likelihood.compiled.CompiledModel;
import org.entromatch.inference.internal.search.Optimum;

/**
 * Holds an approximate likelihood against simulation. An exact one's gradient averages zero over data that are simulated
 * at the same parameters, so the average that is left is the approximation's pull on the estimate. The likelihood is
 * shifted until there is none, and then widened by the {@link ScoreScatter}.
 */
public final class BiasCorrection {
    /** The average of so many gradients adds 3 % to an estimate's variance. */
    private static final int DATA_SETS = 32;

    private static final int PAIRS_FOR_A_SLOPE = 6;
    private static final int FEWEST_DIRECTIONS = 8;
    private static final int MAX_ROUNDS = 10;

    /** In posterior sd. The error of a shorter step is a small share of that. */
    private static final double SETTLED = 1;

    /** In unconstrained space, which for a rate is its logarithm. A simulation says little about places further off. */
    private static final double LONGEST_STEP = 1;

    /** Likewise. A bias changes about as much as its own size when a rate doubles, so a smaller one has no slope that matters. */
    private static final double SLIGHT = 0.1;

    private final CompiledModel model;
    private final TimeCourses data;
    private final Function<TimeCourses, Likelihood> approximation;
    private final Priors priors;
    private final Work work;
    private int dataSets;

    /**
     * A posterior after correction.
     *
     * @param peak its highest point, with the curvature there
     * @param bias the furthest that an estimate moved, in sds
     * @param widening the factor on the sds
     * @param dataSets how many were simulated
     */
    public record Result(Posterior posterior, Optimum peak, double bias, double widening, int rounds, int dataSets) {}

    /** The function gives the approximate likelihood of any data like these. */
    public BiasCorrection(
            CompiledModel model,
            TimeCourses data,
            Function<TimeCourses, Likelihood> approximation,
            Priors priors,
            Work work) {
        this.model = model;
        this.data = data;
        this.approximation = approximation;
        this.priors = priors;
        this.work = work;
    }

    /** About how many nanoseconds the simulations of one round take. */
    public double cost(double[] parameters) {
        double paths =
                switch (data.design()) {
                    case TRACKED -> data.experiments().size();
                    case SNAPSHOT -> data.rows();
                    case MOMENTS ->
                        data.experiments().stream()
                                .flatMap(each -> each.spreads().stream())
                                .mapToDouble(Experiment.Spread::count)
                                .sum();
                };
        return DATA_SETS
                * paths
                * model.simulator().cost(parameters, data.longestProtocol()).least();
    }

    /** For exact moments, which have no bias. Without simulation the data's own scatter must do. */
    public Result widen(Optimum peak, boolean simulates) {
        Corrected plain = Corrected.of(approximation.apply(data), new Displacement(priors, peak.gaussian()));
        Optional<ExperimentSimulator.Source> source = simulates ? Optional.of(source(peak)) : Optional.empty();
        return result(plain, peak, 0, tempering(plain, peak, source, 0, work), 1);
    }

    /**
     * Simulates at the estimate, shifts the likelihood and fits again, until the estimate stays where it was simulated.
     *
     * @throws NumericalException if it does not
     */
    public Result remove(Optimum start) {
        Gaussian axes = start.gaussian();
        Corrected likelihood = Corrected.of(approximation.apply(data), new Displacement(priors, axes));
        Optimum peak = start;
        var tempering = new ScoreScatter.Tempering(1, 1);
        boolean sloped = false;
        for (int round = 1; round <= MAX_ROUNDS; round++) {
            Work own = work.in("round " + round);
            ExperimentSimulator.Source source = source(peak);
            double[] pull = Matrices.mean(scores(likelihood, source, peak.position(), DATA_SETS, own.in("scores")));
            double[] step = axes.move(new double[pull.length], 1, pull);
            double length = axes.inSds(step);
            if (round == 1 || length <= SETTLED * tempering.widening()) {
                tempering = tempering(likelihood, peak, Optional.of(source), 1.0 / DATA_SETS, own);
            }
            double widening = tempering.widening();
            boolean settled = length <= SETTLED * widening;
            if (!sloped && round > 1 && isLarge(likelihood.shift(), axes.widened(widening))) {
                likelihood = likelihood.sloped(
                        slopes(likelihood, source, peak.position(), own.in("slopes")), peak.position());
                sloped = true;
                settled = false;
            }
            step = Vectors.times(Math.min(1, LONGEST_STEP / Vectors.largestMagnitude(step)), step);
            likelihood = likelihood.shifted(step);
            peak = climb(likelihood, peak.gaussian().movedTo(Vectors.plus(peak.position(), -1, step)), own.in("refit"));
            if (settled) {
                double bias = peak.gaussian().inSds(Vectors.plus(peak.position(), -1, start.position()));
                return result(likelihood, peak, bias / widening, tempering, round);
            }
        }
        throw new NumericalException("the correction did not settle in " + MAX_ROUNDS
                + " rounds. Try `method(em-quadrature)`, earlier or closer measurements, or fewer free parameters");
    }

    private Result result(
            Corrected likelihood, Optimum peak, double bias, ScoreScatter.Tempering tempering, int rounds) {
        double widening = tempering.widening();
        Corrected wider = likelihood.tempered(tempering.power(), priors.constrain(peak.position()));
        Optimum top = climb(wider, peak.gaussian().widened(widening), work.in("widened"));
        return new Result(new Posterior(wider, priors), top, bias, widening, rounds, dataSets);
    }

    private ExperimentSimulator.Source source(Optimum peak) {
        return model.simulator().source(priors.constrain(peak.position()), data, work.runner());
    }

    private Optimum climb(Likelihood likelihood, Gaussian guess, Work own) {
        return new Posterior(likelihood, priors).climb(guess, own);
    }

    private static boolean isLarge(double[] shift, Gaussian gaussian) {
        double[] sds = gaussian.sds();
        return IntStream.range(0, sds.length).anyMatch(i -> largeness(shift[i], sds[i]) > 1);
    }

    /** Every call uses the same random numbers. */
    private Likelihood simulated(ExperimentSimulator.Source source, int index) {
        return approximation.apply(source.draw(work.part(index).seed(), work.runner()));
    }

    /** The approximation's gradients on simulated data, at a position's place and along the anchor's whitened axes. */
    private List<double[]> scores(
            Corrected likelihood, ExperimentSimulator.Source source, double[] position, int count, Work own) {
        double[] place = likelihood.place(priors.constrain(position));
        Runnable tick = work.stage("checking against simulation", 0, count);
        dataSets += count;
        return own.each(
                count,
                double[].class,
                (k, unused) -> {
                    double[] gradient = new double[place.length];
                    simulated(source, k).value(priors.constrain(place), gradient);
                    return likelihood.anchor().anchor().whitenGradient(priors.byPosition(place, gradient));
                },
                k -> tick.run());
    }

    /** Central differences of the pull along some directions. What does not stand out of their noise counts as none. */
    private double[][] slopes(Corrected likelihood, ExperimentSimulator.Source source, double[] position, Work own) {
        Displacement anchor = likelihood.anchor();
        var here = new Displacement(priors, anchor.anchor().movedTo(position));
        double[][] slopes = new double[position.length][position.length];
        List<double[]> directions = directions(likelihood.shift(), anchor.anchor());
        for (int each = 0; each < directions.size(); each++) {
            double[] direction = directions.get(each);
            Work part = own.in(each);
            // Jumps part whatever the step, so it is as long as the bias may be taken to be linear.
            List<double[]> ends = Stream.of(1, -1)
                    .map(side -> here.along(direction, side * Double.MAX_VALUE, 2 * SLIGHT))
                    .toList();
            List<List<double[]>> pulls = IntStream.range(0, 2)
                    .mapToObj(side -> scores(
                            likelihood,
                            source.at(ends.get(side)),
                            priors.unconstrain(ends.get(side)),
                            PAIRS_FOR_A_SLOPE,
                            part.in(side)))
                    .toList();
            double distance = Vectors.dot(direction, Vectors.plus(anchor.of(ends.get(0)), -1, anchor.of(ends.get(1))));
            for (int row = 0; row < slopes.length; row++) {
                double[] rises = new double[PAIRS_FOR_A_SLOPE];
                for (int k = 0; k < rises.length; k++) {
                    rises[k] = (pulls.get(0).get(k)[row] - pulls.get(1).get(k)[row]) / distance;
                }
                double mean = StatUtils.mean(rises);
                double noise = 9 * StatUtils.variance(rises) / rises.length;
                Vectors.addScaled(slopes[row], mean * mean > noise ? mean - noise / mean : 0, direction);
            }
        }
        return slopes;
    }

    /**
     * Orthonormal and whitened. To first order a parameter's spread depends only on the slope along its own row of the covariance, so the
     * rows of those with a large shift are taken, and some of the next.
     */
    private static List<double[]> directions(double[] shift, Gaussian gaussian) {
        double[] sds = gaussian.sds();
        List<double[]> directions = new ArrayList<>();
        for (int i : IntStream.range(0, sds.length)
                .boxed()
                .sorted(Comparator.comparingDouble(k -> -largeness(shift[k], sds[k])))
                .toList()) {
            if (directions.size() >= FEWEST_DIRECTIONS && largeness(shift[i], sds[i]) <= 1) {
                break;
            }
            double[] row = gaussian.root()[i].clone();
            directions.forEach(earlier -> Vectors.addScaled(row, -Vectors.dot(row, earlier), earlier));
            directions.add(Vectors.times(1 / Math.sqrt(Vectors.dot(row, row)), row));
        }
        return directions;
    }

    private static double largeness(double shift, double sd) {
        return Math.abs(shift) / Math.max(SLIGHT, SETTLED * sd);
    }

    private ScoreScatter.Tempering tempering(
            Corrected likelihood,
            Optimum peak,
            Optional<ExperimentSimulator.Source> source,
            double ofSimulation,
            Work own) {
        int count = source.isEmpty() ? 0 : ScoreScatter.dataSetsFor(data);
        Runnable tick = work.stage("measuring the scatter", 0, count + 1L);
        dataSets = Math.max(dataSets, count);
        return own.in("scatter").once(ScoreScatter.Tempering.class, unused -> {
            List<double[][]> scores = work.runner().map(count + 1, k -> {
                tick.run();
                return ScoreScatter.scores(
                        k == 0 ? likelihood : likelihood.onto(simulated(source.orElseThrow(), k - 1)),
                        priors,
                        peak.gaussian());
            });
            return new ScoreScatter(scores.get(0), scores.subList(1, scores.size()), priors, peak.gaussian())
                    .tempering(ofSimulation);
        });
    }
}
