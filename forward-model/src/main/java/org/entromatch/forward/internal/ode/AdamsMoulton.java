package org.entromatch.forward.internal.ode;

import java.util.Comparator;
import java.util.stream.IntStream;
import org.apache.commons.math3.exception.MathIllegalArgumentException;
import org.apache.commons.math3.exception.MathIllegalStateException;
import org.apache.commons.math3.ode.FirstOrderDifferentialEquations;
import org.apache.commons.math3.ode.nonstiff.AdamsMoultonIntegrator;
import org.entromatch.common.NumericalException;
import org.entromatch.common.internal.Numbers;

/** The Adams-Moulton integrator of Commons Math, kept from its two traps: short intervals and NaN. */
final class AdamsMoulton {
    private static final int HISTORY = 4;
    private static final int MAX_EVALUATIONS = 2_000_000;

    private AdamsMoulton() {}

    static void advance(OdeSystem system, double from, double to, double[] y, double rtol) {
        double span = to - from;
        double[] reached = {from};
        double[] latest = y.clone();
        // Time is scaled to [0, 1], where the starter always has room for its steps.
        var equations = new FirstOrderDifferentialEquations() {
            @Override
            public int getDimension() {
                return y.length;
            }

            @Override
            public void computeDerivatives(double fraction, double[] state, double[] slope) {
                reached[0] = from + fraction * span;
                System.arraycopy(state, 0, latest, 0, state.length);
                system.derivative(reached[0], state, slope);
                for (int i = 0; i < slope.length; i++) {
                    slope[i] *= span;
                    if (!Double.isFinite(slope[i])) {
                        throw failure(system, state, reached[0]);
                    }
                }
            }
        };
        var integrator = new AdamsMoultonIntegrator(HISTORY, 1e-14, 0.05, 1e-3 * rtol, rtol);
        integrator.setMaxEvaluations(MAX_EVALUATIONS);
        try {
            integrator.integrate(equations, 0, y.clone(), 1, y);
        } catch (MathIllegalArgumentException | MathIllegalStateException problem) {
            throw failure(system, latest, reached[0]);
        }
    }

    private static NumericalException failure(OdeSystem system, double[] y, double time) {
        int largest = IntStream.range(0, system.meanCount())
                .boxed()
                .max(Comparator.comparingDouble(i -> Math.abs(y[i])))
                .orElse(0);
        return new NumericalException(
                "Adams-Moulton cannot go beyond t = " + Numbers.rounded(time, 6) + ", where the largest state is "
                        + system.name(largest) + ". The model blows up or is stiff: try `integrator(auto)`.");
    }
}
