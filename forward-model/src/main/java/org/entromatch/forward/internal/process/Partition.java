package org.entromatch.forward.internal.process;

import static org.entromatch.forward.internal.expression.Exprs.abs;
import static org.entromatch.forward.internal.expression.Exprs.add;
import static org.entromatch.forward.internal.expression.Exprs.constant;
import static org.entromatch.forward.internal.expression.Exprs.div;
import static org.entromatch.forward.internal.expression.Exprs.ifElse;
import static org.entromatch.forward.internal.expression.Exprs.less;
import static org.entromatch.forward.internal.expression.Exprs.mul;
import static org.entromatch.forward.internal.expression.Exprs.sub;
import static org.entromatch.forward.internal.expression.Exprs.sum;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.entromatch.forward.internal.compile.Layout.Column;
import org.entromatch.forward.internal.compile.Layout.Setting;
import org.entromatch.forward.internal.compile.Sweep;
import org.entromatch.forward.internal.expression.Bits;
import org.entromatch.forward.internal.expression.Differentiator;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.expression.Op;
import org.entromatch.forward.internal.network.Network;

/**
 * Decides, for each path and leap, which reactions fire many at a time and how long the leap may be. A reaction fires
 * singly while it changes a species that has few molecules and that some rate reads (Cao, Gillespie and Petzold 2006).
 */
final class Partition {
    /**
     * Few molecules are this number over the share, so that refining a step refines that too. Even the longest leap then
     * all but never takes more than there are.
     */
    private static final double FEW = 12;

    /** A leap is about as much work as so many jumps. */
    static final int JUMPS_PER_LEAP = 16;

    /** By reaction: one where it leaps, else zero. It is constant for a reaction that never does. */
    final List<Expr> many = new ArrayList<>();

    final Column length;

    /** Below zero where single jumps would be quicker. */
    final Column gain;

    final Setting share;
    final Setting longest;
    final Sweep plan;

    private final Frame frame;
    private final List<Network.Reaction> reactions;
    private final List<Expr> rates;
    private final Differentiator differentiator = new Differentiator();

    Partition(Frame frame, List<Expr> guardedRates, boolean leaps) {
        this.frame = frame;
        reactions = frame.network.reactions();
        rates = guardedRates;
        length = frame.layout.column();
        gain = frame.layout.column();
        share = frame.layout.setting();
        longest = frame.layout.setting();
        Expr left = sub(frame.until.symbol(), frame.clock.symbol());
        Expr limit = Frame.smaller(frame.reach.symbol(), longest.symbol());
        Set<Expr> watched = Set.copyOf(Graphs.topological(frame.watch == null ? List.of() : frame.watch.triggers));
        List<Boolean> mayLeap = reactions.stream()
                .map(reaction -> leaps
                        && reaction.bursts().isEmpty()
                        && reaction.change().keySet().stream()
                                .map(frame.symbols::get)
                                .noneMatch(watched::contains))
                .toList();
        List<Expr> flags = flags(mayLeap, Frame.smaller(left, limit));
        Map<Column, Expr> planned = new HashMap<>();
        for (Expr flag : flags) {
            Column column = flag.isConstant() ? null : frame.layout.column();
            many.add(column == null ? flag : column.symbol());
            if (column != null) {
                planned.put(column, flag);
            }
        }
        Expr leap = Frame.smaller(div(share.symbol(), abs(pace(flags))), limit);
        // Equal leaps to the end waste none on a remainder.
        Expr even = div(left, Frame.larger(Bits.nearest(add(div(left, leap), constant(0.5 - 1e-6))), Exprs.ONE));
        Expr leaping = sum(IntStream.range(0, rates.size())
                .mapToObj(k -> mul(flags.get(k), rates.get(k)))
                .toList());
        Expr leapsTaken = add(Exprs.ONE, mul(sub(sum(rates), leaping), even));
        planned.put(length, even);
        planned.put(gain, sub(mul(leaping, even), mul(JUMPS_PER_LEAP, leapsTaken)));
        List<Column> columns = List.copyOf(planned.keySet());
        plan = frame.layout.sweep(Frame.assigning(
                columns, frame.now(columns.stream().map(planned::get).toList())));
    }

    /** A species also counts as abundant if one reaction is about to make it so. */
    private List<Expr> flags(List<Boolean> mayLeap, Expr limit) {
        Set<Expr> read = new HashSet<>(Graphs.topological(frame.network.rates()));
        reactions.forEach(reaction -> reaction.needs().keySet().forEach(i -> read.add(frame.symbols.get(i))));
        List<Expr> turnover = zeros();
        List<Expr> inflow = zeros();
        for (int each = 0; each < reactions.size(); each++) {
            int k = each;
            reactions.get(k).change().forEach((i, change) -> {
                turnover.set(i, add(turnover.get(i), abs(mul(change, slope(k, i)))));
                if (change > 0 && mayLeap.get(k)) {
                    inflow.set(i, Frame.larger(mul(reactions.get(k).molecule(), rates.get(k)), inflow.get(i)));
                }
            });
        }
        Expr soon = Frame.smaller(div(share.symbol(), largest(turnover)), limit);
        return IntStream.range(0, reactions.size())
                .mapToObj(k -> reactions.get(k).change().keySet().stream()
                        .filter(i -> read.contains(frame.symbols.get(i)))
                        .map(i -> ifElse(
                                less(Frame.larger(mul(inflow.get(i), soon), frame.symbols.get(i)), few(k)),
                                Exprs.ZERO,
                                Exprs.ONE))
                        .reduce(mayLeap.get(k) ? Exprs.ONE : Exprs.ZERO, Exprs::mul))
                .toList();
    }

    private Expr few(int reaction) {
        return div(constant(FEW * reactions.get(reaction).molecule()), share.symbol());
    }

    /** One over the shortest time in which a state relaxes, grows or is used up, or in which a wave turns. */
    private Expr pace(List<Expr> flags) {
        List<Expr> growth = zeros();
        List<Expr> use = zeros();
        for (int each = 0; each < reactions.size(); each++) {
            int k = each;
            reactions.get(k).change().forEach((i, change) -> {
                growth.set(i, add(growth.get(i), mul(flags.get(k), mul(change, slope(k, i)))));
                Expr stock = Frame.larger(frame.symbols.get(i), few(k));
                use.set(i, add(use.get(i), div(mul(Math.max(0, -change), mul(flags.get(k), rates.get(k))), stock)));
            });
        }
        List<Expr> paces = new ArrayList<>(use);
        for (int i = 0; i < growth.size(); i++) {
            Expr drift = frame.frozen(frame.network.states().get(i).drift());
            paces.add(abs(add(growth.get(i), differentiator.derivative(drift, frame.symbols.get(i)))));
        }
        Graphs.topological(frame.network.rates().stream().map(frame::frozen).toList()).stream()
                .filter(node -> node.op() == Op.SIN || node.op() == Op.COS)
                .forEach(wave -> paces.add(abs(differentiator.derivative(wave.arg(0), Exprs.TIME))));
        return largest(paces);
    }

    private Expr slope(int reaction, int state) {
        return differentiator.derivative(frame.frozen(reactions.get(reaction).propensity()), frame.symbols.get(state));
    }

    private List<Expr> zeros() {
        return new ArrayList<>(Collections.nCopies(frame.symbols.size(), Exprs.ZERO));
    }

    /** A value that is not a number, as for a reaction that cannot fire, does not count. */
    private static Expr largest(List<Expr> values) {
        return values.stream()
                .filter(value -> !value.is(0))
                .reduce(Exprs.ZERO, (most, value) -> Frame.larger(value, most));
    }
}
