package org.entromatch.network.internal;

/**
 * The entropic-matching filter of one gene, given its regulators' Gaussians. The drift is linear in the gene's own
 * level, so the gains do not depend on its production, and the innovations are linear in it. Buffers are reused.
 */
final class GeneFilter {
    /**
     * With more steps than this, the likelihood is raised to a power below 1. No real system follows the model exactly,
     * and plentiful data would otherwise turn each small misfit into a certain edge.
     */
    private static final double TRUSTED_STEPS = 150;

    private final GenePanel panel;
    private final double[] predicted;
    private final double[] gain;
    private final double[] weight;
    private final double[] carried;
    private double[] kept = {};
    private GeneProfile profile;
    private final double trust;

    GeneFilter(GenePanel panel) {
        this.panel = panel;
        trust = Math.min(1, Math.sqrt(TRUSTED_STEPS / (panel.rows() - panel.series())));
        predicted = new double[panel.rows()];
        gain = new double[panel.rows()];
        weight = new double[panel.rows()];
        carried = new double[panel.rows()];
        profile = panel.profiles().get(0);
    }

    /** Propagates the variance, and returns the log-likelihood that the data would have if all innovations were 0. */
    double prepare(TargetGene target) {
        profile = panel.profiles().get(target.gene());
        kept = target.steps().kept();
        double[] measurement = target.steps().measurement();
        double[] level = profile.level();
        double[] process = target.steps().process();
        double variance = 0;
        double product = 1;
        double logProduct = 0;
        for (int row = 0; row < level.length; row++) {
            carried[row] = row == 0 ? 0 : kept[row] * (1 - gain[row - 1]);
            variance = kept[row] * kept[row] * variance + process[row];
            predicted[row] = variance;
            if (Double.isNaN(level[row])) {
                gain[row] = 0;
                weight[row] = 0;
                continue;
            }
            double precision = 1 / (variance + measurement[row]);
            gain[row] = variance * precision;
            weight[row] = Math.sqrt(trust * precision);
            variance = gain[row] * measurement[row];
            product *= precision / (2 * Math.PI);
            if (product > 1e100 || product < 1e-100) {
                logProduct += Math.log(product);
                product = 1;
            }
        }
        return 0.5 * trust * (logProduct + Math.log(product));
    }

    /** The standardised innovations of the data if nothing were produced. */
    void innovations(double[] out) {
        double[] level = profile.level();
        for (int series = 0; series < panel.series(); series++) {
            double mean = profile.startMean();
            for (int row = panel.start()[series]; row < panel.start()[series + 1]; row++) {
                mean *= row == panel.start()[series] ? 1 : kept[row];
                double innovation = weight[row] == 0 ? 0 : level[row] - mean;
                out[row] = weight[row] * innovation;
                mean += gain[row] * innovation;
            }
        }
    }

    /** Replaces what is produced in each step by what it takes from the standardised innovations. */
    void whiten(double[] production) {
        double mean = 0;
        for (int row = 0; row < production.length; row++) {
            mean = carried[row] * mean + production[row];
            production[row] = weight[row] * mean;
        }
    }

    /** The gene's level given its measurements. The smoothing is by the Rauch-Tung-Striebel recursion. */
    Course smooth(double[] production) {
        int rows = production.length;
        double[] ahead = new double[rows];
        double[] mean = new double[rows];
        double[] variance = new double[rows];
        for (int row = 0; row < rows; row++) {
            ahead[row] = panel.step()[row] == 0 ? profile.startMean() : kept[row] * mean[row - 1] + production[row];
            mean[row] = ahead[row] + (weight[row] == 0 ? 0 : gain[row] * (profile.level()[row] - ahead[row]));
            variance[row] = (1 - gain[row]) * predicted[row];
        }
        var filtered = new Course.Levels(mean.clone(), variance.clone());
        for (int row = rows - 2; row >= 0; row--) {
            double back = variance[row] * kept[row + 1] / predicted[row + 1];
            mean[row] += back * (mean[row + 1] - ahead[row + 1]);
            variance[row] += back * back * (variance[row + 1] - predicted[row + 1]);
        }
        return new Course(new Course.Levels(ahead, predicted.clone()), filtered, new Course.Levels(mean, variance));
    }
}
