package org.entromatch.forward.internal.dynamics;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.entromatch.common.internal.Vectors;
import org.entromatch.forward.internal.compile.BoundFunction;
import org.entromatch.forward.internal.compile.CompiledFunction;

/** For callers that read a {@link Trajectory}'s state and never change it. */
public record Onlooker(Trajectory trajectory) {
    /** Solves a whole protocol without recording, and reads each row with its own function from {@link Dynamics#compile}. */
    public double[][] read(List<CompiledFunction> functions, double[] parameters, Protocol protocol) {
        Map<CompiledFunction, BoundFunction> bound = new HashMap<>();
        double[][] values = new double[functions.size()][];
        trajectory.start(parameters, protocol, false);
        for (int row = 0; row < values.length; row++) {
            values[row] = new double[functions.get(row).outputCount()];
            bound.computeIfAbsent(functions.get(row), trajectory::bind)
                    .apply(trajectory.moveTo(row), trajectory.state(), values[row]);
        }
        return values;
    }

    /** Rewinds to the beginning and drains the gradient. The caller has pushed its share of the adjoint just before each mark. */
    public void rewindShares(int[] marks, int count, double[] gradient) {
        double[] share = new double[trajectory.adjoint().length];
        for (int i = count - 1; i >= 0; i--) {
            trajectory.rewind(marks[i]);
            trajectory.tape().pop(share);
            Vectors.addScaled(trajectory.adjoint(), 1, share);
        }
        trajectory.rewind(0);
        trajectory.drainGradient(gradient);
    }
}
