package org.entromatch.cluster.internal;

import org.entromatch.common.internal.cluster.Cluster;

/** What spark-submit starts: the usual command line, with Spark as its cluster. */
public final class SparkMain {
    private SparkMain() {}

    public static void main(String[] args) {
        Cluster.ATTACHED.set(new SparkCluster());
        Isolation.call(() -> Isolation.load("org.entromatch.cli.Main")
                .getMethod("main", String[].class)
                .invoke(null, (Object) args));
    }
}
