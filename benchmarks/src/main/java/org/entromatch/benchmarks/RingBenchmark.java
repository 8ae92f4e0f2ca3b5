package org.entromatch.benchmarks;

import org.entromatch.common.Method;
import org.entromatch.common.Solver;
import org.entromatch.forward.internal.dynamics.Dynamics;
import org.entromatch.forward.internal.dynamics.Protocol;
import org.entromatch.forward.internal.dynamics.Trajectory;
import org.entromatch.forward.internal.network.Network;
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
        trajectory = Dynamics.of(
                        ring,
                        Solver.of(Method.EM),
                        ring.estimated().stream().map(Network.Parameter::name).toList())
                .newTrajectory(Dynamics.PATIENT);
        trajectory.start(Workload.values(ring), new Protocol(new double[] {TIME}, new double[1][0]), false);
        trajectory.moveTo(0);
        slope = new double[trajectory.state().length];
    }

    @Benchmark
    public double[] slope() {
        trajectory.slope(slope);
        return slope;
    }
}
