package org.entromatch.inference.internal.run;

import java.util.List;
import java.util.Map;
import org.entromatch.common.Sampler;

/**
 * How a fit went.
 *
 * @param sampler the one that ran, never {@code AUTO}
 * @param modes highest first
 * @param timings in seconds
 * @param details further entries of {@code run.json}: text, numbers, booleans, and lists and maps of them
 */
public record Outcome(
        Sampler sampler,
        boolean converged,
        Verdict verdict,
        List<String> warnings,
        double bestLoglik,
        List<Mode> modes,
        Map<String, Double> timings,
        Map<String, Object> details) {}
