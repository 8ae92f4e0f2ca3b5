package org.entromatch.forward.internal.ode;

import java.util.Arrays;

/**
 * The explicit 5(4) pair of Tsitouras (2011), Computers and Mathematics with Applications 62, 770. The last row of
 * {@link #A} gives the new state, and the last two stages both lie at the step's end.
 */
public final class Tableau {
    static final int ERROR_ORDER = 5;
    static final double[] C = {0, 0.161, 0.327, 0.9, 0.9800255409045097, 1, 1};
    static final int LAST = C.length - 1;
    static final double[][] A = {
        {},
        {0.161},
        {-0.008480655492356989, 0.335480655492357},
        {2.8971530571054935, -6.359448489975075, 4.3622954328695815},
        {5.325864828439257, -11.748883564062828, 7.4955393428898365, -0.09249506636175525},
        {5.86145544294642, -12.92096931784711, 8.159367898576159, -0.071584973281401, -0.028269050394068383},
        {0.09646076681806523, 0.01, 0.4798896504144996, 1.379008574103742, -3.290069515436081, 2.324710524099774}
    };
    static final double[] ERROR = {
        -0.001780011052225777,
        -0.0008164344596567469,
        0.007880878010261995,
        -0.1447110071732629,
        0.5823571654525552,
        -0.45808210592918697,
        1.0 / 66
    };

    private Tableau() {}

    /** The weight with which a stage's slope enters each stage. */
    static double[] column(int stage) {
        return Arrays.stream(A)
                .mapToDouble(row -> stage < row.length ? row[stage] : 0)
                .toArray();
    }

    public static double[] times() {
        return C.clone();
    }

    public static double[][] stages() {
        return Arrays.stream(A).map(double[]::clone).toArray(double[][]::new);
    }

    public static double[] error() {
        return ERROR.clone();
    }
}
