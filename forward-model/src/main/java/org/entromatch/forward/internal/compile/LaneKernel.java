package org.entromatch.forward.internal.compile;

import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs lanes in plain arithmetic at first. Vector code is some fifty times slower than that until the JIT has compiled
 * it, which takes about a second; so once this kernel has proved busy, its vector twin is warmed in the background and
 * takes over when it is the faster. Both give the same bits, so the moment does not matter.
 */
final class LaneKernel extends Kernel {
    /** In lanes: about when the plain code has taken as long as compiling its twin will. */
    private static final int BUSY = 12_000_000;

    /** A vector costs as much as so many lanes do in plain code. */
    private static final int FEWEST = 3;

    private static final int CALLS_PER_TRIAL = 8;

    private static final int MAX_TRIALS = 10_000;

    /** The JIT drops code that is not being called, but needs the processor more than these calls do. */
    private static final int REST_PER_WORK = 4;

    private final Kernel plain;
    private final Supplier<@Nullable Kernel> vector;

    private final int tried;
    private volatile Kernel current;

    /** Threads may lose each other's counts, which only delays the change. */
    private int done;

    private boolean warming;

    /** The supplier gives null where there are no vectors. */
    LaneKernel(Kernel plain, Supplier<@Nullable Kernel> vector, int lanes) {

        tried = Math.min(lanes, 4 * CompiledFunction.LANES);
        this.plain = plain;
        this.vector = vector;
        current = plain;
    }

    @Override
    void run(
            double time,
            double[] variables,
            double[] coefficients,
            double[] weights,
            double[] outputs,
            double[] sums,
            double[] scratch,
            int count) {
        if (count < FEWEST) {
            plain.run(time, variables, coefficients, weights, outputs, sums, scratch, count);
            return;
        }
        if (!warming && (done += count) > BUSY) {
            beginWarming(time, new double[][] {variables, coefficients, weights, outputs, sums, scratch});
        }
        current.run(time, variables, coefficients, weights, outputs, sums, scratch, count);
    }

    private synchronized void beginWarming(double time, double[][] banks) {
        if (!warming) {
            warming = true;
            double[][] sample = copy(banks);
            Thread thread = new Thread(() -> warm(time, sample), "entromatch-vectors");
            thread.setDaemon(true);
            thread.start();
        }
    }

    private void warm(double time, double[][] sample) {
        Kernel candidate = vector.get();
        double[][] ofPlain = copy(sample);
        long shortest = Long.MAX_VALUE;
        for (int trial = 0; candidate != null && trial < MAX_TRIALS; trial++) {
            shortest = Math.min(shortest, nanos(plain, time, ofPlain));
            long taken = nanos(candidate, time, sample);
            if (taken < shortest) {
                current = candidate;
                return;
            }
            LockSupport.parkNanos(REST_PER_WORK * taken);
        }
    }

    private long nanos(Kernel kernel, double time, double[][] banks) {
        long start = System.nanoTime();
        for (int i = 0; i < CALLS_PER_TRIAL; i++) {
            kernel.run(time, banks[0], banks[1], banks[2], banks[3], banks[4], banks[5], tried);
        }
        return System.nanoTime() - start;
    }

    private static double[][] copy(double[][] banks) {
        return Arrays.stream(banks).map(double[]::clone).toArray(double[][]::new);
    }
}
