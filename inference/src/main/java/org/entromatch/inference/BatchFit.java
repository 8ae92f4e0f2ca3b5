package org.entromatch.inference;

import org.entromatch.inference.internal.study.batch.BatchOutput;
import org.entromatch.inference.result.GroupFit;

/** One fit for each of many groups. */
public final class BatchFit extends Result<GroupFit> {
    private BatchFit(BatchOutput batch) {
        super(batch.fits(), batch::writeEstimates, batch.text(), batch.warnings());
    }

    /** Fits every group with the same options. One that fails has its reason in its row, and stops nothing. */
    public static Job<BatchFit> job(Groups groups, FitOptions options) {
        return Job.of(groups.job(options), BatchFit::new);
    }
}
