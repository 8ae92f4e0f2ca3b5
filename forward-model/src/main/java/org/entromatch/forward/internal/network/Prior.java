package org.entromatch.forward.internal.network;

import java.util.List;

/** A prior as written: its arguments in the language's order, and its truncation (infinite where there is none). */
public record Prior(Kind kind, List<Double> arguments, double lower, double upper) {
    /** The prior's family. In lower case these are the language's names. */
    public enum Kind {
        NORMAL,
        LOGNORMAL,
        UNIFORM,
        LOGUNIFORM,
        HALFNORMAL,
        EXPONENTIAL,
        GAMMA,
        BETA,
        STUDENT_T,
        LAPLACE,
        LOGLAPLACE,
        RAYLEIGH
    }
}
