package org.entromatch.inference.internal.study.batch;

import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.entromatch.common.InputException;
import org.entromatch.common.NumericalException;
import org.entromatch.common.Progress;
import org.entromatch.common.Verdict;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.work.Work;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.datasets.internal.groups.Group;
import org.entromatch.datasets.internal.groups.GroupedData;
import org.entromatch.datasets.internal.problem.TableProblem;
import org.entromatch.forward.Model;
import org.entromatch.inference.internal.analysis.pipeline.Analyst;
import org.entromatch.inference.internal.fit.Fitting;
import org.entromatch.inference.internal.likelihood.compiled.CompiledModel;
import org.entromatch.inference.internal.run.Run;
import org.entromatch.inference.internal.run.Settings;
import org.entromatch.inference.internal.run.findings.Findings;
import org.entromatch.inference.internal.run.findings.Movement;
import org.entromatch.inference.internal.run.findings.PredictiveCheck;
import org.entromatch.inference.result.GroupFit;

/** Fits groups with one model, which is compiled once for each kind of data. Threads share it. */
public final class GroupFitter {
    private final Model model;
    private final GroupedData groups;
    private final Settings settings;
    private final boolean predictive;
    private final double budget;
    private final Map<List<Object>, CompiledModel> compiled = new ConcurrentHashMap<>();

    /** The budget is each group's. */
    public GroupFitter(Model model, GroupedData groups, Settings settings, boolean predictive, double budget) {
        this.model = model;
        this.groups = groups;
        this.settings = settings;
        this.predictive = predictive;
        this.budget = budget;
    }

    /** Every group has the same seed, so each gets just what a fit of it alone would. */
    public GroupFit fit(Group group, TaskRunner runner) {
        try {
            var problem = new TableProblem(model, groups.read(group, model.network()));
            TimeCourses data = problem.data();
            var fitting = new Fitting(
                    problem,
                    settings,
                    new Work(0, runner, Progress.SILENT),
                    () -> compiled.computeIfAbsent(
                            List.of(data.design(), data.isCensored(), data.labels(), data.inputs()),
                            kind -> new CompiledModel(problem.network(), data, settings.solver())));
            Fitting.Fitted fitted = fitting.within(budget).run();
            OptionalDouble ofCounts = predictive ? CountCheck.pValue(fitted, fitting.model()) : OptionalDouble.empty();
            Run run = Analyst.analyse(
                    fitted.run(), fitting.model(), fitted.exact(), fitting.runner(), predictive && ofCounts.isEmpty());
            Findings findings = run.analysis().findings();
            return new GroupFit(
                    group.label(),
                    Stream.concat(run.estimates().stream(), findings.derived().stream())
                            .toList(),
                    run.outcome().verdict(),
                    run.outcome().likelihood(),
                    run.outcome().converged(),
                    ofCounts.orElseGet(() -> findings.checks().stream()
                            .mapToDouble(PredictiveCheck::pValue)
                            .min()
                            .orElse(Double.NaN)),
                    findings.movements().stream()
                            .filter(each -> !each.isNarrowed())
                            .map(Movement::parameter)
                            .toList(),
                    Stream.concat(group.warnings().stream(), run.outcome().warnings().stream())
                            .toList(),
                    "");
        } catch (InputException | NumericalException failure) {
            return new GroupFit(
                    group.label(),
                    List.of(),
                    Verdict.UNRELIABLE,
                    settings.solver().method(),
                    false,
                    Double.NaN,
                    List.of(),
                    List.of(),
                    String.valueOf(failure.getMessage()));
        }
    }
}
