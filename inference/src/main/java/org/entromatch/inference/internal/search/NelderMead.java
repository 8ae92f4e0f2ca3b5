package org.entromatch.inference.internal.search;

import java.util.Comparator;
import org.apache.commons.math3.optim.PointValuePair;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.NelderMeadSimplex;
import org.entromatch.common.internal.LogDensity;
import org.entromatch.common.internal.Vectors;
import org.entromatch.inference.internal.density.Counted;
import org.entromatch.inference.internal.density.Point;

/**
 * Commons Math's simplex under a driver of our own, which keeps the best point when evaluations run out, tests the
 * simplex's size, and restarts a simplex that has collapsed. The coefficients scale with the dimension (Gao and Han).
 */
final class NelderMead {
    private static final Comparator<PointValuePair> BEST_FIRST =
            Comparator.comparingDouble(vertex -> -vertex.getValue());
    private static final double FLAT = 1e-8;
    private static final double TINY = 1e-9;
    private static final double WORTH_A_RESTART = 1e-4;

    private final Counted density;
    private final long budget;

    NelderMead(LogDensity density, long budget) {
        this.density = new Counted(density);
        this.budget = budget;
    }

    Climb climb(double[] start) {
        var best = new PointValuePair(start, value(start));
        double side = 0.5;
        boolean converged = false;
        while (!converged && Double.isFinite(best.getValue()) && density.evaluations() < budget) {
            PointValuePair top = contract(best.getPoint(), side);
            converged = top.getValue() - best.getValue() < WORTH_A_RESTART && density.evaluations() < budget;
            best = top;
            side = 0.05;
        }
        return new Climb(best.getPoint(), best.getValue(), density.evaluations(), converged);
    }

    private PointValuePair contract(double[] start, double side) {
        double n = Math.max(2, start.length);
        var simplex = new NelderMeadSimplex(start.length, side, 1, 1 + 2 / n, 0.75 - 0.5 / n, 1 - 1 / n);
        simplex.build(start);
        simplex.evaluate(this::value, BEST_FIRST);
        while (density.evaluations() < budget && !hasCollapsed(simplex)) {
            simplex.iterate(this::value, BEST_FIRST);
        }
        return simplex.getPoint(0);
    }

    private static boolean hasCollapsed(NelderMeadSimplex simplex) {
        PointValuePair best = simplex.getPoint(0);
        double size = 0;
        for (PointValuePair vertex : simplex.getPoints()) {
            size = Math.max(size, Vectors.largestMagnitude(Vectors.plus(vertex.getPointRef(), -1, best.getPointRef())));
        }
        double spread =
                best.getValue() - simplex.getPoint(simplex.getSize() - 1).getValue();
        return spread < FLAT || size < TINY;
    }

    private double value(double[] position) {
        return Point.valueOnly(density, position).value();
    }
}
