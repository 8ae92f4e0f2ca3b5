package org.entromatch.common.internal.cluster;

/** The cluster could not do its work. Nothing is wrong with the work itself, which can be resumed. */
public final class ClusterFailure extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public ClusterFailure(String message, Throwable cause) {
        super(message, cause);
    }
}
