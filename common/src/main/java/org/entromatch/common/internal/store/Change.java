package org.entromatch.common.internal.store;

/**
 * One write to a journal.
 *
 * @param offset where the bytes go in the entry; or {@link #WHOLE}, which replaces it and drops all entries under it
 */
record Change(String key, int offset, byte[] bytes) {
    static final int WHOLE = -1;
}
