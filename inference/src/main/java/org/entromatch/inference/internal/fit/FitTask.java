package org.entromatch.inference.internal.fit;

import org.entromatch.common.Correction;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.inference.internal.density.prior.Priors;
import org.entromatch.inference.internal.fit.posterior.Posterior;
import org.entromatch.inference.internal.likelihood.Likelihood;
import org.entromatch.inference.internal.likelihood.compiled.CompiledModel;
import org.entromatch.inference.internal.run.Settings;

/** What every step of one fit is given. */
record FitTask(CompiledModel model, TimeCourses data, Settings settings, GaussianGuide guide, FitBudget budget) {
    Priors priors() {
        return guide.posterior().priors();
    }

    Posterior posterior(Likelihood likelihood) {
        return new Posterior(likelihood, priors());
    }

    /** Whether the user has named a method beyond one Gaussian. */
    boolean namesMethod() {
        return !settings.solver().method().isGaussian();
    }

    boolean isChecked() {
        return settings.correction() != Correction.OFF;
    }
}
