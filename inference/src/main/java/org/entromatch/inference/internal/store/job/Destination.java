package org.entromatch.inference.internal.store.job;

import java.nio.file.Path;

/**
 * Where a job's results go, and what is to happen to whatever is there.
 *
 * @param report whether a finished run needs its report
 */
public record Destination(Path folder, boolean resume, boolean overwrite, boolean report) {}
