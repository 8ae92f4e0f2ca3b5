package org.entromatch.common.internal;

import java.util.List;
import java.util.function.IntFunction;

/**
 * Runs the named rounds of a long computation. Whoever provides it may save their results, or compute them elsewhere.
 */
public interface Tasks {
    /** Independent tasks, whose results are plain data of one type. */
    <T> List<T> each(String round, int count, Class<T> type, TaskRunner runner, IntFunction<T> task);
}
