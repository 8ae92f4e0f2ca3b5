package org.entromatch.network.internal;

import java.util.random.RandomGenerator;

/** A regulator's hold on a target, and the response that follows from it. */
record Link(int regulator, Shape shape, Protein.Response response) {
    /**
     * A Hill function and the rough size of its effect. The exact weight is integrated out around {@code size}, so the
     * prior gives little room to edges that do next to nothing.
     *
     * @param position between 0 and 1, uniform in the prior; it sets the threshold
     * @param doublings the Hill coefficient's logarithm to base 2
     * @param size negative for repression
     */
    record Shape(double position, int doublings, double size) {
        private static final double LOG_SIZE = Math.log(0.55);
        private static final double LOG_SIZE_SD = 0.5;
        private static final double HIGHEST_THRESHOLD = 1.5;
        private static final int[] DOUBLINGS = {0, 1, 1, 2, 2, 3};

        static Shape fromPrior(RandomGenerator random) {
            double size = Math.exp(LOG_SIZE + LOG_SIZE_SD * random.nextGaussian());
            return new Shape(
                    random.nextDouble(),
                    DOUBLINGS[random.nextInt(DOUBLINGS.length)],
                    random.nextBoolean() ? size : -size);
        }

        double threshold() {
            return 0.01 + HIGHEST_THRESHOLD * position * Math.sqrt(position);
        }

        int coefficient() {
            return 1 << doublings;
        }

        /** A proposal that is reversible under the prior. */
        Shape nudged(RandomGenerator random) {
            double reach = Math.exp(-3 * random.nextDouble());
            double moved = position + 0.4 * reach * random.nextGaussian();
            double angle = random.nextDouble();
            double logSize = LOG_SIZE
                    + Math.cos(angle) * (Math.log(Math.abs(size)) - LOG_SIZE)
                    + Math.sin(angle) * LOG_SIZE_SD * random.nextGaussian();
            return new Shape(
                    Math.abs(Math.IEEEremainder(moved, 2)),
                    random.nextInt(3) == 0 ? DOUBLINGS[random.nextInt(DOUBLINGS.length)] : doublings,
                    Math.copySign(Math.exp(logSize), size));
        }
    }

    static Link of(int regulator, Protein protein, Shape shape) {
        return new Link(regulator, shape, protein.response(shape.threshold(), shape.doublings));
    }
}
