package org.entromatch.inference.internal.search;

import java.util.Arrays;
import org.entromatch.common.Optimizer;
import org.entromatch.common.internal.LogDensity;
import org.entromatch.inference.internal.density.Gaussian;

/** A local search for a maximum. */
public enum LocalSearch {
    LBFGS,
    NELDER_MEAD;

    /** How many times the budget of one start among many a refinement gets. */
    private static final int THOROUGH = 5;

    private static final int MAX_POLISHES = 4;
    private static final double SETTLED = 0.01;

    /** Climbs to the top from a start. */
    public Climb refine(LogDensity density, double[] start) {
        return climb(density, start, THOROUGH, Double.NEGATIVE_INFINITY);
    }

    /** Climbs within the budget of one start among many. */
    public Climb quickly(LogDensity density, double[] start) {
        return climb(density, start, 1, Double.NEGATIVE_INFINITY);
    }

    /** Climbs from the mean of a Gaussian that resembles the density, which takes far fewer gradients. */
    public Climb refine(LogDensity density, Gaussian guess) {
        return this == LBFGS
                ? new Lbfgs(density, THOROUGH * budget(guess.dimension()), Double.NEGATIVE_INFINITY, guess)
                        .climb(guess.mean())
                : refine(density, guess.mean());
    }

    /** As {@link #refine}, to within a small share of an sd. */
    public static Climb roughly(LogDensity density, Gaussian guess) {
        return new Lbfgs(density, LBFGS.budget(guess.dimension()), Double.NEGATIVE_INFINITY, guess)
                .roughly()
                .climb(guess.mean());
    }

    /** As {@link #refine}, until a step would gain less than so much. It is for climbs that are made by the thousand. */
    public static Climb within(double gain, LogDensity density, double[] start, Gaussian shape) {
        return new Lbfgs(density, LBFGS.budget(start.length), Double.NEGATIVE_INFINITY, shape)
                .within(gain)
                .climb(start);
    }

    /**
     * Measures the curvature where a climb ended, and uses it to climb on: on a narrow ridge, the solver's noise can
     * halt a climb that does not know the ridge's direction.
     */
    public Optimum summit(LogDensity density, Climb climb) {
        Climb top = climb;
        for (int polish = 1; ; polish++) {
            Curvature curvature = Curvature.at(density, top.position());
            Climb next = refine(density, curvature.gaussian());
            if (!curvature.definite() && next.value() - top.value() < SETTLED) {
                Climb aside = refine(density, nudged(curvature.gaussian()));
                next = aside.value() > next.value() + SETTLED ? aside : next;
            }
            boolean settled = next.value() - top.value() < SETTLED;
            top = new Climb(next.position(), next.value(), top.evaluations() + next.evaluations(), next.converged());
            if (settled || polish == MAX_POLISHES) {
                return new Optimum(top, curvature.movedTo(top.position()), 1);
            }
        }
    }

    /** A start on a saddle or in a dip, such as zero for an even function, has no gradient to follow. */
    private static Gaussian nudged(Gaussian gaussian) {
        double[] direction = new double[gaussian.dimension()];
        Arrays.setAll(direction, i -> Math.sin(i + 1));
        return gaussian.movedTo(gaussian.move(gaussian.mean(), 0.1, direction));
    }

    /**
     * Climbs within a budget.
     *
     * @param effort the budget of evaluations, as a multiple of what a start gets in a search
     * @param toBeat a value known elsewhere; a climb that crawls far below it is given up
     */
    Climb climb(LogDensity density, double[] start, int effort, double toBeat) {
        long budget = effort * budget(start.length);
        return switch (this) {
            case LBFGS -> new Lbfgs(density, budget, toBeat, null).climb(start);
            case NELDER_MEAD -> new NelderMead(density, budget).climb(start);
        };
    }

    private long budget(long dimension) {
        return this == LBFGS ? 200 + 30 * dimension : 500 + 200 * dimension + 20 * dimension * dimension;
    }

    /** The name that users type. */
    public static LocalSearch of(Optimizer optimizer) {
        return valueOf(optimizer.name());
    }
}
