package org.entromatch.forward.internal.stochastic;

import java.util.random.RandomGenerator;
import org.entromatch.forward.internal.compile.BoundFunction;

/**
 * Paths whose rates are multiplied by factors, with the likelihood ratio that undoes that: {@code exp(∫ Σ (c - 1) r
 * dt)} over the product of the factors of the reactions that fired. Several take turns, jump by jump. One thread's.
 */
public final class TiltedPaths {
    private static final double LARGEST_PRODUCT = 1e100;

    private final Jumps.Direct direct;
    private final BoundFunction rates;
    private final int n;
    private final int last;

    /** A path on its way. */
    public static final class Path {
        /** The state, and then each reaction's factor. */
        public final double[] values;

        public double time;

        /** Where it pauses, unless it has first made the jumps that it is allowed. */
        public double until;

        public long allowed;
        private double logRatio;
        private double product = 1;

        private Path(int size) {
            values = new double[size];
        }

        /** The logarithm of the ratio since the last call. It is not finite if a rate was not. */
        public double takeLogRatio() {
            double taken = product == 1 ? logRatio : logRatio - Math.log(product);
            logRatio = 0;
            product = 1;
            return taken;
        }
    }

    /** Is asked whenever a path pauses. */
    public interface Steering {
        /** Sets the factors and the next pause of the path in this place, or returns false to leave the place empty. */
        boolean resume(int place);
    }

    TiltedPaths(Jumps.Direct direct, BoundFunction rates, int n, int reactions) {
        this.direct = direct;
        this.rates = rates;
        this.n = n;
        last = reactions - 1;
    }

    public Path newPath() {
        return new Path(n + last + 1);
    }

    /** Runs until every place is empty. */
    public void run(Path[] paths, Steering steering, RandomGenerator random) {
        int[] order = new int[paths.length];
        int running = 0;
        for (int place = 0; place < paths.length; place++) {
            order[running] = place;
            running += steering.resume(place) ? 1 : 0;
        }
        while (running > 0) {
            for (int k = running - 1; k >= 0; k--) {
                if (!jump(paths[order[k]], random) && !steering.resume(order[k])) {
                    order[k] = order[--running];
                }
            }
        }
    }

    /** False if the path must pause. */
    private boolean jump(Path path, RandomGenerator random) {
        double[] sums = direct.sums;
        rates.apply(path.time, path.values, sums);
        // Adding zero turns -0 into 0, whose waiting time is +infinity.
        double total = sums[last] + 0.0;
        double wait = random.nextExponential() / total;
        if (!(path.time + wait < path.until)) {
            path.logRatio += (total - sums[last + 1]) * (path.until - path.time);
            path.time = path.until;
            return false;
        }
        path.time += wait;
        path.logRatio += (total - sums[last + 1]) * wait;
        path.product *= path.values[n + direct.fire(random.nextDouble() * total, path.time, path.values, random)];
        if (!(path.product < LARGEST_PRODUCT && path.product > 1 / LARGEST_PRODUCT)) {
            path.logRatio = path.takeLogRatio();
        }
        return --path.allowed > 0;
    }
}
