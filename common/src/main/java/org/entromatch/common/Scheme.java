package org.entromatch.common;

import java.util.Locale;

/** The ways to step a diffusion. */
public enum Scheme {
    /** Weak order two. */
    SPLITTING,
    /** Euler-Maruyama, of weak order one. */
    EULER;

    /** The name that users type. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
