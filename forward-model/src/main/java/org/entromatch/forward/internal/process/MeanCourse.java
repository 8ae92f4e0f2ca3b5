package org.entromatch.forward.internal.process;

import static org.entromatch.forward.internal.expression.Exprs.abs;
import static org.entromatch.forward.internal.expression.Exprs.add;
import static org.entromatch.forward.internal.expression.Exprs.constant;
import static org.entromatch.forward.internal.expression.Exprs.div;
import static org.entromatch.forward.internal.expression.Exprs.ifElse;
import static org.entromatch.forward.internal.expression.Exprs.mul;
import static org.entromatch.forward.internal.expression.Exprs.sqrt;
import static org.entromatch.forward.internal.expression.Exprs.square;
import static org.entromatch.forward.internal.expression.Exprs.sub;
import static org.entromatch.forward.internal.expression.Exprs.sum;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.entromatch.forward.internal.compile.Layout.Column;
import org.entromatch.forward.internal.compile.Sweep;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Graphs;

/**
 * Where a leap would go without noise, by the classical Runge-Kutta formula. That makes a leap's mean right to fourth
 * order, says whether the leap is too long, and bounds the rates of the single jumps during it.
 */
final class MeanCourse {
    /** The bound allows for so many standard deviations of noise in each state, and then for this factor. */
    private static final double DEVIATIONS = 4;

    private static final double MARGIN = 1.2;

    /** An equation has no noise to hide its error, so it is held to a quarter of a leap's share. */
    private static final double OF_EQUATIONS = 1 / 16.0;

    /** What the formula adds to the midpoint rule: for each reaction's firings, and for each state's drift. */
    final List<Expr> extraFirings;

    final List<Expr> extraDrift;

    /** Above one where the leap is too long. */
    final Column error;

    final Column bound;
    final Sweep predict;

    private final Frame frame;
    private final Partition partition;
    private final List<Expr> rates;
    private final List<Expr> drift;

    /** The formulas at one of the four stages. */
    private record Stage(List<Expr> rates, List<Expr> leaping, List<Expr> drift, List<Expr> velocity) {}

    MeanCourse(Frame frame, Partition partition, List<Expr> rates, List<Expr> drift, List<Expr> diffusion) {
        this.frame = frame;
        this.partition = partition;
        this.rates = rates;
        this.drift = drift;
        error = frame.layout.column();
        bound = frame.layout.column();
        Expr length = partition.length.symbol();
        List<Stage> stages = new ArrayList<>(List.of(stage(frame.symbols, Exprs.ZERO)));
        for (double part : new double[] {0.5, 0.5, 1}) {
            Expr ahead = mul(part, length);
            stages.add(stage(Frame.moved(frame.symbols, ahead, stages.get(stages.size() - 1).velocity), ahead));
        }
        List<Expr> firings = beyondMidpoint(stages, Stage::leaping);
        List<Expr> drifts = beyondMidpoint(stages, Stage::drift);
        List<Expr> variances = new ArrayList<>(frame.now(diffusion));
        for (int k = 0; k < rates.size(); k++) {
            Expr rate = stages.get(1).leaping.get(k);
            frame.network
                    .reactions()
                    .get(k)
                    .change()
                    .forEach((i, change) -> variances.set(i, add(variances.get(i), mul(change * change, rate))));
        }
        List<Expr> sds = variances.stream().map(each -> sqrt(mul(length, each))).toList();
        Map<Column, Expr> results = new HashMap<>();
        extraFirings = kept(firings, results);
        extraDrift = kept(drifts, results);
        results.put(error, error(stages, frame.fired(drifts, firings), sds));
        results.put(bound, bound(stages, sds));
        predict = frame.layout.sweep(results);
    }

