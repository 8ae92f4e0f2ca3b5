package org.entromatch.inference.internal.density;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.apache.commons.math3.special.Gamma;
import org.entromatch.common.internal.Vectors;
import org.jspecify.annotations.Nullable;

/** A Gaussian given heavy tails: the multivariate t. */
public final class Student implements Reference {
    private final Gaussian shape;
    private final int freedom;
    private final double power;
    private final double logPeak;

    public Student(Gaussian shape, int freedom) {
        this.shape = shape;
        this.freedom = freedom;
        power = 0.5 * (freedom + shape.dimension());
        logPeak = Gamma.logGamma(power)
                - Gamma.logGamma(0.5 * freedom)
                - 0.5 * shape.dimension() * Math.log(0.5 * freedom)
                - shape.logVolume();
    }

    /** With six degrees of freedom. */
    public Student(Gaussian shape) {
        this(shape, 6);
    }

    public Gaussian shape() {
        return shape;
    }

    @Override
    public int dimension() {
        return shape.dimension();
    }

    @Override
    public double at(double[] position, double @Nullable [] gradientOut) {
        double[] whitened = shape.whiten(position);
        double squared = Vectors.dot(whitened, whitened);

        if (gradientOut != null) {
            double[] gradient = shape.unwhitenGradient(whitened);
            Arrays.setAll(gradientOut, i -> -2 * power / (freedom + squared) * gradient[i]);
        }
        // A log density needs no relative accuracy near zero, and log1p is several times slower.
        return logPeak - power * Math.log(1 + squared / freedom);
    }

    @Override
    public double[] draw(RandomGenerator random) {
        double[] normals = Vectors.standardNormal(freedom, random);
        double stretch = Math.sqrt(freedom / Vectors.dot(normals, normals));
        return shape.move(shape.mean(), stretch, Vectors.standardNormal(dimension(), random));
    }
}
