package org.entromatch.common;

/** Hears how far a long computation has come. It may be called from any thread, and often. */
public interface Progress {
    Progress SILENT = (stage, done, total) -> {};

    void report(String stage, long done, long total);

    /** Hears a few lines for people, such as provisional estimates. */
    default void announce(String text) {}
}
