package org.entromatch.inference.internal.sample.transport;

import org.entromatch.common.internal.LogDensity;

/** A smooth one-to-one change of coordinates. It keeps no work space. */
interface Warp {
    /** From the new coordinates to the old. */
    double[] apply(double[] position);

    /** The density of the new coordinates, Jacobian included. */
    LogDensity pull(LogDensity density);
}
