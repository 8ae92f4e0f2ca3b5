package org.entromatch.inference.internal.density;

import java.util.random.RandomGenerator;
import org.entromatch.common.internal.LogDensity;

/** A normalised density that can be drawn from. It keeps no work space, so threads may share it. */
public interface Reference extends LogDensity {
    double[] draw(RandomGenerator random);
}
