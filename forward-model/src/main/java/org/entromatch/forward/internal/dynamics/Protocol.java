package org.entromatch.forward.internal.dynamics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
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
 * @param glances the rows that were added only to look at the cell, and so bring no reset
 */
public record Protocol(double[] times, double[][] inputs, List<Period> periods, BitSet glances) {
    /**
     * A stretch of an experiment. The first sets the start.
     *
     * @param time when it begins; negative infinity for a pre-equilibration
     * @param event the network's event that fires as it begins, under the inputs of the period before; or
     *     {@link #NO_EVENT}
     * @param timeMatters whether rates or events depend on time in it, and must play out before a steady state is
     *     sought
     */
    public record Period(double time, double[] inputs, int event, boolean timeMatters) {
        public static final int NO_EVENT = -1;
    }

    public Protocol(double[] times, double[][] inputs, List<Period> periods) {
        this(times, inputs, periods, new BitSet());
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

    /** The same treatment, looked at at these times and at each row that acts on the cell. */
    public Protocol at(double[] wanted, Network network) {
        if (!periods.isEmpty()) {
            return new Protocol(wanted, inputsOfPeriods(wanted), periods);
        }
        if (network.followsRows()) {
            return glancingAt(wanted, network);
        }
        DoubleStream changes = IntStream.range(1, times.length)
                .filter(row -> !Arrays.equals(inputs[row], inputs[row - 1]))
                .mapToDouble(row -> times[row]);
        double[] distinct = DoubleStream.concat(Arrays.stream(wanted), changes)
                .sorted()
                .distinct()
                .toArray();
        return new Protocol(
                distinct,
                Arrays.stream(distinct).mapToObj(time -> between(time, network)).toArray(double[][]::new));
    }

    /** All the rows, and a glance at each of some ascending times that has none. */
    public Protocol glancingAt(double[] wanted, Network network) {
        DoubleStream.Builder all = DoubleStream.builder();
        List<double[]> given = new ArrayList<>();
        var added = new BitSet();
        double[] fresh = Arrays.stream(wanted)
                .distinct()
                .filter(time -> Arrays.binarySearch(times, time) < 0)
                .toArray();
        for (int row = 0, next = 0; row < times.length || next < fresh.length; ) {
            boolean own = next == fresh.length || (row < times.length && times[row] < fresh[next]);
            added.set(given.size(), !own || glances.get(row));
            all.add(own ? times[row] : fresh[next]);
            given.add(
                    own
                            ? inputs[row++]
                            : periods.isEmpty() ? between(fresh[next++], network) : inputsOfPeriod(fresh[next++]));
        }
        return new Protocol(all.build().toArray(), given.toArray(double[][]::new), periods, added);
    }

    /** The same with a reset after these ascending times too, as after any that a simulation prints. */
    public Protocol printing(double[] printed) {
        var left = new BitSet();
        glances.stream()
                .filter(row -> Arrays.binarySearch(printed, times[row]) < 0)
                .forEach(left::set);
        return new Protocol(times, inputs, periods, left);
    }

    /** Whether this is the last row of one of some ascending times, and so sees all that is done then. */
    public boolean closes(int row, double[] wanted) {
        return Arrays.binarySearch(wanted, times[row]) >= 0 && (row + 1 == times.length || times[row + 1] > times[row]);
    }

    /** The last row that is not after a time; -1 if all are. */
    public int rowAt(double time) {
        int row = Arrays.binarySearch(times, time);
        row = row < 0 ? -row - 2 : row;
        while (row + 1 < times.length && times[row + 1] == time) {
            row++;
        }
        return row;
    }

    /** The inputs of a row at this time that changes nothing. */
    private double[] between(double time, Network network) {
        int row = rowAt(time);
        double[] values = inputs[Math.max(0, row)].clone();
        for (int i = 0; i < values.length; i++) {
            Network.Input input = network.inputs().get(i);
            if (input.isOfOneRow()) {
                values[i] = input.value();
            } else if (input.kind() == Network.Input.Kind.LINEAR && row >= 0 && row + 1 < times.length) {
                values[i] += (inputs[row + 1][i] - values[i]) * (time - times[row]) / (times[row + 1] - times[row]);
            }
        }
        return values;
    }

    /** The inputs that the periods set at some times. */
    public double[][] inputsOfPeriods(double[] wanted) {
        return Arrays.stream(wanted).mapToObj(this::inputsOfPeriod).toArray(double[][]::new);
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
