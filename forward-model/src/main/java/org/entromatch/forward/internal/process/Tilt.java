package org.entromatch.forward.internal.process;

import static org.entromatch.forward.internal.expression.Exprs.add;
import static org.entromatch.forward.internal.expression.Exprs.constant;
import static org.entromatch.forward.internal.expression.Exprs.ifElse;
import static org.entromatch.forward.internal.expression.Exprs.less;
import static org.entromatch.forward.internal.expression.Exprs.mul;
import static org.entromatch.forward.internal.expression.Exprs.sub;
import static org.entromatch.forward.internal.expression.Exprs.sum;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.entromatch.forward.internal.compile.Bench;
import org.entromatch.forward.internal.compile.Layout.Setting;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.jspecify.annotations.Nullable;

/**
 * The slope of a {@link Stretch}'s lookahead, as settings of a bench. A reaction with the change v has its rate
 * multiplied by {@code 1 + v·∇ log ψ} (Golightly and Wilkinson 2015), which for a Poisson process is the exact bridge.
 */
final class Tilt {
    /** No reaction is held back further, since one that fired all the same would take all the weight. */
    private static final double SLOWEST = 0.15;

    /** The product of a round of factors must stay finite. */
    private static final double FASTEST = 1e4;

    private final Frame frame;
    private final List<Setting> eta;
    private final List<Setting> omega;
    private final List<Setting> drift;
    private final Setting from;

    Tilt(Frame frame) {
        this.frame = frame;
        int n = frame.symbols.size();
        eta = frame.layout.settings(n);
        omega = frame.layout.settings(n * n);
        drift = frame.layout.settings(n);
        from = frame.layout.setting();
    }

    /** The lookahead is that of the stretch's start, so the drift since then is taken off the state. */
    Expr slope(Map<Integer, Double> direction) {
        int n = eta.size();
        Function<IntFunction<Setting>, Expr> along = settings -> sum(direction.entrySet().stream()
                .map(each -> mul(each.getValue(), settings.apply(each.getKey()).symbol()))
                .toList());
        Expr slope = along.apply(eta::get);
        Expr byTime = Exprs.ZERO;
        for (int each = 0; each < n; each++) {
            int j = each;
            Expr curvature = along.apply(i -> omega.get(i * n + j));
            slope = sub(slope, mul(curvature, frame.symbols.get(j)));
            byTime = add(byTime, mul(curvature, drift.get(j).symbol()));
        }
        return add(slope, mul(byTime, sub(frame.clock.symbol(), from.symbol())));
    }

    /** By reaction. */
    List<Expr> factors() {
        return frame.network.reactions().stream()
                .map(reaction -> add(Exprs.ONE, slope(reaction.change())))
                .map(factor -> ifElse(
                        less(factor, constant(FASTEST)), Frame.larger(factor, constant(SLOWEST)), constant(FASTEST)))
                .toList();
    }

    /** Without a stretch, nothing is tilted. */
    void set(Bench bench, @Nullable Stretch stretch, double strength) {
        Stretch.Lookahead ahead = stretch == null ? null : stretch.atStart();
        for (int at = 0; at < omega.size(); at++) {
            bench.set(omega.get(at), ahead == null ? 0 : strength * ahead.omega().data[at]);
        }
        for (int i = 0; i < eta.size(); i++) {
            bench.set(eta.get(i), ahead == null ? 0 : strength * ahead.eta().data[i]);
            bench.set(drift.get(i), stretch == null ? 0 : stretch.drift()[i]);
        }
        bench.set(from, stretch == null ? 0 : stretch.from());
    }
}
