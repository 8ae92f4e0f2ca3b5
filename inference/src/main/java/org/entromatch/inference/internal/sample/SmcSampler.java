package org.entromatch.inference.internal.sample;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.entromatch.common.Sampler;
import org.entromatch.common.internal.work.Work;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.density.Mixture;
import org.entromatch.inference.internal.density.Reference;
import org.entromatch.inference.internal.density.Student;
import org.entromatch.inference.internal.density.ToleranceFactor;
import org.entromatch.inference.internal.density.prior.Priors;
import org.entromatch.inference.internal.sample.mcmc.Draws;
import org.entromatch.inference.internal.sample.mcmc.Smc;
import org.entromatch.inference.internal.search.Search;

/**
 * Tempering, which weighs separate modes and gives the evidence.
 *
 * @param fromPrior whether the particles start from the prior, or else from the {@link #guide}
 */
public record SmcSampler(boolean fromPrior) implements PosteriorSampler {
    /** A Laplace mass this far above the tempered evidence, in logs, suggests that tempering missed the mode. */
    private static final double MISSED_MASS = 3;

    /** The share of the guide that is spread over the prior, and the share that is spread evenly over the peaks. */
    private static final double HEDGE = 0.1;

    @Override
    public Sampler name() {
        return Sampler.SMC;
    }

    @Override
    public boolean needsGradient() {
        return true;
    }

    /**
     * Heavy-tailed bumps on the peaks of a search, weighted by their mass, over a thin layer of the prior.
     *
     * @param heaviest stands in for the heaviest peak, which a correction may have moved
     */
    private static Reference guide(Gaussian heaviest, Priors priors, Search search) {
        List<Reference> parts = new ArrayList<>();
        int moved = search.optima().indexOf(search.heaviest());
        double[] weights = Arrays.copyOf(search.shares(), search.optima().size() + 1);
        for (int i = 0; i < search.optima().size(); i++) {
            parts.add(new Student(i == moved ? heaviest : search.optima().get(i).gaussian()));
            weights[i] = (1 - 2 * HEDGE) * weights[i] + HEDGE / search.optima().size();
        }
        parts.add(priors);
        weights[weights.length - 1] = HEDGE;
        return new Mixture(weights, parts);
    }

    @Override
    public Sampled sample(SamplingTask task, Work work) {
        Reference guide = guide(task.approximation(), task.priors(), task.search());
        ToleranceFactor tolerance = task.tolerance(task.density(), task.approximation(), work);
        Smc.Result result = new Smc(tolerance.applyTo(task.density()), fromPrior ? task.priors() : guide, guide)
                .run(task.monitor(), task.schedule(), work);
        List<String> warnings = new ArrayList<>();
        if (task.search().hasRivals()) {
            warnings.add(
                    task.rivals()
                            + ". Sequential Monte Carlo has weighed them, but a mean and sd over several modes say little: look at the draws.");
        }
        double peak = task.density().get().at(task.approximation().mean(), null);
        if (fromPrior && peak + task.approximation().logVolume() > result.logEvidence() + MISSED_MASS) {
            warnings.add(
                    "Tempering found much less mass than the best optimum seems to hold, so the evidence may be too low. Raise `draws()`.");
        }
        var details = new Sampled.Details(
                null, result.logEvidence(), result.logEvidenceError(), task.loosened(tolerance), null);
        return new Sampled(name(), result.draws(), details, warnings);
    }

    @Override
    public boolean converged(SamplingTask task, Draws draws, Consumer<String> warnings) {
        return task.hasMixed(draws, warnings);
    }
}
