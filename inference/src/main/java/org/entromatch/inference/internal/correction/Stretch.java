package org.entromatch.inference.internal.correction;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.entromatch.common.internal.Vectors;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.density.LogDensity;
import org.entromatch.inference.internal.density.Matrices;

/** A curvature adjustment: a linear map about a posterior's mode, which changes its width and keeps its shape. */
record Stretch(Gaussian posterior, DMatrixRMaj map) {
    Gaussian gaussian() {
        return Gaussian.of(posterior.mean(), Matrices.sandwich(map, new DMatrixRMaj(posterior.covariance())));
    }

    /** The density of the mapped draws. It keeps its integral. */
    LogDensity apply(LogDensity density) {
        DMatrixRMaj inverse = map.copy();
        CommonOps_DDRM.invert(inverse);
        double[][] rows = inverse.get2DData();
        double logVolume = Math.log(Math.abs(CommonOps_DDRM.det(map)));
        double[] mode = posterior.mean();
        double[] inner = new double[mode.length];
        double[] innerGradient = new double[mode.length];
        return LogDensity.of(
                mode.length,
                (position, gradientOut) -> {
                    double[] offset = Vectors.plus(position, -1, mode);
                    Arrays.setAll(inner, i -> mode[i] + Vectors.dot(rows[i], offset));
                    double value = density.at(inner, gradientOut == null ? null : innerGradient);
                    if (gradientOut != null) {
                        Arrays.fill(gradientOut, 0);
                        for (int i = 0; i < rows.length; i++) {
                            Vectors.addScaled(gradientOut, innerGradient[i], rows[i]);
                        }
                    }
                    return value - logVolume;
                },
                density::loosen);
    }
}
