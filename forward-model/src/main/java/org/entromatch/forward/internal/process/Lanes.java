package org.entromatch.forward.internal.process;

import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.entromatch.common.NumericalException;
import org.entromatch.forward.internal.compile.Bench;
import org.entromatch.forward.internal.compile.Layout.Column;
import org.entromatch.forward.internal.compile.Slots;
import org.entromatch.forward.internal.compile.Sweep;

/** The paths of a swarm that are on a bench. They fill its first lanes, and leave as they arrive. One thread's. */
final class Lanes {
    final Bench bench;
    final double[] values;
    final Assignments assignments;
    int count;

    private final Frame frame;
    private final Slots slots;
    private final int[] paths;
    private final int[] offsets;
    private final double[] state;
    private Swarm swarm = new Swarm(0, false);

    Lanes(Frame frame, Slots slots, Assignments assignments) {
        this.frame = frame;
        this.slots = slots;
        this.assignments = assignments;
        bench = new Bench(frame.layout, slots);
        values = bench.values;
        paths = new int[frame.layout.width()];
        offsets = frame.states.stream().mapToInt(Column::offset).toArray();
        state = new double[offsets.length];
    }

    /**
     * Takes as many living paths as there is room for, and returns the first that is left. Each gets a new generator
     * from its own stream, so it does not matter how long it stays after it has arrived.
     */
    int load(Swarm source, int first, double from, double to) {
        swarm = source;
        count = 0;
        int next = first;
        for (; next < swarm.size() && count < paths.length; next++) {
            if (swarm.isAlive(next)) {
                values[frame.draws.low.offset() + count] = Double.longBitsToDouble(swarm.nextBits(next));
                values[frame.draws.high.offset() + count] = Double.longBitsToDouble(swarm.nextBits(next));
                paths[count++] = next;
            }
        }
        for (int i = 0; i < offsets.length; i++) {
            double[] column = swarm.state(i);
            for (int lane = 0; lane < count; lane++) {
                values[offsets[i] + lane] = column[paths[lane]];
            }
        }
        fill(frame.clock, from);
        fill(frame.until, to);
        fill(frame.reach, to - from);
        fill(frame.leapt, 0);
        if (frame.steered) {
            fill(frame.logRatio, 0);
            fill(frame.product, 1);
        }
        if (frame.watch != null && count > 0) {
            frame.watch.begin(this);
        }
        spend((8.0 + 2 * offsets.length) * count);
        return next;
    }

    void fill(Column column, double value) {
        for (int at = column.offset(); at < column.offset() + count; at++) {
            values[at] = value;
        }
    }

    void run(Sweep sweep) {
        bench.run(sweep, count);
    }

    void spend(double cost) {
        swarm.spend(cost + bench.takeCost());
    }

    /** Sends back the paths that have arrived or have blown up. */
    void retire(double to) {
        int clock = frame.clock.offset();
        int check = frame.check.offset();
        int leapt = frame.leapt.offset();
        double most = swarm.maxFirings();
        spend(count);
        for (int lane = count - 1; lane >= 0; lane--) {
            if (!(values[check + lane] < Frame.LARGEST)) {
                double time = values[clock + lane];
                double[] there = take(lane).clone();
                double[] given = slots.values();
                lose(lane, () -> PathFailures.blownUp(frame, given, time, there));
            } else if (values[leapt + lane] > most) {
                abandon(lane);
            } else if (values[clock + lane] >= to) {
                for (int i = 0; i < offsets.length; i++) {
                    swarm.state(i)[paths[lane]] = values[offsets[i] + lane];
                }
                if (frame.steered) {
                    swarm.weigh(paths[lane], foldProduct(lane));
                }
                remove(lane);
            } else if (frame.steered && Math.abs(Math.getExponent(values[frame.product.offset() + lane])) > 300) {
                foldProduct(lane);
            }
        }
    }

    private double foldProduct(int lane) {
        double product = values[frame.product.offset() + lane];
        values[frame.product.offset() + lane] = 1;
        values[frame.logRatio.offset() + lane] -= product == 1 ? 0 : Math.log(product);
        return values[frame.logRatio.offset() + lane];
    }

    /** Gives up the paths that are still on their way. */
    void abandon() {
        while (count > 0) {
            abandon(0);
        }
    }

    private void abandon(int lane) {
        long limit = swarm.maxJumps();
        double time = values[frame.clock.offset() + lane];
        double[] there = take(lane).clone();
        lose(lane, () -> PathFailures.endless(frame.network, limit, time, there));
    }

    void lose(int lane, Supplier<NumericalException> cause) {
        swarm.lose(paths[lane], cause);
        remove(lane);
    }

    /** The last path takes the lane's place. */
    private void remove(int lane) {
        count--;
        if (lane < count) {
            copy(count, this, lane);
        }
    }

    /** Sends a path to another bench of the same frame. */
    void move(int lane, Lanes other) {
        other.swarm = swarm;
        copy(lane, other, other.count++);
        remove(lane);
    }

    private void copy(int lane, Lanes other, int place) {
        other.paths[place] = paths[lane];
        for (int offset : frame.carried) {
            other.values[offset + place] = values[offset + lane];
        }
    }

    /** A path's state, in an array that the next call overwrites. */
    double[] take(int lane) {
        for (int i = 0; i < offsets.length; i++) {
            state[i] = values[offsets[i] + lane];
        }
        return state;
    }

    void put(int lane, double[] changed) {
        for (int i = 0; i < offsets.length; i++) {
            values[offsets[i] + lane] = changed[i];
        }
    }

    RandomGenerator random(int lane) {
        return swarm.random(paths[lane]);
    }

    double uniform(int lane) {
        return (swarm.nextBits(paths[lane]) >>> 11) * 0x1p-53;
    }
}
