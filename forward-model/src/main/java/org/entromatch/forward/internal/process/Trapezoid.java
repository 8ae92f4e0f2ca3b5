package org.entromatch.forward.internal.process;

import static org.entromatch.forward.internal.expression.Exprs.add;
import static org.entromatch.forward.internal.expression.Exprs.and;
import static org.entromatch.forward.internal.expression.Exprs.constant;
import static org.entromatch.forward.internal.expression.Exprs.ifElse;
import static org.entromatch.forward.internal.expression.Exprs.ifNegative;
import static org.entromatch.forward.internal.expression.Exprs.less;
import static org.entromatch.forward.internal.expression.Exprs.mul;
import static org.entromatch.forward.internal.expression.Exprs.recip;
import static org.entromatch.forward.internal.expression.Exprs.sub;
import static org.entromatch.forward.internal.expression.Exprs.sum;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.entromatch.forward.internal.compile.Layout.Column;
import org.entromatch.forward.internal.compile.Sweep;
import org.entromatch.forward.internal.expression.Bits;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;

/**
 * The two halves of a weak trapezoidal leap, which has second order (Anderson and Mattingly 2011; Hu, Li and Min 2011).
 * The first half fires at the rates of the start. The second fires at twice the rates that this leads to, less those of
 * the start.
 */
final class Trapezoid {
    private final Frame frame;
    private final List<Half> halves = new ArrayList<>();
    private final List<Column> normals;
    private final Sweep commit;

    /** The columns are those of the reactions that can leap. */
    private record Half(Sweep sweep, List<Column> means, List<Column> counts, List<Expr> firings) {}

    Trapezoid(Frame frame, Partition partition, MeanCourse course, List<Expr> rates, List<Expr> drift) {
        this.frame = frame;
        normals = frame.layout.columns(
                2 * (int) partition.many.stream().filter(flag -> !flag.is(0)).count());
        Expr length = partition.length.symbol();
        Expr half = mul(0.5, length);
        Expr midway = add(frame.clock.symbol(), half);
        List<Expr> factors = frame.tilt == null ? Collections.nCopies(rates.size(), Exprs.ONE) : frame.tilt.factors();
        List<Expr> first =
                frame.now(rates).stream().map(rate -> mul(half, rate)).toList();
        halves.add(half(first, partition.many, factors, 0));
        List<Expr> middle = frame.fired(Frame.moved(frame.symbols, half, frame.now(drift)), halves.get(0).firings);
        List<Expr> second = Frame.moved(
                Frame.moved(course.extraFirings, length, frame.at(rates, middle, midway)), constant(-1), first);
        halves.add(half(second, partition.many, factors, 1));

        List<Expr> firings = Frame.moved(halves.get(0).firings, Exprs.ONE, halves.get(1).firings);
        List<Expr> drifted = Frame.moved(course.extraDrift, length, frame.at(drift, middle, midway));
        List<Expr> leapt = frame.fired(frame.symbols, firings);
        Expr overdrawn = overdrawn(leapt);
        List<Expr> end = Frame.moved(leapt, Exprs.ONE, drifted);
        Map<Column, Expr> after = Frame.assigning(
                frame.states,
                IntStream.range(0, end.size())
                        .mapToObj(i -> ifElse(overdrawn, frame.symbols.get(i), end.get(i)))
                        .toList());
        Expr clock = frame.clock.symbol();
        Expr until = frame.until.symbol();
        after.put(
                frame.clock,
                ifElse(overdrawn, clock, ifNegative(sub(length, sub(until, clock)), add(clock, length), until)));
        after.put(frame.reach, ifElse(overdrawn, half, frame.reach.symbol()));
        after.put(frame.leapt, add(frame.leapt.symbol(), sum(firings)));
        if (frame.tilt != null) {
            after.put(frame.logRatio, add(frame.logRatio.symbol(), logRatio(partition.many, factors, firings)));
        }
        commit = frame.layout.sweep(after);
    }

    private Half half(List<Expr> expected, List<Expr> many, List<Expr> factors, int which) {
        List<Column> means = new ArrayList<>();
        List<Column> counts = new ArrayList<>();
        List<Expr> firings = new ArrayList<>(Collections.nCopies(many.size(), Exprs.ZERO));
        Map<Column, Expr> drawn = new HashMap<>();
        for (int k = 0; k < many.size(); k++) {
            if (!many.get(k).is(0)) {
                Expr mean = mul(many.get(k), mul(factors.get(k), expected.get(k)));
                mean = ifElse(less(mean, Exprs.ZERO), Exprs.ZERO, mean);
                int place = means.size();
                means.add(frame.layout.column());
                counts.add(frame.layout.column());
                drawn.put(means.get(place), mean);
                drawn.put(
                        counts.get(place),
                        LaneDraws.poisson(mean, normals.get(2 * place + which).symbol()));
                firings.set(k, counts.get(place).symbol());
            }
        }
        return new Half(frame.layout.sweep(drawn), means, counts, firings);
    }

    /** Whether a leap has taken more molecules than there were. It is then tried again, half as long. */
    private Expr overdrawn(List<Expr> leapt) {
        Map<Integer, Double> slack = new TreeMap<>();
        frame.network.reactions().forEach(reaction -> reaction.change().forEach((i, change) -> {
            if (change < 0) {
                slack.put(i, 1e-3 * reaction.molecule());
            }
        }));
        return sum(slack.keySet().stream()
                .filter(i -> !leapt.get(i).equals(frame.symbols.get(i)))
                .map(i -> and(
                        less(leapt.get(i), constant(-slack.getOrDefault(i, 0.0))),
                        less(leapt.get(i), frame.symbols.get(i))))
                .toList());
    }

    /** K firings with the mean m, where the model has m/c, have the likelihood ratio {@code exp(m - m/c) / c^K}. */
    private Expr logRatio(List<Expr> many, List<Expr> factors, List<Expr> firings) {
        List<Expr> terms = new ArrayList<>();
        for (int k = 0; k < many.size(); k++) {
            if (!many.get(k).is(0)) {
                int place = terms.size();
                Expr mean = add(
                        halves.get(0).means.get(place).symbol(),
                        halves.get(1).means.get(place).symbol());
                terms.add(sub(
                        mul(mean, sub(Exprs.ONE, recip(factors.get(k)))),
                        mul(firings.get(k), Bits.logarithm(factors.get(k), 0, 10))));
            }
        }
        return sum(terms);
    }

    /** Moves each path's state and clock by its leap. */
    void leap(Lanes lanes) {
        frame.draws.normals(lanes.bench, normals, lanes.count);
        for (int h = 0; h < halves.size() && !normals.isEmpty(); h++) {
            Half half = halves.get(h);
            lanes.run(half.sweep);
            for (int place = 0; place < half.means.size(); place++) {
                LaneDraws.mendSmall(lanes, half.means.get(place), half.counts.get(place));
            }
        }
        lanes.run(commit);
    }
}
