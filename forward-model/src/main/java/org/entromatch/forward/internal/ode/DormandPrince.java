package org.entromatch.forward.internal.ode;

/** The explicit 5(4) pair of Dormand and Prince (1980), with each stage written out so that it is one fused loop. */
final class DormandPrince implements Stepper {
    private static final double[] C = {0, 1.0 / 5, 3.0 / 10, 4.0 / 5, 8.0 / 9, 1, 1};
    private static final double[][] A = {
        {},
        {1.0 / 5},
        {3.0 / 40, 9.0 / 40},
        {44.0 / 45, -56.0 / 15, 32.0 / 9},
        {19372.0 / 6561, -25360.0 / 2187, 64448.0 / 6561, -212.0 / 729},
        {9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656},
        {35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84}
    };
    private static final double[] ERROR = {
        71.0 / 57600, 0, -71.0 / 16695, 71.0 / 1920, -17253.0 / 339200, 22.0 / 525, -1.0 / 40
    };

    private final OdeSystem system;
    private final ErrorNorm norm;
    private final double[][] stages;
    /** The stages' slopes; in the reverse pass, the stages' adjoints. */
    private final double[][] k;

    private final double[] work;

    DormandPrince(OdeSystem system, ErrorNorm norm) {
        this.system = system;
        this.norm = norm;
        stages = new double[C.length][system.size()];
        k = new double[C.length][system.size()];
        work = new double[system.size()];
    }

    @Override
    public int errorOrder() {
        return 5;
    }

    @Override
    public double attempt(double time, double h, double[] y, double[] slope) {
        Combine.two(stages[1], 1, y, h * A[1][0], slope);
        evaluate(1, time, h);
        Combine.three(stages[2], 1, y, h * A[2][0], slope, h * A[2][1], k[1]);
        evaluate(2, time, h);
        Combine.four(stages[3], 1, y, h * A[3][0], slope, h * A[3][1], k[1], h * A[3][2], k[2]);
        evaluate(3, time, h);
        Combine.five(stages[4], 1, y, h * A[4][0], slope, h * A[4][1], k[1], h * A[4][2], k[2], h * A[4][3], k[3]);
        evaluate(4, time, h);
        double[] a = A[5];
        Combine.six(stages[5], 1, y, h * a[0], slope, h * a[1], k[1], h * a[2], k[2], h * a[3], k[3], h * a[4], k[4]);
        evaluate(5, time, h);
        double[] b = A[6];
        Combine.six(stages[6], 1, y, h * b[0], slope, h * b[2], k[2], h * b[3], k[3], h * b[4], k[4], h * b[5], k[5]);
        evaluate(6, time, h);
        double[] e = ERROR;
        Combine.six(work, e[0], slope, e[2], k[2], e[3], k[3], e[4], k[4], e[5], k[5], e[6], k[6]);
        norm.rescale(y, stages[6]);
        return h * norm.of(work);
    }

    private void evaluate(int stage, double time, double h) {
        system.derivative(time + C[stage] * h, stages[stage], k[stage]);
    }

    /** The fastest rate that the last step met, from its two stages at the same time. */
    double stiffness() {
        Combine.two(work, 1, stages[6], -1, stages[5]);
        double distance = norm.of(work);
        Combine.two(work, 1, k[6], -1, k[5]);
        return distance > 0 ? norm.of(work) / distance : 0;
    }

    @Override
    public void accept(double[] y, double[] slope, Tape tape) {
        System.arraycopy(stages[6], 0, y, 0, y.length);
        System.arraycopy(k[6], 0, slope, 0, y.length);
        for (int stage = 1; stage < C.length && tape.isRecording(); stage++) {
            tape.push(stages[stage]);
        }
    }

    @Override
    public void reverse(double time, double h, double[] adjoint, double[] slopeAdjoint, boolean last, Tape tape) {
        for (int stage = C.length - 1; stage >= 1; stage--) {
            tape.pop(stages[stage]);
        }
        if (!last) {
            system.pullback(time + h, stages[6], slopeAdjoint, work);
            Combine.two(adjoint, 1, adjoint, 1, work);
        }
        double[] b = A[6];
        Combine.two(work, h * b[5], adjoint, 0, adjoint);
        pullBack(5, time, h);
        Combine.two(work, h * b[4], adjoint, h * A[5][4], k[5]);
        pullBack(4, time, h);
        Combine.three(work, h * b[3], adjoint, h * A[5][3], k[5], h * A[4][3], k[4]);
        pullBack(3, time, h);
        Combine.four(work, h * b[2], adjoint, h * A[5][2], k[5], h * A[4][2], k[4], h * A[3][2], k[3]);
        pullBack(2, time, h);
        Combine.four(work, h * A[5][1], k[5], h * A[4][1], k[4], h * A[3][1], k[3], h * A[2][1], k[2]);
        pullBack(1, time, h);
        Combine.six(
                slopeAdjoint,
                h * b[0],
                adjoint,
                h * A[5][0],
                k[5],
                h * A[4][0],
                k[4],
                h * A[3][0],
                k[3],
                h * A[2][0],
                k[2],
                h * A[1][0],
                k[1]);
        Combine.six(adjoint, 1, adjoint, 1, k[5], 1, k[4], 1, k[3], 1, k[2], 1, k[1]);
    }

    private void pullBack(int stage, double time, double h) {
        system.pullback(time + C[stage] * h, stages[stage], work, k[stage]);
    }
}
