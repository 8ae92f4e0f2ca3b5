package org.entromatch.forward.internal.process;

import java.util.List;
import org.entromatch.common.Method;
import org.entromatch.common.Scheme;
import org.entromatch.forward.internal.compile.Slots;
import org.entromatch.forward.internal.dynamics.Prepared;
import org.entromatch.forward.internal.network.Network;

/** One thread's way of moving many paths through an interval in which nothing switches. */
public interface MarkovProcess {
    void advance(Swarm paths, double from, double to);

    /**
     * Leans the paths towards later data, and puts the likelihood ratio that undoes that into their weights.
     *
     * @param stretches one after another
     * @param strength the power to which their lookahead is raised
     */
    void advance(Swarm paths, List<? extends Stretch> stretches, double strength);

    /** A process before a thread has bound it. */
    interface Compiled {
        /** The assignments are for the events that depend on the state. */
        MarkovProcess bind(Slots slots, Steps steps, Assignments assignments);

        /**
         * Whether all paths take the same steps with the same amount of random numbers. Then they change smoothly with the
         * parameters, and stretches are their steps, each of which can bridge to a precise measurement.
         */
        default boolean isInLockstep() {
            return false;
        }

        /** Whether its paths depend on the {@link Steps}. */
        default boolean takesSteps() {
            return true;
        }
    }

    /**
     * Compiles a network for {@code ssa}, {@code leap} or {@code sde}.
     *
     * @param steered whether it can lean towards data, which takes longer code
     */
    static Compiled compile(Prepared model, Method method, Scheme scheme, boolean steered) {
        Network network = model.network();
        if (network.timing().isStepped()) {
            return new FixedSteps(new Frame(model, steered));
        }
        if (network.reactions().isEmpty() && network.isPureJump() && !network.watchesState()) {
            return new Standstill();
        }
        if (method == Method.SDE || (network.reactions().isEmpty() && !network.isPureJump())) {
            return new Diffusion(model, scheme, steered);
        }
        var frame = new Frame(model, steered);
        return method == Method.SSA && network.isPureJump()
                ? new Jumps(frame)
                : new Leaps(frame, method == Method.LEAP);
    }
}
