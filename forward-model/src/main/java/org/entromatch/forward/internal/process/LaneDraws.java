package org.entromatch.forward.internal.process;

import static org.entromatch.forward.internal.expression.Exprs.add;
import static org.entromatch.forward.internal.expression.Exprs.constant;
import static org.entromatch.forward.internal.expression.Exprs.ifElse;
import static org.entromatch.forward.internal.expression.Exprs.less;
import static org.entromatch.forward.internal.expression.Exprs.mul;
import static org.entromatch.forward.internal.expression.Exprs.neg;
import static org.entromatch.forward.internal.expression.Exprs.polynomial;
import static org.entromatch.forward.internal.expression.Exprs.recip;
import static org.entromatch.forward.internal.expression.Exprs.sqrt;
import static org.entromatch.forward.internal.expression.Exprs.square;
import static org.entromatch.forward.internal.expression.Exprs.sub;

import java.util.List;
import java.util.Map;
import org.entromatch.forward.internal.compile.Bench;
import org.entromatch.forward.internal.compile.Layout;
import org.entromatch.forward.internal.compile.Layout.Column;
import org.entromatch.forward.internal.compile.Sweep;
import org.entromatch.forward.internal.expression.Bits;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.observation.Variates;

/**
 * Random numbers in lanes. Each lane has a xoroshiro128+ generator (Blackman and Vigna 2021), and one output gives two
 * numbers of 32 bits. These columns come first in every layout, so that all models share the code.
 */
final class LaneDraws {
    /** Below this mean, {@link #poisson} is not accurate, and {@link #mendSmall} draws instead. */
    static final double SMALL_MEAN = 5;

    private static final int HALF = 32;

    final Column low;
    final Column high;
    final Column first;
    final Column second;

    /** Puts a standard exponential into the first column, and a uniform into the second. */
    final Sweep waits;

    /** Puts a standard normal into each, by Box and Muller's (1958) method. */
    final Sweep normals;

    /** Moves the generators on as either of those would. */
    final Sweep skip;

    LaneDraws(Layout layout) {
        low = layout.column();
        high = layout.column();
        first = layout.column();
        second = layout.column();
        Expr output = Bits.plus(low.symbol(), high.symbol());
        Expr mixed = Bits.xor(low.symbol(), high.symbol());
        Expr nextLow = Bits.xor(Bits.xor(Bits.rotated(low.symbol(), 24), mixed), Bits.left(mixed, 16));
        Expr nextHigh = Bits.rotated(mixed, 37);
        Expr exponential = neg(Bits.logarithm(Bits.number(Bits.lowest(output, HALF), -0.5), HALF, 5));
        Expr uniform = mul(0x1p-32, Bits.number(Bits.right(output, HALF), -0.5));
        waits = layout.sweep(Map.of(low, nextLow, high, nextHigh, first, exponential, second, uniform));

        skip = layout.sweep(Map.of(low, nextLow, high, nextHigh));
        // Short series serve for a quarter of the angle, which is then doubled twice.
        Expr quarter = mul(Math.PI / 2, sub(uniform, constant(0.5)));
        Expr sine = mul(quarter, polynomial(square(quarter), 1, -1 / 6.0, 1 / 120.0, -1 / 5040.0, 1 / 362880.0));
        Expr cosine = polynomial(square(quarter), 1, -0.5, 1 / 24.0, -1 / 720.0, 1 / 40320.0, -1 / 3628800.0);
        for (int doubling = 0; doubling < 2; doubling++) {
            Expr doubled = mul(2, mul(sine, cosine));
            cosine = sub(Exprs.ONE, mul(2, square(sine)));
            sine = doubled;
        }
        Expr radius = sqrt(mul(2, exponential));
        normals = layout.sweep(
                Map.of(low, nextLow, high, nextHigh, first, mul(radius, cosine), second, mul(radius, sine)));
    }

    /** Fills some columns with standard normals. */
    void normals(Bench bench, List<Column> columns, int count) {
        for (int j = 0; j < columns.size(); j++) {
            if (j % 2 == 0) {
                bench.run(normals, count);
            }
            System.arraycopy(
                    bench.values,
                    (j % 2 == 0 ? first : second).offset(),
                    bench.values,
                    columns.get(j).offset(),
                    count);
        }
    }

    /** The Poisson count at a standard normal's quantile, by the expansion of Giles (2016). */
    static Expr poisson(Expr mean, Expr normal) {
        Expr root = sqrt(mean);
        Expr inverse = recip(root);
        Expr squared = square(normal);
        Expr corrections = add(
                mul(normal, polynomial(squared, -1 / 36.0, -1 / 72.0)),
                mul(inverse, polynomial(squared, -8 / 405.0, 7 / 810.0, 1 / 270.0)));
        Expr count = Bits.nearest(add(
                add(mean, mul(root, normal)), add(polynomial(squared, -1 / 6.0, 1 / 6.0), mul(inverse, corrections))));
        return ifElse(less(mean, constant(SMALL_MEAN)), Exprs.ZERO, ifElse(less(count, Exprs.ZERO), Exprs.ZERO, count));
    }

    /** Likewise for a binomial count (Giles and Beentjes 2024). Below a variance of {@link #SMALL_MEAN}, it gives the last argument. */
    static Expr binomial(Expr trials, Expr share, Expr normal, Expr ofSmall) {
        Expr both = mul(share, sub(Exprs.ONE, share));
        Expr variance = mul(trials, both);
        Expr root = sqrt(variance);
        Expr inverse = recip(root);
        Expr squared = square(normal);
        Expr skew = polynomial(share, 1, -2);
        Expr corrections = add(
                mul(mul(1 / 72.0, normal), sub(polynomial(both, -2, 14), mul(squared, polynomial(both, 1, 2)))),
                mul(mul(inverse, mul(skew, polynomial(both, 2 / 1620.0, 1 / 1620.0))), polynomial(squared, -16, 7, 3)));
        Expr count = Bits.nearest(add(
                add(mul(trials, share), mul(root, normal)),
                add(mul(skew, polynomial(squared, -1 / 6.0, 1 / 6.0)), mul(inverse, corrections))));
        return ifElse(
                less(variance, constant(SMALL_MEAN)), ofSmall, Frame.smaller(Frame.larger(count, Exprs.ZERO), trials));
    }

    /** Draws the counts whose means are too small for {@link #poisson}, from the paths' own streams. */
    static void mendSmall(Lanes lanes, Column means, Column counts) {
        double[] values = lanes.values;
        int mended = 0;
        for (int lane = 0; lane < lanes.count; lane++) {
            double mean = values[means.offset() + lane];
            if (mean > 0 && mean < SMALL_MEAN) {
                values[counts.offset() + lane] = Variates.poissonAt(mean, lanes.uniform(lane));
                mended++;
            }
        }
        lanes.spend(20.0 * mended);
    }
}
