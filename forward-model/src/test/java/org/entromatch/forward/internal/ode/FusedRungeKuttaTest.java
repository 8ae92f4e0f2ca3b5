package org.entromatch.forward.internal.ode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.entromatch.forward.internal.expression.Exprs.mul;
import static org.entromatch.forward.internal.expression.Exprs.neg;
import static org.entromatch.forward.internal.expression.Exprs.square;
import static org.entromatch.forward.internal.expression.Exprs.sub;
import static org.entromatch.forward.internal.expression.Exprs.symbol;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.entromatch.forward.internal.compile.BoundFunction;
import org.entromatch.forward.internal.compile.CompiledFunction;
import org.entromatch.forward.internal.compile.Slots;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FusedRungeKuttaTest {
    private static final Expr X = symbol("x");
    private static final Expr VARIANCE = symbol("variance");
    private static final Expr RATE = symbol("rate");

    /** A mean and its variance, with {@code x' = -rate x²}. */
    private record Annihilation(BoundFunction straightLine) implements OdeSystem {
        static Annihilation of(Expr noise, double rate) {
            Expr loss = mul(RATE, X);
            List<Expr> slopes = List.of(neg(mul(loss, X)), sub(noise, mul(4, mul(loss, VARIANCE))));
            var slots = new Slots(1);
            slots.set(0, rate);
            return new Annihilation(CompiledFunction.total(slopes, List.of(X, VARIANCE), List.of(RATE))
                    .bind(slots));
        }

        @Override
        public int size() {
            return 2;
        }

        @Override
        public int meanCount() {
            return 1;
        }

        @Override
        public String name(int mean) {
            return "x";
        }

        @Override
        public void derivative(double time, double[] y, double[] slope) {
            straightLine.apply(time, y, slope);
        }

        @Override
        public void pullback(double time, double[] y, double[] weights, double[] product) {
            straightLine.pullback(time, y, weights, product);
        }

        @Override
        public void transposeTimes(double time, double[] y, double[] weights, double[] product) {
            straightLine.transposeTimes(time, y, weights, product);
        }
    }

    /** All that one step leaves: its error and stiffness, the new state and slope, and the stages on the tape. */
    private static double[] outcome(RungeKutta stepper, OdeSystem system, double unit) {
        double[] y = {3 * unit, 0.2 * unit * unit};
        double[] slope = new double[2];
        double[] stages = new double[2 * Tableau.LAST];
        var tape = new AdjointTape();
        tape.reset(true);
        system.derivative(1, y, slope);
        stepper.norm.begin(y);
        double error = stepper.attempt(1, 0.2, y, slope);
        assertThat(stepper.endedAt(y)).isFalse();
        stepper.accept(y, slope, tape);
        assertThat(stepper.endedAt(y)).isTrue();
        assertThat(y[0] / unit).isCloseTo(3 / (1 + 0.5 * 3 * 0.2), within(1e-4));
        tape.pop(stages);
        assertThat(tape.size()).isZero();
        return Stream.of(new double[] {error, stepper.stiffness()}, y, slope, stages)
                .flatMapToDouble(Arrays::stream)
                .toArray();
    }

    /** In small units the floors of the error's weights count too. */
    @ParameterizedTest
    @ValueSource(doubles = {1, 1e-5, 1e-15})
    void stepsAsThePlainFormulaDoes(double unit) {
        var system = Annihilation.of(square(X), 0.5 / unit);
        RungeKutta fused = FusedRungeKutta.ifSmall(system, new ErrorNorm(system, 1e-3));
        assertThat(fused).isInstanceOf(FusedRungeKutta.class);
        double[] plain = outcome(new RungeKutta(system, new ErrorNorm(system, 1e-3)), system, unit);
        double[] actual = outcome(fused, system, unit);
        assertThat(plain[0]).isPositive();
        for (int i = 0; i < plain.length; i++) {
            assertThat(actual[i]).isCloseTo(plain[i], withinPercentage(1e-8));
        }
    }

    @Test
    void leavesEquationsWithTimeToThePlainFormula() {
        var system = Annihilation.of(Exprs.TIME, 1);
        assertThat(FusedRungeKutta.ifSmall(system, new ErrorNorm(system, 1e-3))).isExactlyInstanceOf(RungeKutta.class);
    }
}
