package org.entromatch.inference.internal.sampling;

import java.util.List;
import org.entromatch.common.Sampler;
import org.entromatch.inference.internal.importance.AdaptiveImportance;
import org.entromatch.inference.internal.importance.WeightedDraws;
import org.entromatch.inference.internal.mcmc.Draws;
import org.entromatch.inference.internal.mcmc.Schedule;
import org.jspecify.annotations.Nullable;

/**
 * Draws in unconstrained space, not yet judged.
 *
 * @param sampler the one that ran
 */
public record Sampled(Sampler sampler, Draws draws, Details details, List<String> warnings) {
    public static Sampled of(AdaptiveImportance importance, Schedule schedule) {
        WeightedDraws weighted = importance.draws();
        return new Sampled(
                Sampler.IMPORTANCE,
                importance.resampled(schedule),
                new Details(null, weighted.logEvidence(), weighted.logEvidenceError(), null, null),
                importance.doubt().map(doubt -> "The draws cannot be relied on: " + doubt + ".").stream()
                        .toList());
    }

    /**
     * What a sampler found out on its way; null where it has no such thing.
     *
     * @param samplingRtol the solver's tolerance while sampling
     */
    public record Details(
            @Nullable Integer straightenedRidges,
            @Nullable Double logEvidence,
            @Nullable Double logEvidenceSe,
            @Nullable Double samplingRtol,
            @Nullable Integer proposalsPerDraw) {
        public static final Details NONE = new Details(null, null, null, null, null);

        /** For a likelihood that has no tolerance to loosen. */
        public Details atFullTolerance() {
            return new Details(straightenedRidges, logEvidence, logEvidenceSe, null, proposalsPerDraw);
        }
    }
}
