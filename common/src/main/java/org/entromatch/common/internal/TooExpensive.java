package org.entromatch.common.internal;

import org.entromatch.common.InputException;

/** A computation that is well posed, but would take far longer than is allowed for it. */
public final class TooExpensive extends InputException {
    private static final long serialVersionUID = 1L;

    public TooExpensive(String message) {
        super(message);
    }
}
