package org.entromatch.inference.internal.sample;

import java.util.function.Supplier;
import org.entromatch.common.Sampler;
import org.entromatch.common.internal.LogDensity;
import org.entromatch.common.internal.work.Work;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.sample.importance.AdaptiveImportance;
import org.entromatch.inference.internal.sample.importance.StudentMixture;
import org.entromatch.inference.internal.sample.mcmc.Mcmc;
import org.entromatch.inference.internal.sample.mcmc.Proposal;
import org.entromatch.inference.internal.sample.mcmc.Schedule;

/** Chains whose proposals come from a fit to the whole posterior. */
record IndependenceSampler() implements PosteriorSampler {
    private static final int ROUNDS = 6;

    @Override
    public Sampler name() {
        return Sampler.INDEPENDENCE;
    }

    @Override
    public boolean needsGradient() {
        return true;
    }

    @Override
    public Sampled sample(SamplingTask task, Work work) {
        ChainTarget target = ChainTarget.of(task, work);
        return sample(
                task,
                target,
                proposal(trial(target.straight().density(), target.straight().approximation(), work)),
                work);
    }

    static Sampled sample(SamplingTask task, ChainTarget target, Proposal proposal, Work work) {
        return target.sampled(
                Sampler.INDEPENDENCE,
                Mcmc.independence(proposal, target.straight(), task.monitor(), task.schedule(), work.part(-4)),
                proposal.perDraw());
    }

    /** A few rounds of importance sampling, which fit a proposal and show how good it is. */
    static AdaptiveImportance trial(Supplier<LogDensity> density, Gaussian guess, Work work) {
        var importance = new AdaptiveImportance(StudentMixture.of(guess), work.part(-3));
        while (importance.rounds() < ROUNDS) {
            importance.round(density, Schedule.DEFAULT);
        }
        return importance;
    }

    static Proposal proposal(AdaptiveImportance trial) {
        return new Proposal(
                trial.proposal().density(),
                trial.moments(),
                trial.draws().worth() / trial.draws().size());
    }
}
