package org.entromatch.inference.internal.run;

import org.entromatch.common.Correction;
import org.entromatch.common.InputException;
import org.entromatch.common.Sampler;
import org.entromatch.common.Solver;
import org.entromatch.inference.internal.sample.mcmc.Schedule;
import org.entromatch.inference.internal.sample.mcmc.Smc;

/** Everything besides the model and the data that decides a fit's result. */
public record Settings(
        Solver solver, SearchSettings search, Sampler sampler, Schedule schedule, Correction correction, long seed) {
    public Settings {
        if (solver.method().isStochastic()) {
            throw new InputException("`method(" + solver.method()
                    + ")` has no likelihood. Fit with em, or with particle, which weighs such paths by the data.");
        }
        if (sampler == Sampler.SMC && schedule.drawsOr(Smc.MIN_PARTICLES) < Smc.MIN_PARTICLES) {
            throw new InputException("`sampler(smc)` needs `draws()` of at least " + Smc.MIN_PARTICLES);
        }
    }

    public static Settings defaults(Solver solver, long seed) {
        return new Settings(solver, SearchSettings.DEFAULT, Sampler.AUTO, Schedule.DEFAULT, Correction.AUTO, seed);
    }
}
