package org.entromatch.forward.internal.ode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import org.entromatch.common.Method;
import org.entromatch.common.Solver;
import org.junit.jupiter.api.Test;

class StepperTest {
    /** y' = -2 t y², whose solution from y(0) = 1 is 1 / (1 + t²). */
    private static final OdeSystem RICCATI = new OdeSystem() {
        @Override
        public int size() {
            return 1;
        }

        @Override
        public int meanCount() {
            return 1;
        }

        @Override
        public String name(int mean) {
            return "y";
        }

        @Override
        public void derivative(double time, double[] y, double[] slope) {
            slope[0] = -2 * time * y[0] * y[0];
        }

        @Override
        public void pullback(double time, double[] y, double[] weights, double[] product) {
            product[0] = -4 * time * y[0] * weights[0];
        }

        @Override
        public void transposeTimes(double time, double[] y, double[] weights, double[] product) {
            pullback(time, y, weights, product);
        }
    };

    private static double error(Stepper stepper, int steps) {
        double[] y = {1};
        double[] slope = {0};
        for (int i = 0; i < steps; i++) {
            assertThat(stepper.attempt(2.0 * i / steps, 2.0 / steps, y, slope)).isFinite();
            stepper.accept(y, slope, new AdjointTape());
        }
        return Math.abs(y[0] - 0.2);
    }

    private static double order(Stepper stepper) {
        return Math.log(error(stepper, 64) / error(stepper, 128)) / Math.log(2);
    }

    @Test
    void theExplicitFormulaHasOrderFive() {
        assertThat(order(new RungeKutta(RICCATI, new ErrorNorm(RICCATI, 1e-12))))
                .isCloseTo(5, within(0.4));
    }

    @Test
    void theImplicitFormulaHasOrderFour() {
        assertThat(order(new Esdirk(RICCATI, new ErrorNorm(RICCATI, 1e-12)))).isCloseTo(4, within(0.4));
    }

    @Test
    void aSolveAllocatesNothingPerStep() {
        var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        AdjointTape tape = new AdjointTape();
        OdeSolver solver = new OdeSolver(RICCATI, Solver.of(Method.ODE).withRtol(1e-13), 100_000, tape);
        double[] y = new double[1];
        long allocated = 0;
        for (int round = 0; round < 2; round++) {
            long before = threads.getCurrentThreadAllocatedBytes();
            y[0] = 1;
            tape.reset(true);
            solver.reset(0, 50);
            solver.advance(0, 50, y);
            int recorded = tape.size();
            solver.reverse(y);
            allocated = threads.getCurrentThreadAllocatedBytes() - before;
            assertThat(recorded).isGreaterThan(4000);
        }
        assertThat(allocated).isLessThan(500);
    }
}
