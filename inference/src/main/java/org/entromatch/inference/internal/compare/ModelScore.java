package org.entromatch.inference.internal.compare;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.entromatch.common.Verdict;
import org.entromatch.common.internal.Quantiles;
import org.entromatch.forward.internal.prior.ParameterPrior;
import org.entromatch.inference.internal.density.Reference;
import org.entromatch.inference.internal.fit.Fitting;
import org.entromatch.inference.internal.fit.SearchResult;
import org.entromatch.inference.internal.likelihood.CompiledModel;
import org.entromatch.inference.internal.likelihood.Likelihood;
import org.entromatch.inference.internal.mcmc.Diagnostics;
import org.entromatch.inference.internal.mcmc.Draws;
import org.entromatch.inference.internal.mcmc.Schedule;
import org.entromatch.inference.internal.mcmc.Smc;
import org.entromatch.inference.internal.posterior.Posterior;
import org.entromatch.inference.internal.run.Settings;
import org.entromatch.inference.internal.sampling.SmcSampler;
import org.entromatch.inference.internal.work.Work;

/**
 * How well one model explains the data.
 *
 * @param bestLoglik the greatest log-likelihood within the priors' bounds
 * @param information for each parameter, the precision that the data add, as a multiple of the prior's
 */
public record ModelScore(
        Candidate candidate,
        double logEvidence,
        double logEvidenceError,
        Loo loo,
        double bestLoglik,
        double[] information,
        Accuracy accuracy,
        List<String> warnings) {

    /** A score, and the way to check its approximation, which can take longer than the score did. */
    record Unchecked(ModelScore score, Supplier<Accuracy> check) {
        ModelScore checked() {
            return new ModelScore(
                    score.candidate,
                    score.logEvidence,
                    score.logEvidenceError,
                    score.loo,
                    score.bestLoglik,
                    score.information,
                    check.get(),
                    score.warnings);
        }
    }

    static final int POPULATIONS = 8;
    private static final int FIRST_PARTICLES = 250;
    private static final int MAX_PARTICLES = 2000;
    private static final double WANTED_ERROR = 0.05;

    /** Searches for the model's optima, and tempers from a mixture around them to the posterior. */
    static Unchecked of(Candidate candidate, Settings settings, Work work) {
        if (candidate.problem().network().estimated().isEmpty()) {
            return new Unchecked(ofFixed(candidate, settings, work), () -> Accuracy.UNCHECKED);
        }
        var fitting = new Fitting(candidate.problem(), settings, work);
        Posterior posterior = fitting.posterior();
        SearchResult found = fitting.search();
        Reference guide = SmcSampler.guide(found.search().heaviest().gaussian(), posterior.priors(), found.search());
        Smc.Result result = integrate(new Smc(posterior::newDensity, guide, guide), settings.schedule(), work);
        Draws draws = result.draws();
        var score = new ModelScore(
                candidate,
                result.logEvidence(),
                result.logEvidenceError(),
                Loo.of(
                        posterior.likelihood(),
                        draws.map(posterior.priors()::constrain).pooled(),
                        work),
                found.best().value(),
                IntStream.range(0, posterior.priors().dimension())
                        .mapToDouble(i -> posterior.priors().isPooled(i)
                                ? 0
                                : information(posterior.priors().each().get(i), draws.column(i)))
                        .toArray(),
                Accuracy.UNCHECKED,
                found.warnings());
        // A corrected density is not normalised over data, so it gives the verdict but never the evidence.
        return new Unchecked(score, () -> Accuracy.of(found, fitting.check(found)));
    }

    public String name() {
        return candidate.name();
    }

    public Verdict verdict() {
        return accuracy.verdict();
    }

    public int parameters() {
        return information.length;
    }

    public double aic() {
        return 2.0 * parameters() - 2 * bestLoglik;
    }

    public double bic() {
        return parameters() * Math.log(candidate.measurements()) - 2 * bestLoglik;
    }

    /** What the log evidence would be with every prior wider by a factor, if all were Gaussian and centred. */
    double logEvidenceIfWidened(double factor) {
        return logEvidence
                - Arrays.stream(information)
                        .map(added -> 0.5 * Math.log((1 + factor * factor * added) / (1 + added)))
                        .sum();
    }

    /** With nothing to estimate, the evidence is the likelihood. */
    private static ModelScore ofFixed(Candidate candidate, Settings settings, Work work) {
        Likelihood likelihood = new CompiledModel(candidate.problem().network(), candidate.data(), settings.solver())
                .bind(candidate.data(), work.runner());
        double[] none = {};
        double value = likelihood.value(none, null);
        return new ModelScore(
                candidate,
                value,
                0,
                Loo.of(likelihood, List.of(none), work),
                value,
                none,
                Accuracy.UNCHECKED,
                List.of());
    }

    private static Smc.Result integrate(Smc smc, Schedule schedule, Work work) {
        for (int particles = schedule.drawsOr(FIRST_PARTICLES); ; particles *= 2) {
            Smc.Result result = smc.run(schedule.chains(), particles, work);
            if (schedule.draws() != Schedule.AUTOMATIC
                    || particles >= MAX_PARTICLES
                    || result.logEvidenceError() < WANTED_ERROR) {
                return result;
            }
        }
    }

    /** From the widths of the central 80 % intervals. A narrowing within Monte Carlo error counts as none. */
    private static double information(ParameterPrior prior, double[][] draws) {
        double[] sorted = Diagnostics.sorted(draws);
        double narrowing = (prior.unconstrainedQuantile(0.9) - prior.unconstrainedQuantile(0.1))
                / (Quantiles.at(sorted, 0.9) - Quantiles.at(sorted, 0.1));
        return narrowing < 1.2 ? 0 : narrowing * narrowing - 1;
    }
}
