package org.entromatch.inference.internal.likelihood;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.forward.internal.compile.BoundFunction;
import org.entromatch.forward.internal.compile.CompiledFunction;
import org.entromatch.forward.internal.dynamics.Dynamics;
import org.entromatch.forward.internal.dynamics.Protocol;
import org.entromatch.forward.internal.dynamics.Trajectory;

/** A tracked cell's Gaussian from row to row, given its measurements so far. Threads share it. */
public final class FilteredCourse {
    private final Dynamics dynamics;
    private final Readout readout;

    public FilteredCourse(Dynamics dynamics) {
        this.dynamics = dynamics;
        readout = Readout.of(dynamics, true);
    }

    /**
     * Reads each row with its own function from {@link Dynamics#compile}.
     *
     * @param protocol the cell's own, with rows added
     * @param later the parameters after the last measurement
     */
    public double[][] read(
            List<CompiledFunction> functions, Experiment cell, Protocol protocol, double[] parameters, double[] later) {
        Experiment rows = cell.under(protocol);
        Track track = Track.of(rows, protocol, readout.observables());
        Trajectory trajectory = dynamics.newTrajectory(Dynamics.PATIENT);
        var filter = new AssumedDensityFilter(
                readout, trajectory, dynamics.model().network().stateSymbols());
        Map<CompiledFunction, BoundFunction> bound = new HashMap<>();
        double[][] values = new double[functions.size()][];
        int last = rows.lastMeasured();
        trajectory.start(parameters, protocol, false);
        for (int row = 0; row < values.length; row++) {
            double time = trajectory.moveTo(row);
            if (row <= last && dynamics.hasCovariance()) {
                filter.update(time, track, row, null);
            }
            if (row == last) {
                trajectory.setParameters(later);
            }
            values[row] = new double[functions.get(row).outputCount()];
            bound.computeIfAbsent(functions.get(row), trajectory::bind).apply(time, trajectory.state(), values[row]);
        }
        return values;
    }
}
