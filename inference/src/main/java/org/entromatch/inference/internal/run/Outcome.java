package org.entromatch.inference.internal.run;

import java.util.List;
import java.util.Map;
import org.entromatch.common.Method;
import org.entromatch.common.Sampler;
import org.entromatch.common.Verdict;
import org.entromatch.inference.internal.sample.Sampled;

/**
 * How a fit went.
 *
 * @param sampler the one that ran, never {@code AUTO}
 * @param likelihood the method whose likelihood the posterior rests on
 * @param modes highest first
 * @param timings in seconds
 */
public record Outcome(
        Sampler sampler,
        boolean converged,
        Verdict verdict,
        Method likelihood,
        List<String> warnings,
        double bestLoglik,
        List<Mode> modes,
        Map<String, Double> timings,
        CheckRecord check,
        Sampled.Details details) {}
