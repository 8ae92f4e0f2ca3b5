package org.entromatch.inference.internal.store.job;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.entromatch.common.Wording;
import org.entromatch.common.internal.files.OutputFolder;
import org.entromatch.common.internal.store.Unpacker;
import org.entromatch.common.internal.work.Work;
import org.entromatch.datasets.internal.problem.ProblemDefinition;
import org.entromatch.datasets.internal.reader.ProblemReader;
import org.entromatch.inference.internal.analysis.pipeline.Analyst;
import org.entromatch.inference.internal.fit.FitBudget;
import org.entromatch.inference.internal.fit.Fitting;
import org.entromatch.inference.internal.run.Run;
import org.entromatch.inference.internal.run.Settings;
import org.entromatch.inference.internal.store.RunWriter;

/** A fit and its analysis. */
public final class FitJob extends ResumableJob<Run> {
    private static final List<String> GUARDED = Stream.concat(RunWriter.NAMES.stream(), Stream.of(OutputFolder.REPORT))
            .toList();

    private final ProblemDefinition problem;
    private final Settings settings;
    private final boolean predictive;
    private final List<Path> sources;
    private final double budget;

    /**
     * Describes a fit.
     *
     * @param predictive false leaves out of the analysis all that solves or simulates the model
     * @param sources the user's files, of which a run folder keeps copies
     * @param budget the seconds that may follow the provisional estimates. It is no part of the job's identity.
     */
    public FitJob(ProblemDefinition problem, Settings settings, boolean predictive, List<Path> sources, double budget) {
        super(Kind.FIT);
        this.problem = problem;
        this.settings = settings;
        this.predictive = predictive;
        this.sources = sources;
        this.budget = budget;
    }

    /** Refuses what it can without knowing the job. A folder with a saved state is judged later, by that state. */
    public static void requireRoom(Destination to) {
        OutputFolder.claim(
                to.folder(),
                GUARDED,
                to.resume() || to.overwrite() || Files.exists(to.folder().resolve(Kind.FIT.stateName())));
    }

    static FitJob unpack(Unpacker in) {
        return new FitJob(
                ProblemReader.of(in.get(ProblemDefinition.Portable.class)),
                in.get(Settings.class),
                in.get(Boolean.class),
                List.of(),
                Double.POSITIVE_INFINITY);
    }

    @Override
    List<Object> parts() {
        return List.of(problem.portable(), settings, predictive);
    }

    @Override
    Identity identity() {
        return Identity.of(problem).with(settings).option("noPredictive", !predictive);
    }

    @Override
    public Run run(Work work) {
        var fitting = new Fitting(problem, settings, work).within(budget);
        Fitting.Fitted fitted = fitting.run();
        return Analyst.analyse(fitted.run(), fitting.model(), fitted.exact(), fitting.runner(), predictive);
    }

    @Override
    boolean isComplete(Run result) {
        return Stream.concat(
                        Stream.of(result.outcome().check().reason()), result.analysis().findings().notes().stream())
                .noneMatch(said -> said.endsWith(FitBudget.OUT_OF_TIME));
    }

    @Override
    int size(Run result) {
        return result.draws().perChain();
    }

    @Override
    public List<String> guarded() {
        return GUARDED;
    }

    @Override
    List<String> expected() {
        return List.of(RunWriter.MANIFEST, OutputFolder.REPORT);
    }

    @Override
    public BiConsumer<Run, OutputFolder> writer(Path folder) {
        var writer = new RunWriter(folder, sources, true);
        return (run, output) -> writer.write(run);
    }

    @Override
    public Run reworded(Run result, Wording wording) {
        return result.reworded(wording);
    }
}
