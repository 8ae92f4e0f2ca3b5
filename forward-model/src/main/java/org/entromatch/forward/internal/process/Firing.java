package org.entromatch.forward.internal.process;

import static org.entromatch.forward.internal.expression.Exprs.add;
import static org.entromatch.forward.internal.expression.Exprs.constant;
import static org.entromatch.forward.internal.expression.Exprs.ifElse;
import static org.entromatch.forward.internal.expression.Exprs.ifNegative;
import static org.entromatch.forward.internal.expression.Exprs.less;
import static org.entromatch.forward.internal.expression.Exprs.log;
import static org.entromatch.forward.internal.expression.Exprs.mul;
import static org.entromatch.forward.internal.expression.Exprs.neg;
import static org.entromatch.forward.internal.expression.Exprs.recip;
import static org.entromatch.forward.internal.expression.Exprs.sub;

import java.util.ArrayList;
import java.util.List;
import org.entromatch.forward.internal.compile.Layout.Column;
import org.entromatch.forward.internal.expression.Bits;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.network.Network;

/** Fires, in each lane, the reaction into whose share of the total rate a level falls. Beyond the total, none fires. */
final class Firing {
    private final Frame frame;

    /** A standard exponential for each burst of the reaction that has the most. */
    private final List<Column> exponentials;

    /**
     * What a level does.
     *
     * @param fired by reaction, one or zero
     */
    record Outcome(List<Expr> state, List<Expr> fired) {}

    Firing(Frame frame) {
        this.frame = frame;
        exponentials = frame.layout.columns(frame.network.reactions().stream()
                .mapToInt(reaction -> reaction.bursts().size())
                .max()
                .orElse(0));
    }

    /** The same sum as that which the level is held against. */
    static Expr total(List<Expr> rates) {
        return rates.stream().reduce(Exprs.ZERO, Exprs::add);
    }

    Outcome at(Expr level, List<Expr> rates, Expr time) {
        List<Expr> fired = new ArrayList<>();
        Expr sum = Exprs.ZERO;
        Expr earlier = Exprs.ZERO;
        for (Expr rate : rates) {
            sum = add(sum, rate);
            Expr reached = ifNegative(sub(level, sum), Exprs.ONE, Exprs.ZERO);
            fired.add(sub(reached, earlier));
            earlier = reached;
        }
        List<Expr> state = frame.fired(frame.symbols, fired);
        for (int k = 0; k < rates.size(); k++) {
            List<Network.Burst> bursts = frame.network.reactions().get(k).bursts();
            for (int b = 0; b < bursts.size(); b++) {
                Network.Burst burst = bursts.get(b);
                Expr mean = frame.at(List.of(frame.frozen(burst.mean())), frame.symbols, time)
                        .get(0);
                Expr size =
                        mul(burst.unit(), geometric(mean, exponentials.get(b).symbol()));
                state.set(
                        burst.state(), add(state.get(burst.state()), ifNegative(neg(fired.get(k)), size, Exprs.ZERO)));
            }
        }
        return new Outcome(state, fired);
    }

    /** The failures before a first success, so many on average. */
    private static Expr geometric(Expr mean, Expr exponential) {
        Expr scale = ifElse(less(Exprs.ZERO, mean), recip(log(add(Exprs.ONE, recip(mean)))), Exprs.ZERO);
        return Bits.nearest(sub(mul(exponential, scale), constant(0.5)));
    }

    /** Draws what the bursts need. It overwrites the columns of {@link LaneDraws}. */
    void prepare(Lanes lanes) {
        for (int b = 0; b < exponentials.size(); b++) {
            lanes.run(frame.draws.waits);
            System.arraycopy(
                    lanes.values,
                    frame.draws.first.offset(),
                    lanes.values,
                    exponentials.get(b).offset(),
                    lanes.count);
        }
    }
}
