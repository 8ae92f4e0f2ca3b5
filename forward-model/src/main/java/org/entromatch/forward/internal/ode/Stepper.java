package org.entromatch.forward.internal.ode;

/**
 * One Runge-Kutta formula with its discrete adjoint. The last stage of each is the new state, so that a step ends with
 * the slope that the next one starts from.
 */
sealed interface Stepper permits RungeKutta, Esdirk {
    /** The local error shrinks with this power of the step. */
    int errorOrder();

    /** Tries a step, and returns its error in units of the tolerance: NaN or infinite if it failed outright. */
    double attempt(double time, double step, double[] y, double[] slope);

    /** Moves the state and the slope to the end of the step just tried, and records its stages. */
    void accept(double[] y, double[] slope, AdjointTape tape);

    /**
     * Turns the adjoints of a step's final state and slope into those of its first.
     *
     * @param last whether no step followed, so that the final slope was not used and its adjoint is zero
     */
    void reverse(double time, double step, double[] adjoint, double[] slopeAdjoint, boolean last, AdjointTape tape);
}
