package org.entromatch.forward.internal.compile;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A compiled function with one thread's slots and work space. Its arguments must be distinct arrays. */
public final class BoundFunction {
    private static final double[] UNUSED = {};

    private final CompiledFunction function;
    private final Kernel forward;
    private final Slots slots;
    private final double[] coefficients;
    /** The adjoints of the coefficients, then that of time. */
    private final double[] sums;

    private final double[] discarded;
    private double[] scratch;
    private CompiledFunction.@Nullable Reverse reverse;
    private long preparedVersion = -1;
    private boolean hasSums;

    BoundFunction(CompiledFunction function, Slots slots) {
        this.function = function;
        this.slots = slots;
        forward = function.forward.kernel();
        coefficients = new double[function.coefficientCount()];
        sums = new double[coefficients.length + 1];
        discarded = new double[sums.length];
        scratch = new double[Math.max(function.prepare.scratchSize(), function.forward.scratchSize())];
    }

    public int outputCount() {
        return function.outputCount();
    }

    public void apply(double time, double[] variables, double[] outputs) {
        refresh();
        forward.run(time, variables, coefficients, UNUSED, outputs, UNUSED, scratch);
    }

    /**
     * Sets the variables' adjoint to {@code weightsᵀ ∂outputs/∂variables}, and adds the like to the slots' adjoint.
     *
     * @return the adjoint of time
     */
    public double pullback(double time, double[] variables, double[] weights, double[] variableAdjoint) {
        if (!hasSums) {
            hasSums = true;
            slots.awaitFlush(this);
        }
        sums[coefficients.length] = 0;
        runReverse(time, variables, weights, variableAdjoint, sums);
        return sums[coefficients.length];
    }

    /** A pullback that leaves the slots' adjoint alone. */
    public void transposeTimes(double time, double[] variables, double[] weights, double[] product) {
        runReverse(time, variables, weights, product, discarded);
    }

    void flush() {
        reverse().prepare().kernel().run(0, slots.values, UNUSED, sums, UNUSED, slots.adjoint, scratch);
        Arrays.fill(sums, 0);
        hasSums = false;
    }

    private void runReverse(double time, double[] variables, double[] weights, double[] product, double[] into) {
        refresh();
        CompiledFunction.Reverse programs = reverse();
        if (!programs.setsEveryVariable()) {
            Arrays.fill(product, 0);
        }
        programs.body().kernel().run(time, variables, coefficients, weights, product, into, scratch);
    }

    private void refresh() {
        if (preparedVersion != slots.version) {
            preparedVersion = slots.version;
            function.prepare.kernel().run(0, slots.values, UNUSED, UNUSED, coefficients, UNUSED, scratch);
        }
    }

    private CompiledFunction.Reverse reverse() {
        if (reverse == null) {
            reverse = function.reverse();
            int needed =
                    Math.max(reverse.body().scratchSize(), reverse.prepare().scratchSize());
            scratch = new double[Math.max(scratch.length, needed)];
        }
        return reverse;
    }
}
