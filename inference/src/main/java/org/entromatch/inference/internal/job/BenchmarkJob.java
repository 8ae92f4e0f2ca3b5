package org.entromatch.inference.internal.job;

import java.util.List;
import java.util.stream.Collectors;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.store.Store;
import org.entromatch.common.internal.store.Unpacker;
import org.entromatch.inference.internal.run.Settings;
import org.entromatch.inference.internal.validation.Contender;
import org.entromatch.inference.internal.validation.Study;
import org.entromatch.inference.internal.validation.StudyOutput;
import org.entromatch.inference.internal.work.Progress;

/** A study of recovery or calibration. */
public final class BenchmarkJob extends Job<StudyOutput> {
    private final Study study;
    private final Inputs inputs;

    public BenchmarkJob(Study study, String modelName) {
        super(Kind.BENCHMARK);
        this.study = study;
        inputs = new Inputs(study.model(), modelName, study.design());
    }

    static BenchmarkJob unpack(Unpacker in) {
        Inputs inputs = Inputs.unpack(in);
        var study = new Study(
                inputs.model(),
                inputs.data(),
                List.of(in.get(Contender[].class)),
                in.get(Integer.class),
                in.get(Boolean.class),
                in.get(Settings.class));
        return new BenchmarkJob(study, inputs.name());
    }

    @Override
    List<Object> parts() {
        return List.of(inputs.plain(), study.contenders(), study.replicates(), study.fromPrior(), study.settings());
    }

    @Override
    Identity identity() {
        return inputs.identity()
                .renamed("data", "times or cells")
                .with(study.settings())
                .with(
                        "--methods",
                        study.contenders().stream().map(Object::toString).collect(Collectors.joining(",")))
                .with("--replicates", study.replicates())
                .with("--calibrate", study.fromPrior());
    }

    @Override
    StudyOutput run(TaskRunner runner, Progress progress, Store store) {
        return new StudyOutput(study, study.run(runner, progress, store));
    }
}
