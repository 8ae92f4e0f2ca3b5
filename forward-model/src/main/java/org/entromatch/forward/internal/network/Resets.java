package org.entromatch.forward.internal.network;

/** Names the rows after which a reset comes. */
public final class Resets {
    /** In place of an observable. No name in a model has a space, so it clashes with none. */
    public static final String EACH_ROW = "each row";

    private Resets() {}

    /** The input that is zero on the rows that a reset skips. A network without that input skips none. */
    public static Network.Input gate(Event reset) {
        String after = reset.column().isEmpty() ? EACH_ROW : reset.column();
        return new Network.Input("#after " + after, 1, Network.Input.Kind.GATE, false);
    }
}
