package org.entromatch.inference.internal.fit;

/** The exact stage has ended without a posterior that can be relied on. The message says why, and what to try. */
final class Unestablished extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Unestablished(String reason) {
        super(reason, null, false, false);
    }
}
