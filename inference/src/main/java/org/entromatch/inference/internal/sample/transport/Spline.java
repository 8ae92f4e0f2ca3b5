package org.entromatch.inference.internal.sample.transport;

import org.apache.commons.math3.analysis.interpolation.SplineInterpolator;
import org.apache.commons.math3.analysis.polynomials.PolynomialSplineFunction;

/** A natural cubic spline that goes on straight beyond its ends. */
record Spline(PolynomialSplineFunction curve, PolynomialSplineFunction derivative, double first, double last) {
    static Spline through(double[] knots, double[] values) {
        PolynomialSplineFunction curve = new SplineInterpolator().interpolate(knots, values);
        return new Spline(curve, curve.polynomialSplineDerivative(), knots[0], knots[knots.length - 1]);
    }

    double value(double t) {
        double inside = inside(t);
        return inside == t ? curve.value(t) : curve.value(inside) + (t - inside) * derivative.value(inside);
    }

    double slope(double t) {
        return derivative.value(inside(t));
    }

    private double inside(double t) {
        return t > first ? Math.min(t, last) : first;
    }
}
