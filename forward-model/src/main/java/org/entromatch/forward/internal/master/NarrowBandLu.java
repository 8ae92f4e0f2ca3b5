package org.entromatch.forward.internal.master;

/**
 * For a promoter of up to four states with its product. Each state's work waits for the last one's, so all that passes between
 * them stays in local variables. The band holds, for each state, its rates to the next four and then theirs to it.
 */
final class NarrowBandLu implements BandLu {
    static final int WIDTH = 4;
    private static final int ROW = 2 * WIDTH;

    private final double[] inversePivots;
    private double[] factors = {};

    NarrowBandLu(int size) {
        inversePivots = new double[size];
    }

    @Override
    public double entries() {
        return (double) ROW * inversePivots.length;
    }

    @Override
    public int place(int source, int target) {
        return target > source ? ROW * source + target - source - 1 : ROW * target + WIDTH + source - target - 1;
    }

    @Override
    public double workOfFactors() {
        return 10.0 * inversePivots.length;
    }

    @Override
    public double workOfSolve() {
        return 4.0 * inversePivots.length;
    }

    @Override
    public boolean overwritesBand() {
        return false;
    }

    /**
     * The variable fIJ is the fill so far in row k + I and column k + J, and sumJ that in the column's sum. A pivot's part that
     * needs the last division is kept apart as {@code late}, so that only two operations lie between one division and the next.
     */
    @Override
    public void factor(double[] band, double[] sums) {
        factors = factors.length > 0 ? factors : new double[band.length];
        double[] out = factors;
        double f01 = 0;
        double f02 = 0;
        double f03 = 0;
        double f10 = 0;
        double f12 = 0;
        double f13 = 0;
        double f20 = 0;
        double f21 = 0;
        double f23 = 0;
        double f30 = 0;
        double f31 = 0;
        double f32 = 0;
        double sum0 = 0;
        double sum1 = 0;
        double sum2 = 0;
        double sum3 = 0;
        double early = 0;
        double late = 0;

        for (int k = 0; k < sums.length; k++) {
            int at = ROW * k;
            double inverse = 1 / ((band[at] + band[at + 1]) + (band[at + 2] + band[at + 3]) + sums[k] + early + late);
            double to1 = band[at] + f10;
            double to2 = band[at + 1] + f20;
            double to3 = band[at + 2] + f30;
            double to4 = band[at + 3];
            double sum = sums[k] + sum0;
            early = f21 + f31 + sum1;
            late = (band[at + 4] + f01) * ((to2 + to3) + (to4 + sum)) * inverse;
            double from1 = (band[at + 4] + f01) * inverse;
            double from2 = (band[at + 5] + f02) * inverse;
            double from3 = (band[at + 6] + f03) * inverse;
            double from4 = band[at + 7] * inverse;
            f01 = f12 + to1 * from2;
            f02 = f13 + to1 * from3;
            f03 = to1 * from4;
            f10 = f21 + to2 * from1;
            f12 = f23 + to2 * from3;
            f13 = to2 * from4;
            f20 = f31 + to3 * from1;
            f21 = f32 + to3 * from2;
            f23 = to3 * from4;
            f30 = to4 * from1;
            f31 = to4 * from2;
            f32 = to4 * from3;
            sum0 = sum1 + sum * from1;
            sum1 = sum2 + sum * from2;
            sum2 = sum3 + sum * from3;
            sum3 = sum * from4;

            inversePivots[k] = inverse;
            out[at] = to1 * inverse;
            out[at + 1] = to2 * inverse;
            out[at + 2] = to3 * inverse;
            out[at + 3] = to4 * inverse;
            out[at + 4] = from1;
            out[at + 5] = from2;
            out[at + 6] = from3;
            out[at + 7] = from4;
        }
    }

    @Override
    public void solve(double[] x) {
        forwards(x, 0);
        backwards(x, WIDTH);
    }

    @Override
    public void solveTransposed(double[] x) {
        forwards(x, WIDTH);
        backwards(x, 0);
    }

    private void forwards(double[] x, int half) {
        double[] band = factors;
        double late = 0;
        double next1 = 0;
        double next2 = 0;
        double next3 = 0;
        double next4 = 0;
        for (int k = 0; k < x.length; k++) {
            int at = ROW * k + half;
            double own = x[k] + next1 + late;
            late = own * band[at];
            next1 = next2;
            next2 = next3 + own * band[at + 1];
            next3 = next4 + own * band[at + 2];
            next4 = own * band[at + 3];
            x[k] = own * inversePivots[k];
        }
    }

    private void backwards(double[] x, int half) {
        double[] band = factors;
        double x1 = 0;
        double x2 = 0;
        double x3 = 0;
        double x4 = 0;
        for (int k = x.length - 1; k >= 0; k--) {
            int at = ROW * k + half;
            double own = x[k] + band[at + 3] * x4 + band[at + 2] * x3 + band[at + 1] * x2 + band[at] * x1;
            x4 = x3;
            x3 = x2;
            x2 = x1;
            x1 = own;
            x[k] = own;
        }
    }
}
