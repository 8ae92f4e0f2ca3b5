package org.entromatch.forward.internal.process;

import static org.entromatch.forward.internal.expression.Exprs.abs;
import static org.entromatch.forward.internal.expression.Exprs.ifElse;
import static org.entromatch.forward.internal.expression.Exprs.sub;
import static org.entromatch.forward.internal.expression.Exprs.sum;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.entromatch.common.NumericalException;
import org.entromatch.forward.internal.compile.Layout.Column;
import org.entromatch.forward.internal.compile.Sweep;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Graphs;

/** Looks at every lane's triggers, and hands the few paths in which one has changed to the queue of events. */
final class Watch {
    /** For each event, one where its trigger holds and zero where it does not. */
    final List<Expr> triggers;

    private final Frame frame;
    private final Column changes;
    private final Sweep begin;
    private final Sweep compare;
    private final boolean timed;

    Watch(Frame frame) {
        this.frame = frame;
        triggers = frame.network.events().stream()
                .map(event -> ifElse(frame.frozen(event.condition()), Exprs.ONE, Exprs.ZERO))
                .toList();
        timed = Graphs.topological(triggers).contains(Exprs.TIME);
        changes = frame.layout.column();
        begin = frame.layout.sweep(Frame.assigning(frame.held, frame.now(triggers)));
        compare = frame.layout.sweep(Map.of(changes, changed(frame.now(triggers))));
    }

    /** How many of these values of the triggers differ from those at the last look. */
    Expr changed(List<Expr> values) {
        return sum(IntStream.range(0, values.size())
                .mapToObj(e -> abs(sub(values.get(e), frame.held.get(e).symbol())))
                .toList());
    }

    void begin(Lanes lanes) {
        lanes.run(begin);
    }

    /** Stops each path where time alone would change a trigger. Waits have no memory, so a path may stop anywhere. */
    void stopAtCrossings(Lanes lanes, double to) {
        for (int lane = 0; timed && lane < lanes.count; lane++) {
            lanes.values[frame.until.offset() + lane] = Objects.requireNonNull(lanes.assignments.queue())
                    .nextCrossing(lanes.values[frame.clock.offset() + lane], to, lanes.take(lane));
        }
        lanes.spend(timed ? 100.0 * lanes.count : 0);
    }

    void fireDue(Lanes lanes) {
        lanes.run(compare);
        for (int lane = lanes.count - 1; lane >= 0; lane--) {
            if (lanes.values[changes.offset() + lane] > 0) {
                fireDue(lanes, lane);
            }
        }
    }

    private void fireDue(Lanes lanes, int lane) {
        var before = new BitSet();
        for (int e = 0; e < triggers.size(); e++) {
            before.set(e, lanes.values[frame.held.get(e).offset() + lane] != 0);
        }
        double[] state = lanes.take(lane);
        lanes.spend(200);
        try {
            BitSet after = lanes.assignments.fireDue(
                    before, lanes.values[frame.clock.offset() + lane], state, lanes.random(lane));
            for (int e = 0; e < triggers.size(); e++) {
                lanes.values[frame.held.get(e).offset() + lane] = after.get(e) ? 1 : 0;
            }
            lanes.put(lane, state);
        } catch (NumericalException endless) {
            lanes.lose(lane, () -> endless);
        }
    }
}
