package org.entromatch.forward.internal.compile;

import org.jspecify.annotations.Nullable;

/** The columns of a {@link Layout}, on which {@link Sweep}s run. One thread's. */
public final class Bench {
    private static final double[] UNUSED = {};

    /** Nanoseconds, about, for a call and for an operation in one lane. */
    private static final double COST_OF_A_CALL = 25;

    private static final double COST_OF_AN_OPERATION = 0.08;

    /** All columns, one after another. */
    public final double[] values;

    private final Slots slots;
    private final double[] settings;
    private final @Nullable Bound[] bound;
    private double[] scratch = UNUSED;
    private long changes;
    private double cost;

    private final class Bound {
        final Sweep.Compiled code;
        final double[] coefficients;
        long preparedAt = -1;

        Bound(Sweep.Compiled code) {
            this.code = code;
            coefficients = new double[code.coefficients()];
            int needed = Math.max(code.body().scratchSize(), code.prepare().scratchSize());
            scratch = needed > scratch.length ? new double[needed] : scratch;
        }
    }

    public Bench(Layout layout, Slots slots) {
        this.slots = slots;
        values = new double[layout.columns.size() * layout.width()];
        settings = new double[layout.settings.size()];
        bound = new Bound[layout.sweeps];
    }

    public void set(Layout.Setting setting, double value) {
        changes += Double.compare(settings[setting.index()], value) == 0 ? 0 : 1;
        settings[setting.index()] = value;
    }

    /** Runs a sweep on the first lanes. What it leaves in the others is undefined. */
    public void run(Sweep sweep, int count) {
        Bound own = bound[sweep.index];
        if (own == null) {
            own = new Bound(sweep.compiled());
            bound[sweep.index] = own;
        }
        if (own.preparedAt != changes + slots.version) {
            own.preparedAt = changes + slots.version;
            own.code.prepare().kernel().run(0, slots.values, UNUSED, settings, own.coefficients, UNUSED, scratch, 1);
        }
        own.code.body().kernel().run(0, values, own.coefficients, UNUSED, UNUSED, UNUSED, scratch, count);
        cost += COST_OF_A_CALL + COST_OF_AN_OPERATION * own.code.operations() * (count + CompiledFunction.LANES);
    }

    /** About how many nanoseconds the sweeps since the last call took. It is counted, and the same on every machine. */
    public double takeCost() {
        double taken = cost;
        cost = 0;
        return taken;
    }
}
