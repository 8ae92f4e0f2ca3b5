package org.entromatch.inference.result;

import org.entromatch.common.Verdict;

/**
 * How well one model explains the data, beside the others. A number that does not exist is NaN.
 *
 * @param probability if all the models were equally probable before
 * @param elpdLoo the expected log predictive density by leave-one-out cross-validation; higher is better
 * @param elpdDiff that less the highest
 * @param pLoo the effective number of parameters
 * @param paretoKBad how many cells or rows have a Pareto k above what the number of draws allows, which is at most 0.7
 * @param verdict on the model's approximation
 */
public record ModelRank(
        String model,
        double logEvidence,
        double logEvidenceSe,
        double probability,
        double elpdLoo,
        double elpdLooSe,
        double elpdDiff,
        double elpdDiffSe,
        double pLoo,
        double paretoKMax,
        double paretoKBad,
        int parameters,
        double bestLoglik,
        double aic,
        double bic,
        Verdict verdict) {}
