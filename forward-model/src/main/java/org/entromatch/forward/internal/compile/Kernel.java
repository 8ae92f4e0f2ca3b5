package org.entromatch.forward.internal.compile;

/**
 * Straight-line generated code. It has no state; its {@link Bank}s say what each array means. Of more lanes than
 * {@link CompiledFunction#LANES}, it works on the first {@code count}, and on any others that share their vectors.
 */
abstract class Kernel {
    abstract void run(
            double time,
            double[] variables,
            double[] coefficients,
            double[] weights,
            double[] outputs,
            double[] sums,
            double[] scratch,
            int count);
}
