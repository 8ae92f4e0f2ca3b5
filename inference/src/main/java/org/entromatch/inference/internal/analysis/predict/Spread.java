package org.entromatch.inference.internal.analysis.predict;

import org.entromatch.common.internal.Quantiles;
import org.entromatch.inference.internal.analysis.draws.Average;
import org.entromatch.inference.result.Forecast;

/** One variable at one time: at each posterior draw, its mean, its variance between cells and that of its error. */
record Spread(double[] means, double[] cells, double[] errors) {
    Spread(int draws) {
        this(new double[draws], new double[draws], new double[draws]);
    }

    /**
     * The law of total variance, term by term.
     *
     * @param noise the Monte Carlo variance of each mean, which is no part of the parameters' uncertainty
     * @param sample new measurements or cells, over all draws
     */
    Forecast forecast(String condition, Variable variable, double time, double noise, double[] sample) {
        Average mean = Average.of(means);
        double between = Math.max(0, mean.variance() - noise);
        double shrink = between > 0 ? Math.sqrt(between / mean.variance()) : 0;
        Quantiles ofMean = Quantiles.of(means);
        Quantiles ofCell = Quantiles.of(sample);
        return new Forecast(
                condition,
                variable.kind(),
                variable.observable().name(),
                time,
                mean.mean(),
                mean.mean() + shrink * (ofMean.q5() - mean.mean()),
                mean.mean() + shrink * (ofMean.q95() - mean.mean()),
                Math.sqrt(between),
                Math.sqrt(Average.of(cells).mean()),
                Math.sqrt(Average.of(errors).mean()),
                ofCell.q5(),
                ofCell.q95());
    }
}
