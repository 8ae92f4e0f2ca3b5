package org.entromatch.forward.internal.observation;

import org.entromatch.forward.internal.expression.Expr;

/** A measured quantity, with its law given the state. */
public record Observable(String name, Law law) {
    public ObservationModel family() {
        return law.family();
    }

    public WorkingScale scale() {
        return family().scale();
    }

    /** The mean of the measurement given the state, on its working scale. */
    public Expr signal() {
        return law.onScale().mean();
    }

    /** The variance of its error, on the same scale. */
    public Expr errorVariance() {
        return law.onScale().variance();
    }
}
