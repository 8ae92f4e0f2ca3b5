package org.entromatch.inference.internal.sample.mcmc;

import java.util.random.RandomGenerator;
import org.entromatch.common.internal.LogDensity;
import org.entromatch.common.internal.Vectors;
import org.entromatch.inference.internal.density.Point;
import org.jspecify.annotations.Nullable;

/**
 * The no-U-turn sampler (Hoffman and Gelman 2014), with multinomial draws from the trajectory (Betancourt 2017). A
 * failed solve is a divergence.
 */
public final class Nuts implements TransitionKernel {
    static final int DEEPEST = 10;
    private static final double DIVERGENT_ENERGY = 1000;

    /**
     * A stretch of trajectory.
     *
     * @param near the end at which it began to grow; {@code far} is the other
     * @param momentum the sum over its points
     */
    private record Tree(Phase near, Phase far, double[] momentum, Phase draw, double logWeight) {
        static Tree leaf(Phase phase, double logWeight) {
            return new Tree(phase, phase, phase.momentum(), phase, logWeight);
        }

        Tree reversed() {
            return new Tree(far, near, momentum, draw, logWeight);
        }

        Tree join(Tree next, Phase chosen, double total) {
            return new Tree(near, next.far, Vectors.plus(momentum, 1, next.momentum), chosen, total);
        }

        /** The two checks across the seam catch a trajectory that has come full circle. */
        boolean turnsWith(Tree next) {
            return turns(near, next.far, momentum, next.momentum)
                    || turns(near, next.near, momentum, next.near.momentum())
                    || turns(far, next.far, far.momentum(), next.momentum);
        }

        private static boolean turns(Phase one, Phase other, double[] part, double[] rest) {
            return Vectors.dot(one.momentum(), part) + Vectors.dot(one.momentum(), rest) <= 0
                    || Vectors.dot(other.momentum(), part) + Vectors.dot(other.momentum(), rest) <= 0;
        }
    }

    @Override
    public Transition step(LogDensity density, Point from, Tuning tuning, RandomGenerator random) {
        return new Trajectory(density, tuning, random, Phase.launch(from, tuning.metric(), random)).grow();
    }

    @Override
    public boolean usesGradients() {
        return true;
    }

    @Override
    public double firstStepSize(int dimension) {
        return 1.3 / Math.pow(dimension, 0.25);
    }

    @Override
    public double targetAcceptance() {
        return 0.85;
    }

    private static final class Trajectory {
        private final LogDensity density;
        private final Tuning tuning;
        private final RandomGenerator random;
        private final Phase origin;
        private int leapfrogs;
        private double acceptance;
        private boolean divergent;

        Trajectory(LogDensity density, Tuning tuning, RandomGenerator random, Phase origin) {
            this.density = density;
            this.tuning = tuning;
            this.random = random;
            this.origin = origin;
        }

        Transition grow() {
            Tree tree = Tree.leaf(origin, 0);
            double step = tuning.stepSize();
            int depth = 0;
            boolean turned = false;
            while (depth < DEEPEST && !turned) {
                if (random.nextBoolean()) {
                    tree = tree.reversed();
                    step = -step;
                }
                Tree next = build(tree.far(), step, depth);
                if (next == null) {
                    break;
                }
                depth++;
                turned = tree.turnsWith(next);
                // Favouring the new half carries the draw further from the origin.
                boolean moves = random.nextDouble() < Math.exp(next.logWeight() - tree.logWeight());
                tree = tree.join(
                        next, moves ? next.draw() : tree.draw(), Vectors.logSumExp(tree.logWeight(), next.logWeight()));
            }
            Phase draw = tree.draw();
            return new Transition(
                    draw.point(),
                    new Statistics(
                            draw.point().value(),
                            acceptance / leapfrogs,
                            tuning.stepSize(),
                            depth,
                            leapfrogs,
                            divergent,
                            draw.energy()));
        }

        /** The next {@code 2^depth} points, or null if they diverge or turn among themselves. */
        private @Nullable Tree build(Phase from, double step, int depth) {
            if (depth == 0) {
                return leaf(from.leapfrog(density, tuning.metric(), step));
            }
            Tree first = build(from, step, depth - 1);
            if (first == null) {
                return null;
            }
            Tree second = build(first.far(), step, depth - 1);
            if (second == null || first.turnsWith(second)) {
                return null;
            }
            double total = Vectors.logSumExp(first.logWeight(), second.logWeight());
            boolean moves = random.nextDouble() < Math.exp(second.logWeight() - total);
            return first.join(second, moves ? second.draw() : first.draw(), total);
        }

        private @Nullable Tree leaf(Phase phase) {
            leapfrogs++;
            double error = phase.energy() - origin.energy();
            if (!(error < DIVERGENT_ENERGY)) {
                divergent = true;
                return null;
            }
            acceptance += Math.min(1, Math.exp(-error));
            return Tree.leaf(phase, -error);
        }
    }
}
