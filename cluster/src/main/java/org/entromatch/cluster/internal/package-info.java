/** Runs the command line under Spark. It may use the modules below. */
package org.entromatch.cluster.internal;
