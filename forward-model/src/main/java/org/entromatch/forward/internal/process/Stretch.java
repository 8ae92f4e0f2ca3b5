package org.entromatch.forward.internal.process;

import org.ejml.data.DMatrixRMaj;

/** A part of an interval, with what a guide knows there of the data to come. */
public interface Stretch {
    /** The factor {@code exp(η·x - xᵀ Ω x / 2)}: about how likely those data are from the state x. */
    record Lookahead(DMatrixRMaj omega, DMatrixRMaj eta) {}

    double from();

    double to();

    /** From the stretch's start. */
    Lookahead atStart();

    /** From its middle, once all its noise has been added. */
    Lookahead midway();

    /** The velocity of the guide's own path. */
    double[] drift();

    /** A state on that path. */
    double[] about();
}
