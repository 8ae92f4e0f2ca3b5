package org.entromatch.forward.internal.compile;

/** Straight-line generated code. It has no state; its {@link Bank}s say what each array means. */
abstract class Kernel {
    abstract void run(
            double time,
            double[] variables,
            double[] coefficients,
            double[] weights,
            double[] outputs,
            double[] sums,
            double[] scratch);
}
