package org.entromatch.forward.internal.compile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.entromatch.forward.internal.expression.Exprs.add;
import static org.entromatch.forward.internal.expression.Exprs.constant;
import static org.entromatch.forward.internal.expression.Exprs.exp;
import static org.entromatch.forward.internal.expression.Exprs.ifNegative;
import static org.entromatch.forward.internal.expression.Exprs.log;
import static org.entromatch.forward.internal.expression.Exprs.mul;
import static org.entromatch.forward.internal.expression.Exprs.pow;
import static org.entromatch.forward.internal.expression.Exprs.sub;
import static org.entromatch.forward.internal.expression.Exprs.symbol;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.entromatch.common.internal.Seeds;
import org.entromatch.forward.internal.expression.Bits;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Functions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SweepTest {
    private static final int WIDTH = 24;
    private static final Expr X = symbol("x");
    private static final Expr Y = symbol("y");

    /** Long enough for several pieces, with bits, logarithms and choices, and with both inputs overwritten. */
    private static List<Program.Store> program() {
        Expr bits = X;
        Expr total = Y;
        for (int round = 0; round < 8; round++) {
            bits = Bits.plus(Bits.xor(Bits.rotated(bits, 7 + round), Bits.left(X, 3)), Bits.right(bits, 9));
            Expr positive = Bits.number(Bits.lowest(bits, 32), -0.5);
            total = ifNegative(
                    sub(total, Bits.logarithm(positive, round, 5)), add(total, Y), Bits.nearest(exp(mul(0.01, total))));
        }
        return Program.lowered(List.of(
                new Program.Store(Bank.VARIABLES.at(1), add(Y, constant(1))),
                new Program.Store(Bank.VARIABLES.at(0), bits),
                new Program.Store(Bank.VARIABLES.at(2), total)));
    }

    private static long[] run(int atOnce) {
        Program program = Pieces.cut(program(), Bank.VARIABLES.holding(List.of(X, Y)), WIDTH, atOnce);
        double[] values = Seeds.stream(1, 0).doubles(3 * WIDTH, -9, 9).toArray();
        double[] none = {};
        for (int sweep = 0; sweep < 20; sweep++) {
            program.kernel().run(0, values, none, none, none, none, new double[program.scratchSize()], WIDTH);
        }
        return Arrays.stream(values).mapToLong(Double::doubleToRawLongBits).toArray();
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 4, 8})
    void theTwinsGiveTheSameBits(int atOnce) {
        assertThat(VectorModule.LENGTH).isGreaterThan(1);
        assertThat(run(atOnce)).isEqualTo(run(1));
    }

    @Test
    void assignmentsAreSimultaneous() {
        var layout = new Layout(WIDTH, List.of());
        Layout.Column x = layout.column(X);
        Layout.Column y = layout.column(Y);
        Layout.Setting factor = layout.setting();
        Sweep turn = layout.sweep(Map.of(x, mul(factor.symbol(), Y), y, add(X, Y)));
        var bench = new Bench(layout, new Slots(0));
        bench.values[x.offset()] = 1;
        bench.values[y.offset()] = 2;
        for (double each : new double[] {10, 100}) {
            bench.set(factor, each);
            bench.run(turn, 1);
        }
        assertThat(new double[] {bench.values[x.offset()], bench.values[y.offset()]})
                .containsExactly(300, 23);
    }

    @Test
    void logarithmsAndPowersAreTheLibrarys() {
        var layout = new Layout(WIDTH, List.of());
        List<Layout.Column> columns = List.of(layout.column(X), layout.column(Y), layout.column(), layout.column());
        Sweep sweep = layout.sweep(Map.of(columns.get(2), log(X), columns.get(3), pow(X, Y)));
        var bench = new Bench(layout, new Slots(0));
        for (double x : new double[] {0, 1, -2, 0.3, 1e-20, 7e30, Double.POSITIVE_INFINITY}) {
            for (double y : new double[] {0, 1, 2, 3, -1, -2, 0.5, 2.7}) {
                bench.values[0] = x;
                bench.values[WIDTH] = y;
                bench.run(sweep, 1);
                assertSame(bench.values[2 * WIDTH], Math.log(x));
                assertSame(bench.values[3 * WIDTH], Functions.pow(x, y));
            }
        }
    }

    private static void assertSame(double found, double expected) {
        if (Double.isFinite(expected)) {
            assertThat(found).isCloseTo(expected, within(1e-13 * Math.abs(expected)));
        } else {
            assertThat(Double.valueOf(found)).isEqualTo(Double.valueOf(expected));
        }
    }
}
