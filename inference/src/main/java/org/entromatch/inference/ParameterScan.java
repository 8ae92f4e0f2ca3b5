package org.entromatch.inference;

import java.util.ArrayList;
import java.util.List;
import org.entromatch.common.InputException;
import org.entromatch.common.Solver;
import org.entromatch.forward.Model;
import org.entromatch.forward.internal.scan.GridAxis;
import org.entromatch.forward.internal.scan.PhaseDiagram;
import org.entromatch.forward.stability.ScanPoint;
import org.entromatch.inference.internal.run.text.ForwardOutputs;
import org.entromatch.inference.internal.store.job.ScanJob;
import org.jspecify.annotations.Nullable;

/** A model's stability class, mean and sd over a grid of one or two parameters, the first changing fastest. */
public final class ParameterScan extends Result<ScanPoint> {
    private final List<String> states;

    private ParameterScan(PhaseDiagram diagram) {
        super(
                diagram.points(),
                csv -> ForwardOutputs.table(diagram, csv),
                ForwardOutputs.text(diagram),
                ForwardOutputs.warnings(diagram));
        states = diagram.names();
    }

    public static Job<ParameterScan> job(Model model, Solver solver, Options options) {
        return Job.of(
                new ScanJob(
                        model,
                        new ScanJob.Options(
                                List.copyOf(options.axes),
                                solver,
                                options.time,
                                options.checks,
                                options.runs,
                                options.seed)),
                ParameterScan::new);
    }

    /** In the order of a point's means and sds. */
    public List<String> states() {
        return states;
    }

    /** The grid, and how it is checked. */
    public static final class Options {
        private final List<GridAxis> axes = new ArrayList<>();
        private @Nullable Double time;
        private int checks = 5;
        private int runs = 1000;
        private long seed = 1;

        /** Without a grid yet. */
        public Options() {}

        /** Adds an axis: so many values of a parameter or an input, at equal distances or equal ratios. */
        public Options grid(String name, double low, double high, int count, boolean logarithmic) {
            axes.add(GridAxis.of(name, low, high, count, logarithmic));
            return this;
        }

        /** When the mean and sd are taken. Without it, after ten typical time scales. */
        public Options time(double value) {
            time = value;
            return this;
        }

        /** How many points are checked against simulation. Without it, 5. */
        public Options checks(int count) {
            if (count < 0) {
                throw new InputException("`checks()` cannot be negative.");
            }
            checks = count;
            return this;
        }

        /** The paths for each of those. Without it, 1000. */
        public Options runs(int count) {
            runs = count;
            return this;
        }

        public Options seed(long value) {
            seed = value;
            return this;
        }
    }
}
