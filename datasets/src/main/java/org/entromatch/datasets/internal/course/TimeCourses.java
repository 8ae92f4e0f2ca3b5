package org.entromatch.datasets.internal.course;

import java.util.List;
import org.entromatch.datasets.Design;

/**
 * Data as understood, in the model's terms.
 *
 * @param observables the model's observables, all of them and in its order; likewise {@code inputs}
 * @param series one for each tracked cell, or one for each condition of snapshots and moments
 */
public record TimeCourses(Design design, List<String> observables, List<String> inputs, List<Series> series) {}
