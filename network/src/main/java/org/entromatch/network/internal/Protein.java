package org.entromatch.network.internal;

/**
 * A gene's unmeasured active form, {@code dp/dt = (x - p) / lag}, as a Gaussian in the middle of each half of each step.
 * It starts level with the gene.
 */
final class Protein {
    /** The lags that are considered, in median steps. */
    private static final double[] LAGS = {0, 0.25, 0.5, 1, 2, 4};

    static final int LAG_COUNT = LAGS.length;

    private final double[] early;
    private final double[] late;
    private final double[] sd;

    /** A Hill function of the protein, less a half, averaged over the Gaussian. */
    record Response(double[] early, double[] late) {}

    /**
     * @param behind the gene's level at the start of a step, and through all earlier steps
     * @param ahead its level at the end of the step
     */
    Protein(GenePanel panel, GeneProfile profile, Course.Levels behind, Course.Levels ahead, int lagIndex) {
        int rows = panel.rows();
        early = new double[rows];
        late = new double[rows];
        sd = new double[rows];
        double lag = lag(lagIndex);
        double level = 0;
        for (int row = 0; row < rows; row++) {
            double step = panel.step()[row];
            if (step == 0 || profile.absent()[row]) {
                level = behind.mean()[row];
                continue;
            }
            double from = behind.mean()[row - 1];
            double slope = (ahead.mean()[row] - from) / step;
            early[row] = follow(level, from, slope, lag, 0.25 * step);
            late[row] = follow(level, from, slope, lag, 0.75 * step);
            level = follow(level, from, (behind.mean()[row] - from) / step, lag, step);
            double doubt = behind.variance()[row - 1] + ahead.variance()[row];
            double spread = profile.spread()[row - 1] + profile.spread()[row];
            // A slow protein averages over several of the gene's fluctuations.
            sd[row] = Math.sqrt(0.5 * (doubt + spread) * step / (step + lag));
        }
    }

    static double lag(int index) {
        return LAGS[index];
    }

    /** The exact solution while the gene changes at a constant rate. */
    private static double follow(double protein, double gene, double slope, double lag, double time) {
        return gene + slope * (time - lag) + (protein - gene + slope * lag) * Math.exp(-time / lag);
    }

    /** By the two-point Gauss-Hermite rule, for a Hill coefficient of {@code 2^doublings}. */
    Response response(double threshold, int doublings) {
        int rows = sd.length;
        var response = new Response(new double[rows], new double[rows]);
        double scale = 1 / threshold;
        for (int row = 0; row < rows; row++) {
            double earlyLow = unbound((early[row] - sd[row]) * scale, doublings);
            double earlyHigh = unbound((early[row] + sd[row]) * scale, doublings);
            double lateLow = unbound((late[row] - sd[row]) * scale, doublings);
            double lateHigh = unbound((late[row] + sd[row]) * scale, doublings);
            response.early[row] = 0.5 * (1 - earlyLow - earlyHigh);
            response.late[row] = 0.5 * (1 - lateLow - lateHigh);
        }
        return response;
    }

    private static double unbound(double ratio, int doublings) {
        double power = ratio > 0 ? ratio : 0;
        for (int i = 0; i < doublings; i++) {
            power *= power;
        }
        return 1 / (1 + power);
    }
}
