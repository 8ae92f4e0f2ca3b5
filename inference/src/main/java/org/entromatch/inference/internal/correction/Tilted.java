package org.entromatch.inference.internal.correction;

import java.util.List;
import org.entromatch.common.internal.Vectors;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.inference.internal.density.LogDensity;
import org.entromatch.inference.internal.likelihood.Likelihood;
import org.jspecify.annotations.Nullable;

/** A log-likelihood plus a term that is linear in the displacement from an anchor. */
record Tilted(Likelihood plain, Displacement anchor, double[] slope) implements Likelihood {
    @Override
    public List<Network.Parameter> parameters() {
        return plain.parameters();
    }

    @Override
    public LogDensity newEvaluator() {
        LogDensity evaluator = plain.newEvaluator();
        return LogDensity.of(
                slope.length,
                (position, gradientOut) -> {
                    double value = evaluator.at(position, gradientOut) + tilt(position, gradientOut);
                    return Double.isNaN(value) ? Double.NEGATIVE_INFINITY : value;
                },
                evaluator::loosen);
    }

    @Override
    public double value(double[] parameters, double @Nullable [] gradientOut) {
        return plain.value(parameters, gradientOut) + tilt(parameters, gradientOut);
    }

    @Override
    public boolean hasGradient() {
        return plain.hasGradient();
    }

    private double tilt(double[] parameters, double @Nullable [] gradient) {
        if (gradient != null) {
            anchor.pullBack(parameters, slope, gradient);
        }
        return Vectors.dot(slope, anchor.of(parameters));
    }
}
