package org.entromatch.forward.internal.network;

/** How an initial value or a measurement scatters. */
public enum Family {
    EXACT,
    NORMAL,
    LOGNORMAL,
    POISSON
}
