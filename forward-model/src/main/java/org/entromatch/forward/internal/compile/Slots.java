package org.entromatch.forward.internal.compile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** One thread's values that change seldom (parameters, inputs, switches), and their adjoint. */
public final class Slots {
    final double[] values;
    final double[] adjoint;
    long version;
    private final List<BoundFunction> unflushed = new ArrayList<>();

    public Slots(int size) {
        values = new double[size];
        adjoint = new double[size];
    }

    public double get(int index) {
        return values[index];
    }

    /** A copy of them all. */
    public double[] values() {
        return values.clone();
    }

    public void set(int index, double value) {
        if (Double.compare(values[index], value) != 0) {
            flush();
            values[index] = value;
            version++;
        }
    }

    public void set(int first, double[] run) {
        for (int i = 0; i < run.length; i++) {
            set(first + i, run[i]);
        }
    }

    /** Adds the adjoint of a run of slots to the array, and starts them again from zero. */
    public void drainAdjoint(int first, double[] total) {
        flush();
        for (int i = 0; i < total.length; i++) {
            total[i] += adjoint[first + i];
            adjoint[first + i] = 0;
        }
    }

    public void clearAdjoint() {
        flush();
        Arrays.fill(adjoint, 0);
    }

    void awaitFlush(BoundFunction function) {
        unflushed.add(function);
    }

    private void flush() {
        while (!unflushed.isEmpty()) {
            unflushed.remove(unflushed.size() - 1).flush();
        }
    }
}