    private Stage stage(List<Expr> state, Expr ahead) {
        Expr time = add(frame.clock.symbol(), ahead);
        List<Expr> all = frame.at(rates, state, time);
        List<Expr> leaping = IntStream.range(0, all.size())
                .mapToObj(k -> mul(partition.many.get(k), all.get(k)))
                .toList();
        List<Expr> own = frame.at(drift, state, time);
        return new Stage(all, leaping, own, frame.fired(own, leaping));
    }

    private List<Expr> beyondMidpoint(List<Stage> stages, Function<Stage, List<Expr>> part) {
        List<List<Expr>> k = stages.stream().map(part).toList();
        return IntStream.range(0, k.get(0).size())
                .mapToObj(i -> mul(
                        mul(1 / 6.0, partition.length.symbol()),
                        add(
                                add(
                                        sub(k.get(0).get(i), k.get(1).get(i)),
                                        sub(k.get(3).get(i), k.get(1).get(i))),
                                mul(2, sub(k.get(2).get(i), k.get(1).get(i))))))
                .toList();
    }

    private List<Expr> kept(List<Expr> values, Map<Column, Expr> results) {
        List<Expr> symbols = new ArrayList<>();
        for (Expr value : values) {
            Column column = value.is(0) ? null : frame.layout.column();
            symbols.add(column == null ? value : column.symbol());
            if (column != null) {
                results.put(column, value);
            }
        }
        return symbols;
    }

    /** Where a state only relaxes, the midpoint rule misses its change by a sixth of the share's square. */
    private Expr error(List<Stage> stages, List<Expr> missed, List<Expr> sds) {
        Expr length = partition.length.symbol();
        double[] molecules = frame.network.molecules();
        Expr worst = Exprs.ZERO;
        for (int i = 0; i < missed.size(); i++) {
            if (!missed.get(i).is(0)) {
                Expr speed = Frame.larger(
                        abs(stages.get(0).velocity.get(i)),
                        abs(stages.get(3).velocity.get(i)));
                Expr floor = add(mul(1e-3, abs(frame.symbols.get(i))), constant(molecules[i] + 1e-100));
                Expr scale = add(add(mul(length, speed), sds.get(i)), floor);
                Expr own = div(abs(missed.get(i)), mul(drift.get(i).is(0) ? 1 : OF_EQUATIONS, scale));
                worst = worst.is(0) ? own : Frame.larger(worst, own);
            }
        }
        worst = mul(worst, div(constant(3), square(partition.share.symbol())));
        if (frame.watch == null) {
            return worst;
        }
        // Ever shorter leaps close in on the time of an event.
        List<Expr> end = Frame.moved(Frame.moved(frame.symbols, length, stages.get(1).velocity), Exprs.ONE, missed);
        Expr crosses = frame.watch.changed(frame.at(frame.watch.triggers, end, add(frame.clock.symbol(), length)));
        return ifElse(crosses, Frame.larger(constant(4), worst), worst);
    }

    private Expr bound(List<Stage> stages, List<Expr> sds) {
        List<Expr> bounds = new ArrayList<>();
        for (int k = 0; k < rates.size(); k++) {
            Expr atStart = stages.get(0).rates.get(k);
            Expr most = Frame.larger(
                    Frame.larger(stages.get(2).rates.get(k), stages.get(3).rates.get(k)), atStart);
            Set<Expr> read = Graphs.symbols(rates.get(k));
            for (int i = 0; i < sds.size(); i++) {
                Expr state = frame.symbols.get(i);
                if (read.contains(state) && !sds.get(i).is(0)) {
                    Expr off = mul(DEVIATIONS, sds.get(i));
                    Expr above = Graphs.substitute(atStart, Map.of(state, add(state, off)));
                    Expr below = Graphs.substitute(atStart, Map.of(state, sub(state, off)));
                    most = add(most, sub(Frame.larger(above, Frame.larger(below, atStart)), atStart));
                }
            }
            bounds.add(mul(sub(Exprs.ONE, partition.many.get(k)), most.equals(atStart) ? most : mul(MARGIN, most)));
        }
        return abs(sum(bounds));
    }
}
