package org.entromatch.inference.internal.density.prior;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.entromatch.forward.internal.prior.ParameterPrior;

/**
 * Starting points across orders of magnitude. Nearly all draws from a very wide prior are so large that the model no
 * longer feels them, and a climb from there stays on that plateau.
 */
public final class Magnitudes {
    /** A prior of the logarithm that spans more than this factor is as good as none. */
    private static final double BOUNDLESS = 1e7;

    private final Priors priors;

    /** By parameter: the size of its largest likely value; or zero if the prior's own draws will do. */
    private final double[] largest;

    public Magnitudes(Priors priors) {
        this.priors = priors;
        largest = IntStream.range(0, priors.dimension())
                .mapToDouble(i -> priors.isPooled(i) ? 0 : largest(priors.each().get(i)))
                .toArray();
    }

    private static double largest(ParameterPrior prior) {
        double low = prior.quantile(0.01);
        double high = prior.quantile(0.99);
        boolean wide = prior.isLogScale() ? high > BOUNDLESS * low : low < 0.1 * high && high > 0.1 * low;
        return wide ? Math.max(Math.abs(low), Math.abs(high)) : 0;
    }

    /** Whether any prior is so wide. */
    public boolean matter() {
        return Arrays.stream(largest).anyMatch(size -> size > 0);
    }

    /** Models are mostly written in units that make their values ordinary, so those get most of the draws. */
    public double[] draw(RandomGenerator random) {
        double[] position = priors.drawStart(random);
        double shared = random.nextGaussian();
        for (int i = 0; i < position.length; i++) {
            ParameterPrior prior = priors.each().get(i);
            double size = Math.min(1, largest[i] / 30) * Math.pow(10, shared + 1.2 * random.nextGaussian());
            double u = prior.unconstrain(
                    prior.lower() < 0 && (prior.upper() <= 0 || random.nextInt(4) == 0) ? -size : size);
            position[i] = size > 0 && size < largest[i] && Double.isFinite(u) ? u : position[i];
        }
        return position;
    }
}
