package org.entromatch.inference.internal.density;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.apache.commons.math3.special.Gamma;
import org.entromatch.common.internal.Vectors;
import org.jspecify.annotations.Nullable;

/** A Gaussian given heavy tails: the multivariate t with six degrees of freedom. */
public record Student(Gaussian shape) implements Reference {
    private static final int FREEDOM = 6;

    @Override
    public int dimension() {
        return shape.dimension();
    }

    @Override
    public double at(double[] position, double @Nullable [] gradientOut) {
        double[] whitened = shape.whiten(position);
        double squared = Vectors.dot(whitened, whitened);
        double power = 0.5 * (FREEDOM + position.length);
        if (gradientOut != null) {
            double[] gradient = shape.unwhitenGradient(whitened);
            Arrays.setAll(gradientOut, i -> -2 * power / (FREEDOM + squared) * gradient[i]);
        }
        return Gamma.logGamma(power)
                - Gamma.logGamma(0.5 * FREEDOM)
                - 0.5 * position.length * Math.log(0.5 * FREEDOM)
                - shape.logVolume()
                - power * Math.log1p(squared / FREEDOM);
    }

    @Override
    public double[] draw(RandomGenerator random) {
        double[] normals = Vectors.standardNormal(FREEDOM, random);
        double stretch = Math.sqrt(FREEDOM / Vectors.dot(normals, normals));
        return shape.move(shape.mean(), stretch, Vectors.standardNormal(dimension(), random));
    }
}
