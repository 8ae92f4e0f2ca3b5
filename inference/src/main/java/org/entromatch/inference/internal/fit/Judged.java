package org.entromatch.inference.internal.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.entromatch.common.Design;
import org.entromatch.common.Verdict;
import org.entromatch.common.internal.LogDensity;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.Thinning;
import org.entromatch.common.internal.work.Work;
import org.entromatch.inference.internal.fit.correction.BiasCorrection;
import org.entromatch.inference.internal.fit.correction.Shifts;
import org.entromatch.inference.internal.fit.posterior.Posterior;
import org.entromatch.inference.internal.likelihood.ExactLikelihood;
import org.entromatch.inference.internal.run.CheckRecord;
import org.entromatch.inference.internal.sample.importance.WeightedDraws;

/**
 * The end of a ladder: the draws, and what can be said of them. All is in unconstrained space.
 *
 * @param smooth the posterior; or, where that is only estimated, a surface through the estimates
 * @param best the position that is reported as the best point
 */
public record Judged(Drawn drawn, Evidence evidence, CheckRecord record, Posterior smooth, double[] best) {
    private static final int TRIED_FOR_THE_BEST = 600;

    static Judged of(Drawn drawn, Evidence evidence, Shifts shifts, FitTask fit, Work work) {
        Basis basis = drawn.basis();
        Optional<BiasCorrection.Result> correction = basis.correction();
        boolean applied = basis.exact().isPresent() || correction.isPresent();
        String reason = evidence.doubt()
                .orElseGet(() -> reason(basis, shifts, fit)
                        + evidence.setbacks().stream()
                                .map(setback -> " Before that, " + setback)
                                .collect(Collectors.joining()));
        var record = new CheckRecord(
                reason,
                applied,
                applied && evidence.doubt().isEmpty(),
                correction.map(BiasCorrection.Result::rounds).orElse(0),
                correction
                        .map(each -> (long) each.dataSets() * fit.data().rows())
                        .orElse(0L),
                applied ? basis.method().toString() : "",
                shifts.rows());
        if (!basis.isNoisy()) {
            return new Judged(
                    drawn,
                    evidence,
                    record,
                    basis.posterior(),
                    BestDraw.best(basis, drawn.draws(), fit.settings().search(), work.in("best draw")));
        }
        Optional<Basis> computed =
                basis.exact().flatMap(ExactLikelihood::computed).map(basis::at);
        if (computed.isPresent()) {
            return new Judged(
                    drawn,
                    evidence,
                    record,
                    computed.get().posterior(),
                    BestDraw.best(computed.get(), drawn.draws(), fit.settings().search(), work.in("best draw")));
        }
        Posterior smooth = Surface.through(
                drawn.weighted()
                        .orElseGet(() -> WeightedDraws.of(drawn.draws(), basis.posterior()::newDensity, work.runner())),
                basis.proposal().overall(),
                fit.guide().posterior());
        LogDensity objective = smooth.newObjective(fit.settings().search().objective());
        // The surface holds only where there are draws, so the best point is one of them.
        return new Judged(
                drawn,
                evidence,
                record,
                smooth,
                BestDraw.top(Thinning.evenly(drawn.draws().pooled(), TRIED_FOR_THE_BEST), objective)
                        .position());
    }

    private static String reason(Basis basis, Shifts shifts, FitTask fit) {
        if (basis.standing() == Standing.UNCHECKED) {
            return !fit.isChecked()
                    ? ""
                    : Standing.ofGaussian(fit.model(), fit.data(), fit.settings())
                                    .isPresent()
                            ? "ode leaves out the model's noise. Use `method(em)` to account for it."
                            : "the model is too slow to simulate."
                                    + fit.budget().advice();
        }
        return basis.correction()
                .map(correction -> ofCorrection(basis, correction, fit))
                .orElseGet(() -> basis.exact().isPresent()
                        ? "the posterior rests on " + basis.name() + ", which is exact. " + shifts.inWords()
                        : "the model is deterministic or linear and Gaussian, so there is no closure error.");
    }

    private static String ofCorrection(Basis basis, BiasCorrection.Result correction, FitTask fit) {
        String used = basis.exact().isPresent()
                ? basis.name()
                : fit.data().design() == Design.TRACKED ? "the Gaussian filter" : "two moments of the cells";
        return "the posterior rests on " + used
                + (correction.bias() == 0
                        ? ", which the model gives exactly. The scatter of the cells"
                        : ". In a check against " + correction.dataSets() + " simulated data sets, a bias of up to "
                                + Numbers.rounded(correction.bias(), 2) + " sd was removed, and the scatter")
                + " widened the intervals by up to " + Math.round(100 * (correction.widening() - 1)) + " %.";
    }

    public Basis basis() {
        return drawn.basis();
    }

    public Verdict verdict() {
        return evidence.verdict();
    }

    /** Those of the search, the verdict and the sampler. */
    public List<String> warnings() {
        Basis basis = basis();
        List<String> warnings = new ArrayList<>(basis.likelihood().warnings());
        // Reweighting makes its own search, and needs the optimum to be neither sure nor exact.
        if (drawn.weighted().isEmpty() && !basis.isNoisy()) {
            warnings.addAll(basis.found().warnings());
        }
        if (verdict() == Verdict.UNRELIABLE && (drawn.converged() || basis.standing() == Standing.LAST_RESORT)) {
            warnings.add("The result is unreliable, and the intervals may miss the truth: " + record.reason());
        }
        warnings.addAll(drawn.warnings());
        return warnings;
    }
}
