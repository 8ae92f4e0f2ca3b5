package org.entromatch.inference.internal.store.job;

import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.entromatch.common.Solver;
import org.entromatch.common.Wording;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.files.OutputFolder;
import org.entromatch.common.internal.store.Unpacker;
import org.entromatch.common.internal.work.Work;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.datasets.internal.problem.ProblemDefinition;
import org.entromatch.datasets.internal.problem.TableProblem;
import org.entromatch.datasets.internal.reader.ProblemReader;
import org.entromatch.forward.Model;
import org.entromatch.forward.internal.scan.GridAxis;
import org.entromatch.forward.internal.scan.PhaseDiagram;
import org.entromatch.forward.internal.scan.Scan;
import org.entromatch.inference.internal.run.text.ForwardOutputs;
import org.jspecify.annotations.Nullable;

/** A phase diagram. */
public final class ScanJob extends ResumableJob<PhaseDiagram> {
    /** What is scanned, and how. Without a time, one is chosen to suit the model. */
    public record Options(
            List<GridAxis> axes, Solver solver, @Nullable Double time, int checks, int paths, long seed) {}

    private final ProblemDefinition problem;
    private final Options options;

    public ScanJob(Model model, Options options) {
        super(Kind.SCAN);
        problem = new TableProblem(model, TimeCourses.NONE);
        this.options = options;
    }

    static ScanJob unpack(Unpacker in) {
        return new ScanJob(
                ProblemReader.of(in.get(ProblemDefinition.Portable.class)).model(), in.get(Options.class));
    }

    @Override
    List<Object> parts() {
        return List.of(problem.portable(), options);
    }

    @Override
    Identity identity() {
        return Identity.of(problem)
                .option("grid", options.axes.stream().map(ScanJob::text).collect(Collectors.joining(" `grid()` ")))
                .with(options.solver)
                .option("time", options.time)
                .option("checks", options.checks)
                .option("runs", options.paths)
                .option("seed", options.seed);
    }

    private static String text(GridAxis axis) {
        double[] values = axis.values();
        return axis.name() + "=" + Numbers.exact(values[0]) + ":" + Numbers.exact(values[values.length - 1]) + ":"
                + values.length + (axis.logarithmic() ? ":log" : "");
    }

    @Override
    public PhaseDiagram run(Work work) {
        OptionalDouble time = options.time == null ? OptionalDouble.empty() : OptionalDouble.of(options.time);
        return new Scan(problem.model(), options.axes, options.solver, work.runner())
                .run(time, options.checks, options.paths, options.seed, work);
    }

    @Override
    public List<String> guarded() {
        return List.of();
    }

    @Override
    List<String> expected() {
        return List.of("scan.csv", "spot-checks.csv");
    }

    @Override
    public BiConsumer<PhaseDiagram, OutputFolder> writer(Path folder) {
        return ForwardOutputs::write;
    }

    @Override
    public PhaseDiagram reworded(PhaseDiagram result, Wording wording) {
        List<PhaseDiagram.SpotCheck> checks = result.checks().stream()
                .map(each -> new PhaseDiagram.SpotCheck(
                        each.point(), each.reason(), each.agreement(), wording.apply(each.outcome())))
                .toList();
        return new PhaseDiagram(result.axes(), result.names(), result.time(), result.points(), checks);
    }
}
