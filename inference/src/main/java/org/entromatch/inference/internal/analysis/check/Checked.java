package org.entromatch.inference.internal.analysis.check;

import java.util.List;
import org.entromatch.inference.internal.run.findings.Autocorrelation;
import org.entromatch.inference.internal.run.findings.Bin;
import org.entromatch.inference.internal.run.findings.Replicated;
import org.entromatch.inference.internal.run.findings.Samples;

/** What a posterior predictive check gives. */
public record Checked(
        Judgement judgement,
        List<Replicated> comparisons,
        List<Bin> histograms,
        List<Autocorrelation> autocorrelations,
        List<Samples.Predicted> predictive) {
    public static final Checked NONE =
            new Checked(new Judgement(List.of(), false), List.of(), List.of(), List.of(), List.of());
}
