package org.entromatch.datasets.internal.course;

import java.util.List;
import org.entromatch.common.Design;
import org.entromatch.datasets.internal.petab.PetabProblem;
import org.jspecify.annotations.Nullable;

/**
 * Data as understood, in the model's terms.
 *
 * @param observables the model's observables, all of them and in its order; likewise {@code inputs}
 * @param series one for each tracked cell, or one for each condition of snapshots and moments
 * @param problem a PEtab problem, which holds its measurements itself; there are then no series
 */
public record TimeCourses(
        Design design,
        List<String> observables,
        List<String> inputs,
        List<Series> series,
        @Nullable PetabProblem problem) {
    public TimeCourses(Design design, List<String> observables, List<String> inputs, List<Series> series) {
        this(design, observables, inputs, series, null);
    }

    public static TimeCourses of(PetabProblem problem) {
        return new TimeCourses(Design.SNAPSHOT, List.of(), List.of(), List.of(), problem);
    }
}
