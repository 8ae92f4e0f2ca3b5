package org.entromatch.forward.internal.compile;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A compiled function with one thread's slots and work space. Its arguments must be distinct arrays. */
public final class BoundFunction {
    private static final double[] UNUSED = {};

    private final CompiledFunction function;
    private final int lanes;
    private final Kernel prepare;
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

    BoundFunction(CompiledFunction function, Slots slots, int lanes) {
        this.function = function;
        this.slots = slots;
        this.lanes = lanes;
        CompiledFunction.Forward programs = function.forward(lanes);
        prepare = programs.prepare().kernel();
        forward = programs.body().kernel();
        coefficients = new double[function.coefficientCount()];
        sums = new double[(coefficients.length + 1) * lanes];
        discarded = new double[sums.length];
        scratch = new double
                [Math.max(programs.prepare().scratchSize(), programs.body().scratchSize())];
    }

    public int outputCount() {
        return function.outputCount();
    }

    public CompiledFunction function() {
        return function;
    }

    /** The present values of {@link CompiledFunction#coefficients}. */
    public double[] coefficients() {
        refresh();
        return coefficients;
    }

    public void apply(double time, double[] variables, double[] outputs) {
        refresh();
        forward.run(time, variables, coefficients, UNUSED, outputs, UNUSED, scratch, lanes);
    }

    /** Sets the variables' adjoint to {@code weightsᵀ ∂outputs/∂variables}, and adds the like to the slots' adjoint. */
    public void pullback(double time, double[] variables, double[] weights, double[] variableAdjoint) {
        if (!hasSums) {
            hasSums = true;
            slots.awaitFlush(this);
        }
        runReverse(time, variables, weights, variableAdjoint, sums);
    }

    /** A pullback that also returns the adjoint of time. */
    public double pullbackWithTime(double time, double[] variables, double[] weights, double[] variableAdjoint) {
        Arrays.fill(sums, coefficients.length * lanes, sums.length, 0);
        pullback(time, variables, weights, variableAdjoint);
        return overLanes(coefficients.length);
    }

    /** A pullback that leaves the slots' adjoint alone. */
    public void transposeTimes(double time, double[] variables, double[] weights, double[] product) {
        runReverse(time, variables, weights, product, discarded);
    }

    void flush() {
        for (int i = 0; lanes > 1 && i < coefficients.length; i++) {
            sums[i] = overLanes(i);
        }
        reverse().prepare().kernel().run(0, slots.values, UNUSED, sums, UNUSED, slots.adjoint, scratch, 1);
        Arrays.fill(sums, 0);
        hasSums = false;
    }

    private double overLanes(int index) {
        double total = 0;
        for (int lane = 0; lane < lanes; lane++) {
            total += sums[index * lanes + lane];
        }
        return total;
    }

    private void runReverse(double time, double[] variables, double[] weights, double[] product, double[] into) {
        refresh();
        CompiledFunction.Reverse programs = reverse();
        if (!programs.setsEveryVariable()) {
            Arrays.fill(product, 0);
        }
        programs.body().kernel().run(time, variables, coefficients, weights, product, into, scratch, lanes);
    }

    private void refresh() {
        if (preparedVersion != slots.version) {
            preparedVersion = slots.version;
            prepare.run(0, slots.values, UNUSED, UNUSED, coefficients, UNUSED, scratch, 1);
        }
    }

    private CompiledFunction.Reverse reverse() {
        if (reverse == null) {
            reverse = function.reverse(lanes);
            int needed =
                    Math.max(reverse.body().scratchSize(), reverse.prepare().scratchSize());
            scratch = new double[Math.max(scratch.length, needed)];
        }
        return reverse;
    }
}
