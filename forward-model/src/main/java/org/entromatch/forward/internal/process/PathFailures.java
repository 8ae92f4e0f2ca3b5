package org.entromatch.forward.internal.process;

import java.util.Comparator;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.entromatch.common.NumericalException;
import org.entromatch.common.internal.Numbers;
import org.entromatch.forward.internal.compile.Slots;
import org.entromatch.forward.internal.network.Network;

/** Says why a path could not go on. */
final class PathFailures {
    private PathFailures() {}

    static NumericalException blownUp(Frame frame, double[] values, double time, double[] state) {
        String place = " at t = " + Numbers.rounded(time, 6) + " in a simulated path";
        for (int i = 0; i < state.length; i++) {
            if (!(Math.abs(state[i]) < Frame.LARGEST)) {
                return blowsUp(frame.network, i, place);
            }
        }
        Slots slots = frame.model.newSlots();
        slots.set(0, values);
        double[] rates = new double[frame.network.reactions().size()];
        frame.model
                .compile(Propensities.of(frame.model), frame.symbols)
                .bind(slots)
                .apply(time, state, rates);
        for (int k = 0; k < rates.length; k++) {
            if (!Double.isFinite(rates[k])) {
                return new NumericalException("the rate of reaction "
                        + frame.network.reactions().get(k).name() + " is not finite" + place);
            }
        }
        return frame.network.isPureJump() && StatUtils.sum(rates) < Math.sqrt(Frame.LARGEST)
                ? new NumericalException("a reaction's rate has no bound" + place)
                : blowsUp(frame.network, largest(state), place);
    }

    private static NumericalException blowsUp(Network network, int state, String place) {
        return new NumericalException(network.states().get(state).name() + " blows up or becomes undefined" + place);
    }

    static NumericalException endless(Network network, long limit, double time, double[] state) {
        int largest = largest(state);
        return new NumericalException("a path passed the limit of " + limit + " jumps between two times at t = "
                + Numbers.rounded(time, 6) + ", with "
                + network.states().get(largest).name() + " at " + Numbers.rounded(state[largest], 4)
                + ". The model blows up or is very stiff, or has so many molecules that it needs `method(leap)`.");
    }

    private static int largest(double[] state) {
        return IntStream.range(0, state.length)
                .boxed()
                .max(Comparator.comparingDouble(i -> Math.abs(state[i])))
                .orElse(0);
    }
}
