package org.entromatch.inference.internal.analysis.profile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.entromatch.common.internal.LogDensity;
import org.entromatch.common.internal.Vectors;
import org.entromatch.forward.internal.prior.ParameterPrior;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.search.Climb;
import org.entromatch.inference.internal.search.LocalSearch;
import org.entromatch.inference.result.Profile;
import org.jspecify.annotations.Nullable;

/**
 * Follows one parameter's profile away from the peak in one direction, in unconstrained space. Steps are even in
 * {@code sqrt(2 drop)}, which for a Gaussian counts standard deviations.
 */
final class Walk {
    private static final double STRIDE = 0.4;
    private static final double LONGEST_STEP = 1.5;
    private static final int MAX_STEPS = 120;
    private static final int MAX_SHRINKS = 12;
    private static final int MAX_REFINEMENTS = 6;

    /** An interval is open if it passes the prior's quantile with this tail, and is {@link #FAR} from the peak. */
    private static final double TAIL = 1e-4;

    private static final double FAR = 5;

    private final LogDensity objective;
    private final LocalSearch optimizer;
    private final Climb peak;
    private final Gaussian shape;
    private final int index;
    private final List<Climb> points = new ArrayList<>();

    /** The shape is the posterior's near its mode, and guides the optimiser. */
    Walk(LogDensity objective, LocalSearch optimizer, Climb peak, Gaussian shape, int index) {
        this.objective = objective;
        this.optimizer = optimizer;
        this.peak = peak;
        this.shape = shape;
        this.index = index;
    }

    List<Climb> points() {
        return points;
    }

    /** Walks in the direction 1 or -1 until the profile has fallen by so many standard deviations, and a little on. */
    Profile.End toward(int direction, ParameterPrior prior, double threshold) {
        double limit = Math.max(
                direction * prior.unconstrainedQuantile(direction > 0 ? 1 - TAIL : TAIL),
                direction * place(peak) + FAR);
        double step = Math.min(LONGEST_STEP, STRIDE * Math.sqrt(shape.covariance()[index][index]));
        Climb last = peak;
        double[] slope = Vectors.times(1 / shape.covariance()[index][index], shape.covariance()[index]);
        int shrinks = 0;
        for (int steps = 0; steps < MAX_STEPS && direction * place(last) < limit; steps++) {
            Climb next = maximum(Vectors.plus(last.position(), direction * step, slope), last, threshold);
            double rise = depth(next) - depth(last);
            if (rise > 3 * STRIDE && shrinks++ < MAX_SHRINKS) {
                step /= 3;
                continue;
            }
            if (!Double.isFinite(next.value())) {
                break;
            }
            points.add(next);
            slope = Vectors.times(direction / step, Vectors.plus(next.position(), -1, last.position()));
            if (depth(next) >= threshold) {
                Climb beyond = maximum(Vectors.plus(next.position(), direction * step, slope), next, threshold);
                if (Double.isFinite(beyond.value())) {
                    points.add(beyond);
                }
                return new Profile.End(Profile.Kind.CLOSED, prior.constrain(crossing(last, next, threshold)));
            }
            last = next;
            step = Math.min(LONGEST_STEP, step * Math.max(0.5, STRIDE / Math.max(rise, STRIDE / 2)));
        }
        return direction * place(last) >= limit
                ? new Profile.End(Profile.Kind.OPEN, direction > 0 ? prior.upper() : prior.lower())
                : new Profile.End(Profile.Kind.FAILED, prior.constrain(place(last)));
    }

    /** By false position. */
    private double crossing(Climb inner, Climb outer, double threshold) {
        Climb inside = inner;
        Climb outside = outer;
        for (int refinement = 1; ; refinement++) {
            double share = (threshold - depth(inside)) / (depth(outside) - depth(inside));
            Climb middle = maximum(
                    Vectors.plus(inside.position(), share, Vectors.plus(outside.position(), -1, inside.position())),
                    inside,
                    threshold);
            if (refinement == MAX_REFINEMENTS
                    || Math.abs(depth(middle) - threshold) < 1e-3
                    || !Double.isFinite(middle.value())) {
                return place(middle);
            }
            if (depth(middle) < threshold) {
                inside = middle;
            } else {
                outside = middle;
            }
        }
    }

    /**
     * A climb that stalls would make the interval too short, so a value past the threshold is tried from elsewhere too.
     */
    private Climb maximum(double[] guess, Climb neighbour, double threshold) {
        Climb best = climb(guess, guess[index]);
        for (double[] start : List.of(neighbour.position(), shape.mean())) {
            if (depth(best) >= threshold && guess.length > 1) {
                Climb other = climb(start, guess[index]);
                best = other.value() > best.value() ? other : best;
            }
        }
        return best;
    }

    private Climb climb(double[] start, double held) {
        int free = start.length - 1;
        if (free == 0) {
            return new Climb(new double[] {held}, objective.at(new double[] {held}, null), 1, true);
        }
        double[] gradient = new double[start.length];
        LogDensity others = new LogDensity() {
            @Override
            public int dimension() {
                return free;
            }

            @Override
            public double at(double[] position, double @Nullable [] gradientOut) {
                double value = objective.at(with(position, held), gradientOut == null ? null : gradient);
                if (gradientOut != null) {
                    System.arraycopy(without(gradient), 0, gradientOut, 0, free);
                }
                return value;
            }
        };
        Climb top = optimizer.refine(others, Gaussian.of(without(start), conditionalCovariance()));
        return new Climb(with(top.position(), held), top.value(), top.evaluations(), top.converged());
    }

    private double[][] conditionalCovariance() {
        double[][] all = shape.covariance();
        return IntStream.range(0, all.length)
                .filter(i -> i != index)
                .mapToObj(
                        i -> without(Vectors.plus(all[i], -(1 - 1e-9) * all[i][index] / all[index][index], all[index])))
                .toArray(double[][]::new);
    }

    private double[] without(double[] all) {
        double[] rest = new double[all.length - 1];
        Arrays.setAll(rest, i -> all[i < index ? i : i + 1]);
        return rest;
    }

    private double[] with(double[] rest, double held) {
        double[] all = new double[rest.length + 1];
        Arrays.setAll(all, i -> i == index ? held : rest[i < index ? i : i - 1]);
        return all;
    }

    private double place(Climb point) {
        return point.position()[index];
    }

    private double depth(Climb point) {
        return Math.sqrt(2 * Math.max(0, peak.value() - point.value()));
    }
}
