package org.entromatch.inference.internal.compare;

import org.entromatch.common.Method;
import org.entromatch.common.Verdict;
import org.entromatch.common.internal.Vectors;
import org.entromatch.inference.internal.fit.SamplingTarget;

/**
 * What a model's score rests on.
 *
 * @param basis the method of its likelihood
 * @param isWhole whether that likelihood is of the data's whole distribution, or known to be as good
 * @param squaredShift how far a correction that the evidence cannot have moves the mode, in posterior sd: the scale of
 *     the log-likelihood's error
 */
public record Accuracy(Verdict verdict, Method basis, boolean isWhole, double squaredShift) {
    static Accuracy of(SamplingTarget target) {
        double[] shift = target.found()
                .search()
                .heaviest()
                .gaussian()
                .whiten(target.approximation().mean());
        boolean exact = target.exact() != null;
        return new Accuracy(
                target.assessment().verdict(),
                target.basis(),
                exact
                        || (target.assessment().verdict() == Verdict.ACCURATE
                                && target.assessment().record().parameters().isEmpty()),
                exact ? 0 : Vectors.dot(shift, shift));
    }
}
