package org.entromatch.forward.internal.process;

import static org.entromatch.forward.internal.expression.Exprs.abs;
import static org.entromatch.forward.internal.expression.Exprs.add;
import static org.entromatch.forward.internal.expression.Exprs.and;
import static org.entromatch.forward.internal.expression.Exprs.constant;
import static org.entromatch.forward.internal.expression.Exprs.div;
import static org.entromatch.forward.internal.expression.Exprs.ifElse;
import static org.entromatch.forward.internal.expression.Exprs.ifNegative;
import static org.entromatch.forward.internal.expression.Exprs.less;
import static org.entromatch.forward.internal.expression.Exprs.mul;
import static org.entromatch.forward.internal.expression.Exprs.sub;
import static org.entromatch.forward.internal.expression.Exprs.sum;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.entromatch.forward.internal.compile.Layout.Column;
import org.entromatch.forward.internal.compile.Slots;
import org.entromatch.forward.internal.compile.Sweep;
import org.entromatch.forward.internal.dynamics.Clock;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.expression.Interval;

/**
 * Gillespie's (1977) direct method, with one jump for each path in a sweep: the wait is exponential in the total rate,
 * and a reaction is chosen by its share. Rates that vary in time are thinned (Lewis and Shedler 1979) against bounds
 * from interval arithmetic, which keeps it exact.
 */
final class Jumps implements MarkovProcess.Compiled {
    /** The most sweeps between two looks for paths that have arrived. */
    private static final int LONGEST_ROUND = 32;

    /** A window that holds few candidates has a tight bound, and wastes few. */
    private static final double MAX_CANDIDATES = 8;

    private final Frame frame;
    private final Firing firing;
    private final Sweep jump;

    Jumps(Frame frame) {
        this.frame = frame;
        firing = new Firing(frame);
        List<Expr> rates = Propensities.of(frame.model);
        jump = frame.layout.sweep(Graphs.topological(rates).contains(Exprs.TIME) ? thinned(rates) : direct(rates));
    }

    /**
     * A tilted path has the likelihood ratio {@code exp(∫ Σ (c - 1) r dt)} over the product of the factors c of the
     * reactions that fired.
     */
    private Map<Column, Expr> direct(List<Expr> plain) {
        Expr clock = frame.clock.symbol();
        Expr until = frame.until.symbol();
        List<Expr> factors = frame.tilt == null ? Collections.nCopies(plain.size(), Exprs.ONE) : frame.tilt.factors();
        List<Expr> rates = IntStream.range(0, plain.size())
                .mapToObj(k -> mul(factors.get(k), plain.get(k)))
                .toList();
        Expr total = Firing.total(rates);
        // A total of minus zero would give a wait of minus infinity.
        Expr wait = div(frame.draws.first.symbol(), abs(total));
        Expr next = add(clock, ifElse(less(total, constant(Frame.LARGEST)), wait, Exprs.ZERO));
        Expr early = sub(next, until);
        Expr level = mul(ifNegative(early, frame.draws.second.symbol(), constant(2)), total);
        Firing.Outcome outcome = firing.at(level, rates, next);
        Map<Column, Expr> after = Frame.assigning(frame.states, outcome.state());
        // A clock that has passed the end stays beyond it, and only these two need to know where.
        Expr reached = frame.tilt == null && frame.watch == null ? next : ifNegative(early, next, until);
        after.put(frame.clock, reached);
        after.put(frame.check, total);
        if (frame.tilt != null) {
            Expr factor = Exprs.ONE;
            for (int k = 0; k < plain.size(); k++) {
                factor = add(factor, mul(outcome.fired().get(k), sub(factors.get(k), Exprs.ONE)));
            }
            after.put(frame.product, mul(frame.product.symbol(), factor));
            after.put(
                    frame.logRatio,
                    add(frame.logRatio.symbol(), mul(sub(total, Firing.total(plain)), sub(reached, clock))));
        }
        return after;
    }

    /** Such rates are not tilted. */
    private Map<Column, Expr> thinned(List<Expr> formulas) {
        Expr clock = frame.clock.symbol();
        Expr reach = frame.reach.symbol();
        Expr end = Frame.smaller(add(clock, reach), frame.until.symbol());
        var propensities = new Propensities(frame.network);
        Expr bound = abs(sum(frame.network.reactions().stream()
                .map(reaction -> propensities.guarded(
                        reaction,
                        Interval.overTime(frame.frozen(reaction.propensity()), new Interval(clock, end))
                                .high()))
                .toList()));
        Expr tight = less(mul(bound, sub(end, clock)), constant(MAX_CANDIDATES));
        Expr candidate = add(clock, div(frame.draws.first.symbol(), bound));
        Expr inside = and(tight, less(candidate, end));
        Expr reached = ifElse(inside, candidate, ifElse(tight, end, clock));
        List<Expr> rates = frame.at(formulas, frame.symbols, reached);
        Expr level = ifElse(inside, mul(frame.draws.second.symbol(), bound), constant(Double.POSITIVE_INFINITY));
        Map<Column, Expr> after =
                Frame.assigning(frame.states, firing.at(level, rates, reached).state());
        Expr nextReach = ifElse(inside, reach, mul(ifElse(tight, constant(2), constant(0.25)), sub(end, clock)));
        Expr unbounded = less(nextReach, mul(Clock.resolution(1) / 100, Frame.larger(abs(clock), Exprs.ONE)));
        after.put(frame.clock, reached);
        after.put(frame.reach, ifElse(tight, Frame.larger(nextReach, reach), nextReach));
        after.put(
                frame.check,
                ifElse(
                        and(less(clock, frame.until.symbol()), ifElse(tight, Exprs.ZERO, unbounded)),
                        constant(Double.NaN),
                        ifElse(inside, Firing.total(rates), Exprs.ZERO)));
        return after;
    }

    /** A path that does not arrive has had exactly so many sweeps. */
    void run(Lanes lanes, double to, long sweeps) {
        Watch watch = frame.watch;
        for (long done = 0; lanes.count > 0 && done < sweeps; ) {
            long round = watch != null ? 1 : Math.min(sweeps - done, Math.min(LONGEST_ROUND, 2 + done / 8));
            if (watch != null) {
                watch.stopAtCrossings(lanes, to);
            }
            for (int sweep = 0; sweep < round; sweep++) {
                firing.prepare(lanes);
                lanes.run(frame.draws.waits);
                lanes.run(jump);
            }
            done += round;
            if (watch != null) {
                watch.fireDue(lanes);
            }
            lanes.retire(to);
        }
    }

    @Override
    public boolean takesSteps() {
        return false;
    }

    @Override
    public MarkovProcess bind(Slots slots, Steps steps, Assignments assignments) {
        return new OwnClocks(frame, slots, assignments) {
            @Override
            void run(Lanes paths, double from, double to, long jumps) {
                Jumps.this.run(paths, to, jumps);
            }
        };
    }
}
