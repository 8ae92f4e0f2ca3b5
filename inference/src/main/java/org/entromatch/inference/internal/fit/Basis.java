package org.entromatch.inference.internal.fit;

import java.util.Optional;
import org.entromatch.common.Method;
import org.entromatch.inference.internal.fit.correction.BiasCorrection;
import org.entromatch.inference.internal.fit.posterior.Posterior;
import org.entromatch.inference.internal.likelihood.ExactLikelihood;
import org.entromatch.inference.internal.likelihood.Likelihood;
import org.entromatch.inference.internal.sample.importance.StudentMixture;

/**
 * The likelihood that a posterior rests on, and what is known of that posterior. All is in unconstrained space.
 *
 * @param exact the likelihood without any correction, if it goes beyond one Gaussian
 * @param found the search that is reported: the guide's, if the likelihood is only estimated
 * @param proposal the best guess at the posterior
 * @param correction what simulation did to an approximation
 */
public record Basis(
        Method method,
        Standing standing,
        Posterior posterior,
        Optional<ExactLikelihood> exact,
        SearchResult found,
        StudentMixture proposal,
        Optional<BiasCorrection.Result> correction) {
    static Basis gaussian(FitTask fit, Standing standing) {
        SearchResult found = fit.guide().search();
        return new Basis(
                fit.model().dynamics().solver().method(),
                standing,
                fit.guide().posterior(),
                Optional.empty(),
                found,
                StudentMixture.of(found.search(), 1),
                Optional.empty());
    }

    static Basis exact(FitTask fit, ExactLikelihood likelihood, SearchResult found, StudentMixture proposal) {
        return new Basis(
                likelihood.method(),
                fit.isChecked() ? Standing.EXACT : Standing.UNCHECKED,
                fit.posterior(likelihood),
                Optional.of(likelihood),
                found,
                proposal,
                Optional.empty());
    }

    public Likelihood likelihood() {
        return posterior.likelihood();
    }

    /** Whether the likelihood is a random estimate. */
    public boolean isNoisy() {
        return exact.filter(ExactLikelihood::isNoisy).isPresent();
    }

    /** Whether that is the exact likelihood of the data. */
    public boolean isExact() {
        return standing == Standing.EXACT;
    }

    /** As a noun. */
    String name() {
        return "the " + method + " likelihood"
                + exact.map(each -> " (" + each.settings() + ")").orElse("");
    }

    /** At other numerical settings. */
    Basis at(ExactLikelihood tuned) {
        return new Basis(
                method,
                standing,
                new Posterior(tuned, posterior.priors()),
                Optional.of(tuned),
                found,
                proposal,
                correction);
    }

    /** At the next finer ones. */
    Basis finer() {
        return exact.map(each -> at(each.finer()))
                .orElseGet(() -> new Basis(
                        method,
                        standing,
                        new Posterior(likelihood().finer(), posterior.priors()),
                        exact,
                        found,
                        proposal,
                        correction));
    }

    Basis proposing(StudentMixture guess) {
        return new Basis(method, standing, posterior, exact, found, guess, correction);
    }

    Basis searched(SearchResult other) {
        return new Basis(method, standing, posterior, exact, other, StudentMixture.of(other.search(), 1), correction);
    }

    Basis corrected(BiasCorrection.Result result, SearchResult other) {
        return new Basis(method, Standing.APPROXIMATE, result.posterior(), exact, found, proposal, Optional.of(result))
                .searched(other);
    }
}
