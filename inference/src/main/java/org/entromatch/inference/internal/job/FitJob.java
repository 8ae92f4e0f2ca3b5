package org.entromatch.inference.internal.job;

import java.util.List;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.store.Store;
import org.entromatch.common.internal.store.Unpacker;
import org.entromatch.inference.internal.analysis.pipeline.Analyst;
import org.entromatch.inference.internal.fit.Fitting;
import org.entromatch.inference.internal.run.Run;
import org.entromatch.inference.internal.run.Settings;
import org.entromatch.inference.internal.work.Progress;

/** A fit and its analysis. */
public final class FitJob extends Job<Run> {
    private final Inputs inputs;
    private final Settings settings;
    private final boolean predictive;

    /** Without {@code predictive}, the analysis leaves out all that solves or simulates the model. */
    public FitJob(Inputs inputs, Settings settings, boolean predictive) {
        super(Kind.FIT);
        this.inputs = inputs;
        this.settings = settings;
        this.predictive = predictive;
    }

    static FitJob unpack(Unpacker in) {
        return new FitJob(Inputs.unpack(in), in.get(Settings.class), in.get(Boolean.class));
    }

    @Override
    List<Object> parts() {
        return List.of(inputs.plain(), settings, predictive);
    }

    @Override
    Identity identity() {
        return inputs.identity().with(settings).with("--no-predictive", !predictive);
    }

    @Override
    Run run(TaskRunner runner, Progress progress, Store store) {
        var fitting = new Fitting(inputs.model(), inputs.data(), settings, runner, progress, store);
        return Analyst.analyse(fitting.run(), fitting.posterior().likelihood(), runner, predictive);
    }

    @Override
    int size(Run result) {
        return result.draws().perChain();
    }
}
