package org.entromatch.forward.internal.dynamics;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.entromatch.common.InputException;
import org.entromatch.forward.internal.network.Network;

/**
 * What is done to a cell, and when it is looked at.
 *
 * @param times ascending; they may repeat. After periods, an infinite one means the steady state.
 * @param inputs by time, then input. They hold until the next time or period; without periods the first hold from the
 *     start.
 * @param periods in order of time; empty for a cell that starts as the model says
 */
public record Protocol(double[] times, double[][] inputs, List<Period> periods) {
    /**
     * A stretch of an experiment. The first sets the start.
     *
     * @param time when it begins; negative infinity for a pre-equilibration
     * @param event the network's event that fires as it begins, under the inputs of the period before; or {@link #NO_EVENT}
     * @param timeMatters whether rates or events depend on time in it, and must play out before a steady state is sought
     */
    public record Period(double time, double[] inputs, int event, boolean timeMatters) {
        public static final int NO_EVENT = -1;
    }

    public Protocol(double[] times, double[][] inputs) {
        this(times, inputs, List.of());
    }

    /** With the inputs at their defaults throughout. */
    public static Protocol of(Prepared model, double[] times) {
        requireAscending(times);
        model.requireNotBeforeStart(times[0]);
        double[][] inputs = new double[times.length][];
        Arrays.fill(inputs, model.defaultInputs());
        return new Protocol(times.clone(), inputs);
    }

    public static void requireAscending(double[] times) {
        if (times.length == 0) {
            throw new InputException("no times were given");
        }
        for (int i = 0; i < times.length; i++) {
            if (!Double.isFinite(times[i]) || (i > 0 && times[i] < times[i - 1])) {
                throw new InputException("the times must be finite and ascending");
            }
        }
    }

    /** When time begins to run, after any pre-equilibration. */
    public double start(Network network) {
        return periods.isEmpty()
                ? network.startTime()
                : periods.get(preequilibrates() ? 1 : 0).time();
    }

    /** The last finite time that is reached. */
    public double end() {
        return endsAtRest()
                ? Arrays.stream(times)
                        .filter(Double::isFinite)
                        .reduce(lastPeriod().time(), Math::max)
                : times[times.length - 1];
    }

    public boolean preequilibrates() {
        return !periods.isEmpty() && periods.get(0).time() == Double.NEGATIVE_INFINITY;
    }

    public boolean endsAtRest() {
        return times[times.length - 1] == Double.POSITIVE_INFINITY;
    }

    /** Whether a steady state is sought in a period in which time matters. */
    public boolean waitsForTime() {
        return (preequilibrates() && periods.get(0).timeMatters())
                || (endsAtRest() && lastPeriod().timeMatters());
    }

    /** The same treatment, looked at at these times and wherever a row changes an input. */
    public Protocol at(double[] wanted) {
        if (!periods.isEmpty()) {
            return new Protocol(
                    wanted, Arrays.stream(wanted).mapToObj(this::inputsOfPeriod).toArray(double[][]::new), periods);
        }
        DoubleStream changes = IntStream.range(1, times.length)
                .filter(row -> !Arrays.equals(inputs[row], inputs[row - 1]))
                .mapToDouble(row -> times[row]);
        double[] all = DoubleStream.concat(Arrays.stream(wanted), changes)
                .sorted()
                .distinct()
                .toArray();
        double[][] held = new double[all.length][];
        int row = 0;
        for (int i = 0; i < all.length; i++) {
            while (row + 1 < times.length && times[row + 1] <= all[i]) {
                row++;
            }
            held[i] = inputs[row];
        }
        return new Protocol(all, held);
    }

    private double[] inputsOfPeriod(double time) {
        return periods.stream()
                .filter(period -> period.time() <= time)
                .reduce((earlier, later) -> later)
                .orElseThrow()
                .inputs();
    }

    private Period lastPeriod() {
        return periods.get(periods.size() - 1);
    }
}
