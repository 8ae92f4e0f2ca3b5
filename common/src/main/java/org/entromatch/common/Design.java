package org.entromatch.common;

import java.util.Locale;

/** How the rows of a data set relate to cells. It decides the likelihood. */
public enum Design {
    /** Other cells at each time. */
    SNAPSHOT,
    /** The same cell again and again. */
    TRACKED,
    /** A count, means and spreads for each time. */
    MOMENTS;

    /** The name that users type. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
