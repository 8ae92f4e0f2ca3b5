package org.entromatch.inference.internal.store.job;

import java.nio.file.Path;
import java.util.List;
import java.util.function.BiConsumer;
import org.entromatch.common.InputException;
import org.entromatch.common.Wording;
import org.entromatch.common.internal.files.OutputFolder;
import org.entromatch.common.internal.store.Unpacker;
import org.entromatch.common.internal.work.Work;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.datasets.internal.groups.Group;
import org.entromatch.datasets.internal.groups.GroupedData;
import org.entromatch.datasets.internal.problem.ProblemDefinition;
import org.entromatch.datasets.internal.problem.TableProblem;
import org.entromatch.datasets.internal.reader.ProblemReader;
import org.entromatch.forward.Model;
import org.entromatch.inference.internal.run.Settings;
import org.entromatch.inference.internal.study.batch.BatchOutput;
import org.entromatch.inference.internal.study.batch.GroupFitter;
import org.entromatch.inference.result.GroupFit;

/** One fit for each group. */
public final class BatchJob extends ResumableJob<BatchOutput> {
    private final Model model;
    private final GroupedData data;
    private final List<Group> groups;
    private final Settings settings;
    private final boolean predictive;
    private final double budget;

    /** The budget is the seconds that each group may take after its search. */
    public BatchJob(Model model, GroupedData data, Settings settings, boolean predictive, double budget) {
        super(Kind.BATCH);
        this.model = model;
        this.data = data;
        groups = data.groups();
        this.settings = settings;
        this.predictive = predictive;
        this.budget = budget;
    }

    static BatchJob unpack(Unpacker in) {
        return new BatchJob(
                ProblemReader.of(in.get(ProblemDefinition.Portable.class)).model(),
                in.get(GroupedData.class),
                in.get(Settings.class),
                in.get(Boolean.class),
                in.get(Double.class));
    }

    @Override
    List<Object> parts() {
        return List.of(new TableProblem(model, TimeCourses.NONE).portable(), data, settings, predictive, budget);
    }

    @Override
    Identity identity() {
        Identity identity = Identity.of(new TableProblem(model, TimeCourses.NONE));
        if (!data.cellInputs().isEmpty() || !data.tables().isEmpty()) {
            identity.withChecksum("inputs", data.cellInputs(), data.tables());
        }
        return identity.withChecksum(
                        "data",
                        groups.stream().map(Group::label).toList(),
                        groups.stream().map(Group::table).toList(),
                        groups.stream().map(Group::design).toList())
                .with(settings)
                .option("noPredictive", !predictive)
                .option("budget", Double.isFinite(budget) ? budget : null);
    }

    @Override
    public BatchOutput run(Work work) {
        var fitter = new GroupFitter(model, data, settings, predictive, budget);
        Runnable done = work.stage("groups", 0, groups.size());
        List<GroupFit> fits = work.in("groups")
                .each(
                        groups.size(),
                        GroupFit.class,
                        (index, own) -> fitter.fit(groups.get(index), work.runner()),
                        index -> done.run());
        if (fits.stream().allMatch(GroupFit::failed)) {
            throw new InputException("no group could be fitted. The first, '"
                    + fits.get(0).group().replaceAll("\\p{Cc}", " ") + "', failed so: "
                    + fits.get(0).error());
        }
        return new BatchOutput(fits, settings);
    }

    @Override
    public List<String> guarded() {
        return expected();
    }

    @Override
    List<String> expected() {
        return List.of(BatchOutput.ESTIMATES, BatchOutput.GROUPS, OutputFolder.REPORT);
    }

    @Override
    public BiConsumer<BatchOutput, OutputFolder> writer(Path folder) {
        return BatchOutput::write;
    }

    @Override
    public BatchOutput reworded(BatchOutput result, Wording wording) {
        return result.reworded(wording);
    }
}
