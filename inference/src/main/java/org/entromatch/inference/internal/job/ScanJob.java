package org.entromatch.inference.internal.job;

import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import org.entromatch.common.Solver;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.store.Store;
import org.entromatch.common.internal.store.Unpacker;
import org.entromatch.forward.internal.scan.GridAxis;
import org.entromatch.forward.internal.scan.PhaseDiagram;
import org.entromatch.forward.internal.scan.Scan;
import org.entromatch.inference.internal.work.Progress;
import org.jspecify.annotations.Nullable;

/** A phase diagram. */
public final class ScanJob extends Job<PhaseDiagram> {
    /** The flags of {@code scan}. Without a time, one is chosen to suit the model. */
    public record Options(
            List<GridAxis> axes, Solver solver, @Nullable Double time, int checks, int paths, long seed) {}

    private final Inputs inputs;
    private final Options options;

    public ScanJob(Inputs inputs, Options options) {
        super(Kind.SCAN);
        this.inputs = inputs;
        this.options = options;
    }

    static ScanJob unpack(Unpacker in) {
        return new ScanJob(Inputs.unpack(in), in.get(Options.class));
    }

    @Override
    List<Object> parts() {
        return List.of(inputs.plain(), options);
    }

    @Override
    Identity identity() {
        return inputs.identity()
                .with("--grid", options.axes.stream().map(ScanJob::text).collect(Collectors.joining(" --grid ")))
                .with(options.solver)
                .with("--time", options.time)
                .with("--checks", options.checks)
                .with("--runs", options.paths)
                .with("--seed", options.seed);
    }

    private static String text(GridAxis axis) {
        double[] values = axis.values();
        return axis.name() + "=" + Numbers.exact(values[0]) + ":" + Numbers.exact(values[values.length - 1]) + ":"
                + values.length + (axis.logarithmic() ? ":log" : "");
    }

    @Override
    PhaseDiagram run(TaskRunner runner, Progress progress, Store store) {
        OptionalDouble time = options.time == null ? OptionalDouble.empty() : OptionalDouble.of(options.time);
        return new Scan(inputs.model(), options.axes, options.solver, runner)
                .run(time, options.checks, options.paths, options.seed, store);
    }
}
