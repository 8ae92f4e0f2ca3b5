package org.entromatch.inference.internal.sample;

import java.util.List;
import java.util.function.UnaryOperator;
import org.entromatch.common.NumericalException;
import org.entromatch.common.Sampler;
import org.entromatch.inference.internal.sample.importance.AdaptiveImportance;
import org.entromatch.inference.internal.sample.importance.WeightedDraws;
import org.entromatch.inference.internal.sample.mcmc.Draws;
import org.entromatch.inference.internal.sample.mcmc.Schedule;
import org.jspecify.annotations.Nullable;

/**
 * Draws in unconstrained space, not yet judged.
 *
 * @param sampler the one that ran
 */
public record Sampled(Sampler sampler, Draws draws, Details details, List<String> warnings) {
    public static Sampled of(AdaptiveImportance importance, Schedule schedule) {
        WeightedDraws weighted = importance.draws();
        if (weighted.worth() == 0) {
            throw new NumericalException("the posterior could not be computed at any draw");
        }
        return new Sampled(
                Sampler.IMPORTANCE,
                importance.resampled(schedule),
                new Details(
                        null,
                        weighted.logEvidence(),
                        weighted.logEvidenceError(),
                        null,
                        null,
                        weighted.size(),
                        weighted.worth(),
                        weighted.paretoK()),
                List.of());
    }

    /** The same draws in other coordinates. */
    public Sampled map(UnaryOperator<double[]> change) {
        return new Sampled(sampler, draws.map(change), details, warnings);
    }

    /**
     * What a sampler found out on its way; null where it has no such thing.
     *
     * @param samplingRtol the solver's tolerance while sampling
     * @param effectiveDraws how many independent draws the weighted ones are worth
     */
    public record Details(
            @Nullable Integer straightenedRidges,
            @Nullable Double logEvidence,
            @Nullable Double logEvidenceSe,
            @Nullable Double samplingRtol,
            @Nullable Integer proposalsPerDraw,
            @Nullable Integer weightedDraws,
            @Nullable Double effectiveDraws,
            @Nullable Double paretoK) {
        public static final Details NONE = new Details(null, null, null, null, null);

        Details(
                @Nullable Integer straightenedRidges,
                @Nullable Double logEvidence,
                @Nullable Double logEvidenceSe,
                @Nullable Double samplingRtol,
                @Nullable Integer proposalsPerDraw) {
            this(straightenedRidges, logEvidence, logEvidenceSe, samplingRtol, proposalsPerDraw, null, null, null);
        }

        /** For a likelihood that has no tolerance to loosen. */
        public Details atFullTolerance() {
            return new Details(
                    straightenedRidges,
                    logEvidence,
                    logEvidenceSe,
                    null,
                    proposalsPerDraw,
                    weightedDraws,
                    effectiveDraws,
                    paretoK);
        }
    }
}
