package org.entromatch.benchmarks;

import org.entromatch.common.Method;
import org.entromatch.common.Solver;
import org.entromatch.forward.internal.dynamics.Dynamics;
import org.entromatch.forward.internal.dynamics.Trajectory;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.inference.internal.likelihood.Likelihoods;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** One right-hand side of a ring's moment equations, once its covariance has filled in. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init")
public class RingBenchmark {
    private static final double TIME = 5;

    @Param({"3", "10", "30", "100"})
    public int genes;

    private Trajectory trajectory;
    private double[] slope;

    @Setup
    public void compile() {
        Network ring = Workload.ring(genes);
        trajectory = Likelihoods.compile(ring, Solver.of(Method.EM)).newTrajectory(Dynamics.PATIENT);
        trajectory.start(Workload.values(ring), new double[0], TIME, false);
        trajectory.advanceTo(TIME);
        slope = new double[trajectory.state().length];
    }

    @Benchmark
    public double[] slope() {
        trajectory.slope(slope);
        return slope;
    }
}
