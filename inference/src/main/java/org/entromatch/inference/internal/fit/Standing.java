package org.entromatch.inference.internal.fit;

import java.util.Optional;
import org.entromatch.common.Correction;
import org.entromatch.common.Design;
import org.entromatch.common.Method;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.forward.internal.dynamics.Exactness;
import org.entromatch.inference.internal.likelihood.compiled.CompiledModel;
import org.entromatch.inference.internal.run.Settings;

/** What is claimed of a likelihood. */
public enum Standing {
    EXACT,
    /** Its bias is removed, or it has none. */
    APPROXIMATE,
    UNCHECKED,
    /** The Gaussian one, shown because nothing better came about. */
    LAST_RESORT;

    /** That of the Gaussian likelihood, where the flags or the model's form leave nothing to climb to. */
    static Optional<Standing> ofGaussian(CompiledModel model, TimeCourses data, Settings settings) {
        if (!settings.solver().method().isGaussian()) {
            return Optional.empty();
        }
        if (settings.correction() == Correction.OFF
                || (ignoresNoise(model) && settings.correction() != Correction.ON)) {
            return Optional.of(UNCHECKED);
        }
        return exactness(model, data) == Exactness.DISTRIBUTION ? Optional.of(EXACT) : Optional.empty();
    }

    static boolean ignoresNoise(CompiledModel model) {
        return model.dynamics().solver().method() == Method.ODE
                && model.dynamics().model().network().isRandom();
    }

    static Exactness exactness(CompiledModel model, TimeCourses data) {
        return ignoresNoise(model)
                ? Exactness.NONE
                : Exactness.of(
                        model.dynamics().model().network(),
                        data.design() == Design.MOMENTS,
                        data.isCensored()
                                && (data.design() == Design.TRACKED
                                        || data.observables().size() > 1));
    }
}
