package org.entromatch.inference.internal.study.compare;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.entromatch.common.NumericalException;
import org.entromatch.common.Verdict;
import org.entromatch.common.internal.Quantiles;
import org.entromatch.common.internal.Thinning;
import org.entromatch.common.internal.work.Work;
import org.entromatch.forward.internal.prior.ParameterPrior;
import org.entromatch.inference.internal.fit.DrawPlan;
import org.entromatch.inference.internal.fit.Fitting;
import org.entromatch.inference.internal.fit.Judged;
import org.entromatch.inference.internal.fit.posterior.Posterior;
import org.entromatch.inference.internal.likelihood.ExactLikelihood;
import org.entromatch.inference.internal.likelihood.Likelihood;
import org.entromatch.inference.internal.likelihood.compiled.CompiledModel;
import org.entromatch.inference.internal.run.Settings;
import org.entromatch.inference.internal.sample.Sampled;
import org.entromatch.inference.internal.sample.SmcSampler;
import org.entromatch.inference.internal.sample.mcmc.Diagnostics;
import org.entromatch.inference.internal.sample.mcmc.Draws;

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

    static final int POPULATIONS = 8;

    private static final int MAX_FOR_LOO = 2000;

    /** As {@link ExactLikelihood#cost} counts. */
    private static final double LOO_BUDGET = 5e9;

    /** Scores a model under the likelihood that its fit would rest on. */
    static ModelScore of(Candidate candidate, Settings settings, Work work) {
        if (candidate.problem().network().estimated().isEmpty()) {
            return ofFixed(candidate, settings, work);
        }
        var fitting = new Fitting(candidate.problem(), settings, work);
        Judged judged = fitting.climb(new DrawPlan(new SmcSampler(false), true));
        Posterior posterior = judged.basis().posterior();
        Sampled.Details result = judged.drawn().sampled().details();
        if (result.logEvidence() == null || result.logEvidenceSe() == null) {
            throw new NumericalException(
                    "the particle likelihood could not be reweighted, so the model has no evidence. Try `correct(off)`");
        }
        Draws draws = judged.drawn().draws();
        List<double[]> points = draws.map(posterior.priors()::constrain).pooled();
        return new ModelScore(
                candidate,
                result.logEvidence(),
                result.logEvidenceSe(),
                Loo.of(
                        posterior.likelihood(),
                        Thinning.evenly(points, (int) Math.max(
                                40,
                                Math.min(
                                        MAX_FOR_LOO,
                                        LOO_BUDGET / posterior.likelihood().cost()))),
                        work),
                fitting.bestLoglik(judged),
                IntStream.range(0, posterior.priors().dimension())
                        .mapToDouble(i -> posterior.priors().isPooled(i)
                                ? 0
                                : information(posterior.priors().each().get(i), draws.column(i)))
                        .toArray(),
                new Accuracy(
                        judged.verdict(),
                        judged.basis().method(),
                        judged.basis().isExact()),
                judged.basis().exact().isEmpty() ? judged.basis().found().warnings() : List.of());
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
        var model = new CompiledModel(candidate.problem().network(), candidate.data(), settings.solver());
        double[] none = {};
        Optional<ExactLikelihood> exact = Fitting.exactWithoutParameters(model, candidate.data(), settings, work);
        Likelihood likelihood = exact.isPresent() ? exact.get() : model.bind(candidate.data(), work.runner());
        double value = likelihood.value(none, null);
        return new ModelScore(
                candidate,
                value,
                0,
                Loo.of(likelihood, List.of(none), work),
                value,
                none,
                new Accuracy(
                        Verdict.UNCHECKED,
                        exact.map(ExactLikelihood::method)
                                .orElse(settings.solver().method()),
                        exact.map(each -> each.approximation().isEmpty())
                                .orElseGet(() -> Fitting.isGaussian(model, candidate.data()))),
                List.of());
    }

    /** From the widths of the central 80 % intervals. A narrowing within Monte Carlo error counts as none. */
    private static double information(ParameterPrior prior, double[][] draws) {
        double[] sorted = Diagnostics.sorted(draws);
        double narrowing = (prior.unconstrainedQuantile(0.9) - prior.unconstrainedQuantile(0.1))
                / (Quantiles.at(sorted, 0.9) - Quantiles.at(sorted, 0.1));
        return narrowing < 1.2 ? 0 : narrowing * narrowing - 1;
    }
}
