package org.entromatch.forward.internal.dynamics;

import java.util.Arrays;
import org.entromatch.common.InputException;

/**
 * When a cell is looked at, and under which inputs.
 *
 * @param times ascending; they may repeat
 * @param inputs by time, then input. They hold until the next time, and the first hold from the start.
 */
public record Protocol(double[] times, double[][] inputs) {
    /** With the inputs at their defaults throughout. */
    public static Protocol of(Prepared model, double[] times) {
        if (times.length == 0) {
            throw new InputException("no times were given");
        }
        for (int i = 0; i < times.length; i++) {
            if (!Double.isFinite(times[i]) || (i > 0 && times[i] < times[i - 1])) {
                throw new InputException("the times must be finite and ascending");
            }
        }
        model.requireNotBeforeStart(times[0]);
        double[][] inputs = new double[times.length][];
        Arrays.fill(inputs, model.defaultInputs());
        return new Protocol(times.clone(), inputs);
    }

    public double end() {
        return times[times.length - 1];
    }
}
