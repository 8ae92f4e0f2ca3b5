package org.entromatch.inference.internal.compare;

import org.entromatch.common.Verdict;
import org.entromatch.common.internal.Vectors;
import org.entromatch.inference.internal.fit.SamplingTarget;
import org.entromatch.inference.internal.fit.SearchResult;

/**
 * What a check against simulation found of a model's approximation.
 *
 * @param squaredShift how far the correction moves the mode, in posterior sd: the scale of the log-likelihood's error
 */
public record Accuracy(Verdict verdict, double squaredShift) {
    static final Accuracy UNCHECKED = new Accuracy(Verdict.UNCHECKED, 0);

    static Accuracy of(SearchResult before, SamplingTarget after) {
        double[] shift = before.search()
                .heaviest()
                .gaussian()
                .whiten(after.approximation().mean());
        return new Accuracy(after.assessment().verdict(), Vectors.dot(shift, shift));
    }
}
