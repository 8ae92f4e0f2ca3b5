package org.entromatch.inference.internal.run.findings;

import java.util.List;
import org.entromatch.common.Wording;
import org.entromatch.datasets.internal.course.Covariate;
import org.entromatch.inference.result.Forecast;

/**
 * What a fit's draws say beyond the table of estimates. A part that does not apply, or was skipped, is empty; the
 * findings' notes say why. A number that does not exist is NaN.
 *
 * @param fitted the model's course under each condition of the data, on a fine grid
 * @param comparisons the data beside stochastic simulations, by condition, observable and time
 * @param histograms for snapshots
 * @param innovations for tracks, as are {@code autocorrelations} and {@code smoothed}
 * @param covariates kept here, since the copy of the data has only what the model uses
 * @param filtered for tracks whose posterior rests on particles or on the master equation
 */
public record Analysis(
        Findings findings,
        List<Forecast> fitted,
        List<Replicated> comparisons,
        List<Bin> histograms,
        List<Innovation> innovations,
        List<Filtered> filtered,
        List<Autocorrelation> autocorrelations,
        List<Smoothed> smoothed,
        List<Covariate> covariates,
        Samples samples) {
    public static final Analysis NONE = new Analysis(
            Findings.NONE,
            List.of(),
            List.of(),
            List.of(),
            List.of(),
            List.of(),
            List.of(),
            List.of(),
            List.of(),
            Samples.NONE);

    public Analysis reworded(Wording wording) {
        var worded = new Findings(
                findings.agreement(),
                findings.checks(),
                findings.derived(),
                findings.movements(),
                findings.combinations(),
                findings.correlations(),
                wording.apply(findings.sentences()),
                wording.apply(findings.notes()));
        return new Analysis(
                worded,
                fitted,
                comparisons,
                histograms,
                innovations,
                filtered,
                autocorrelations,
                smoothed,
                covariates,
                samples);
    }
}
