package org.entromatch.inference.internal.likelihood;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.entromatch.common.NumericalException;
import org.entromatch.common.internal.LogDensity;
import org.entromatch.common.internal.Numbers;
import org.entromatch.forward.internal.dynamics.Dynamics;
import org.entromatch.forward.internal.network.Network;
import org.jspecify.annotations.Nullable;

/** What the likelihoods share: compiled dynamics, and the two ways to report a failed solve. */
abstract class SolvedLikelihood implements Likelihood {
    private static final double TIGHTENING = 0.1;

    final Dynamics dynamics;

    /** One thread's evaluation, which throws where the likelihood is zero or cannot be computed. */
    interface Evaluation {
        /** Adds to the gradient, if there is one. */
        double add(double[] parameters, double @Nullable [] gradient);

        /** From now on, solves with this multiple of the tolerance. */
        void loosen(double factor);
    }

    SolvedLikelihood(Dynamics dynamics) {
        this.dynamics = dynamics;
    }

    abstract Evaluation newEvaluation(int maxSteps);

    @Override
    public final boolean hasGradient() {
        return dynamics.hasGradient();
    }

    @Override
    public final List<Network.Parameter> parameters() {
        return dynamics.model().network().estimated();
    }

    @Override
    public final List<String> warnings() {
        List<String> warnings = new ArrayList<>(dynamics.warnings());
        if (dynamics.hasThreshold()) {
            warnings.add(
                    "If a rate jumps at a condition on a state, the gradient leaves that jump out. Write a steep smooth switch, or fit with `optimizer(nelder-mead)` `sampler(metropolis)`.");
        }
        return warnings;
    }

    @Override
    public final LogDensity newEvaluator() {
        return evaluator(newEvaluation(Dynamics.HASTY));
    }

    @Override
    public final Likelihood finer() {
        return new Tightened(TIGHTENING);
    }

    /** With a multiple of the tolerance, and with as many more steps. */
    private final class Tightened implements Likelihood {
        private final double factor;

        Tightened(double factor) {
            this.factor = factor;
        }

        private Evaluation evaluation() {
            Evaluation evaluation = newEvaluation((int) Math.min(Dynamics.PATIENT, Dynamics.HASTY / factor));
            evaluation.loosen(factor);
            return evaluation;
        }

        @Override
        public List<Network.Parameter> parameters() {
            return SolvedLikelihood.this.parameters();
        }

        @Override
        public LogDensity newEvaluator() {
            LogDensity evaluator = evaluator(evaluation());
            return LogDensity.of(evaluator.dimension(), evaluator::at, looser -> {});
        }

        @Override
        public double value(double[] parameters, double @Nullable [] gradientOut) {
            return finite(evaluation(), parameters, gradientOut);
        }

        @Override
        public boolean hasGradient() {
            return SolvedLikelihood.this.hasGradient();
        }

        @Override
        public List<String> warnings() {
            return SolvedLikelihood.this.warnings();
        }

        @Override
        public Optional<UnaryOperator<double[]>> pointwise() {
            return SolvedLikelihood.this.pointwise();
        }

        @Override
        public Likelihood finer() {
            return new Tightened(factor * TIGHTENING);
        }
    }

    private LogDensity evaluator(Evaluation evaluation) {
        return LogDensity.of(
                parameters().size(),
                (position, gradientOut) -> {
                    try {
                        return finite(evaluation, position, gradientOut);
                    } catch (NumericalException rejected) {
                        return Double.NEGATIVE_INFINITY;
                    }
                },
                evaluation::loosen);
    }

    @Override
    public final double value(double[] parameters, double @Nullable [] gradientOut) {
        return finite(newEvaluation(Dynamics.PATIENT), parameters, gradientOut);
    }

    private double finite(Evaluation evaluation, double[] parameters, double @Nullable [] gradient) {
        if (gradient != null) {
            Arrays.fill(gradient, 0);
        }
        double value = evaluation.add(parameters, gradient);
        if (!Double.isFinite(value)) {
            throw new NumericalException("the log-likelihood is " + Numbers.exact(value) + " at these parameters");
        }
        for (int i = 0; gradient != null && i < gradient.length; i++) {
            if (!Double.isFinite(gradient[i])) {
                throw new NumericalException(
                        "the derivative by " + parameters().get(i).name() + " is not finite at these parameters");
            }
        }
        return value;
    }
}
