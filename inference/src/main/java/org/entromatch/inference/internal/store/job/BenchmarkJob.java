package org.entromatch.inference.internal.store.job;

import java.nio.file.Path;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.entromatch.common.Contender;
import org.entromatch.common.Wording;
import org.entromatch.common.internal.files.OutputFolder;
import org.entromatch.common.internal.store.Unpacker;
import org.entromatch.common.internal.work.Work;
import org.entromatch.datasets.internal.problem.ProblemDefinition;
import org.entromatch.datasets.internal.reader.ProblemReader;
import org.entromatch.inference.internal.run.Settings;
import org.entromatch.inference.internal.study.benchmark.Study;
import org.entromatch.inference.internal.study.benchmark.StudyOutput;

/** A study of recovery or calibration. */
public final class BenchmarkJob extends ResumableJob<StudyOutput> {
    private final Study study;

    public BenchmarkJob(Study study) {
        super(Kind.BENCHMARK);
        this.study = study;
    }

    static BenchmarkJob unpack(Unpacker in) {
        return new BenchmarkJob(new Study(
                ProblemReader.of(in.get(ProblemDefinition.Portable.class)),
                List.of(in.get(Contender[].class)),
                in.get(Integer.class),
                in.get(Boolean.class),
                in.get(Settings.class)));
    }

    @Override
    List<Object> parts() {
        return List.of(
                study.problem().portable(),
                study.contenders(),
                study.replicates(),
                study.fromPrior(),
                study.settings());
    }

    @Override
    Identity identity() {
        return Identity.of(study.problem())
                .renamed("data", "times or cells")
                .with(study.settings())
                .option(
                        "methods",
                        study.contenders().stream().map(Object::toString).collect(Collectors.joining(",")))
                .option("replicates", study.replicates())
                .option("calibrate", study.fromPrior());
    }

    @Override
    public StudyOutput run(Work work) {
        return new StudyOutput(study, study.run(work));
    }

    @Override
    public List<String> guarded() {
        return Stream.concat(StudyOutput.FILES.stream(), Stream.of(OutputFolder.REPORT))
                .toList();
    }

    @Override
    List<String> expected() {
        return List.of("recovery.csv", "replicates.csv", OutputFolder.REPORT);
    }

    @Override
    public BiConsumer<StudyOutput, OutputFolder> writer(Path folder) {
        return StudyOutput::write;
    }

    @Override
    public StudyOutput reworded(StudyOutput result, Wording wording) {
        return result.reworded(wording);
    }
}
