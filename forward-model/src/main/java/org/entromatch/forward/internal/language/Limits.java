package org.entromatch.forward.internal.language;

/** Bounds that turn a runaway model file into a prompt message. */
final class Limits {
    static final int CHARACTERS = 5_000_000;
    /** Of brackets, signs, powers and loops. */
    static final int NESTING = 100;
    /** Of an expression with its named parts put in place, counting only those not yet worked out. */
    static final int DEPTH = 300;

    static final int STATEMENTS = 200_000;
    static final int TERMS = 2_000_000;
    static final int STATES = 2000;

    private Limits() {}
}
