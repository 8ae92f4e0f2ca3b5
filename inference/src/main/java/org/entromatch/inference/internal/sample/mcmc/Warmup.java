package org.entromatch.inference.internal.sample.mcmc;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.entromatch.common.internal.work.Work;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.density.Matrices;
import org.entromatch.inference.internal.density.Point;

/**
 * Tunes one metric and one step size for all chains, from their pooled draws. It ends as soon as the metric has
 * settled, which on a nearly Gaussian posterior is after the first window.
 */
final class Warmup {
    private static final int APPROACH = 10;
    private static final int FIRST_WINDOW = 30;
    private static final int LONGEST_WINDOW = 480;
    private static final int LAST_WINDOW = 30;
    /** The metric has settled when a window changes no variance by more than this factor. */
    private static final double SETTLED = 1.6;

    private record Window(List<TransitionKernel.Transition> transitions, double logStepSize) {}

    private final TransitionKernel kernel;
    private final List<RunningChain> chains;
    private final Work work;
    private TransitionKernel.Tuning tuning;
    private int iterations;

    Warmup(TransitionKernel kernel, List<RunningChain> chains, Gaussian metric, Work work) {
        this.kernel = kernel;
        this.chains = chains;
        this.work = work;
        tuning = new TransitionKernel.Tuning(metric, kernel.firstStepSize(metric.dimension()));
    }

    TransitionKernel.Tuning tuning() {
        return tuning;
    }

    /** Iterations of each chain so far. */
    int iterations() {
        return iterations;
    }

    void untilSettled(double acceptance) {
        adaptStepSize(APPROACH, acceptance);
        for (int length = FIRST_WINDOW; length <= LONGEST_WINDOW; length *= 2) {
            boolean settled = adaptMetric(adaptStepSize(length, acceptance));
            if (settled) {
                break;
            }
        }
        adaptStepSize(Math.max(LAST_WINDOW, iterations / 5), acceptance);
    }

    void exactly(int total, double acceptance) {
        adaptStepSize(Math.min(total, APPROACH), acceptance);
        int end = total - Math.max(LAST_WINDOW, total / 6);
        for (int length = FIRST_WINDOW; iterations + length <= end; length *= 2) {
            boolean last = iterations + 3L * length > end;
            adaptMetric(adaptStepSize(last ? end - iterations : length, acceptance));
        }
        adaptStepSize(total - iterations, acceptance);
    }

    /** Counts draws that were given up as warm-up, and tunes again for a higher acceptance. */
    void resume(int discarded, List<TransitionKernel.Transition> evidence, double acceptance) {
        iterations += discarded;
        adaptMetric(evidence);
        tuning = new TransitionKernel.Tuning(tuning.metric(), tuning.stepSize() / 2);
        adaptStepSize(3 * LAST_WINDOW, acceptance);
    }

    private List<TransitionKernel.Transition> adaptStepSize(int length, double acceptance) {
        if (length == 0) {
            return List.of();
        }
        long count = chains.size();
        Runnable tick = work.stage("warming up", count * iterations, count * (iterations + length));
        List<Window> windows = RunningChain.each(chains, work, i -> walk(chains.get(i), length, acceptance, tick));
        double logStepSize =
                windows.stream().mapToDouble(Window::logStepSize).average().orElseThrow();
        tuning = new TransitionKernel.Tuning(tuning.metric(), Math.exp(logStepSize));
        iterations += length;
        return windows.stream().flatMap(window -> window.transitions().stream()).toList();
    }

    /** Stochastic approximation of the log step size, averaged over the window's second half. */
    private Window walk(RunningChain chain, int length, double acceptance, Runnable tick) {
        List<TransitionKernel.Transition> transitions = new ArrayList<>();
        double logStepSize = Math.log(tuning.stepSize());
        double total = 0;
        for (int i = 0; i < length; i++) {
            TransitionKernel.Transition transition =
                    chain.step(new TransitionKernel.Tuning(tuning.metric(), Math.exp(logStepSize)));
            transitions.add(transition);
            logStepSize += (transition.statistics().acceptStat() - acceptance) * 2 / Math.pow(i + 4, 0.6);
            total += i >= length / 2 ? logStepSize : 0;
            tick.run();
        }
        return new Window(transitions, total / (length - length / 2));
    }

    /** Returns whether the metric has settled. */
    private boolean adaptMetric(List<TransitionKernel.Transition> transitions) {
        Gaussian metric = tuning.metric();
        DMatrixRMaj estimate = shrunkCovariance(transitions, point -> metric.whiten(point.position()));
        if (kernel.usesGradients()) {
            estimate = balance(estimate, shrunkCovariance(transitions, p -> metric.whitenGradient(p.gradient())));
        }
        tuning = new TransitionKernel.Tuning(metric.reshaped(estimate), tuning.stepSize());
        double[] changes = Matrices.eigenvalues(estimate);
        double allowed = SETTLED + 2 * Math.sqrt((double) changes.length / transitions.size());
        return changes[0] > 1 / allowed && changes[changes.length - 1] < allowed;
    }

    /**
     * The covariance {@code M} with {@code M G M = C}, for the covariances {@code C} of draws and {@code G} of
     * gradients, as in nuts-rs. Their sampling errors cancel, so on a Gaussian a few draws give it exactly.
     */
    private static DMatrixRMaj balance(DMatrixRMaj draws, DMatrixRMaj gradients) {
        DMatrixRMaj root = Matrices.mapEigenvalues(draws, value -> Math.sqrt(Math.max(value, 0)));
        return Matrices.sandwich(
                root,
                Matrices.mapEigenvalues(
                        Matrices.sandwich(root, gradients), value -> 1 / Math.sqrt(Math.max(value, 1e-8))));
    }

    /** In whitened coordinates, where the present metric is the identity and counts as a few draws. */
    private DMatrixRMaj shrunkCovariance(
            List<TransitionKernel.Transition> transitions, Function<Point, double[]> quantity) {
        DMatrixRMaj scatter = Matrices.scatter(transitions.stream()
                .map(TransitionKernel.Transition::point)
                .map(quantity)
                .toList());
        double weight = kernel.usesGradients() ? 3 : 5 + scatter.numRows;
        CommonOps_DDRM.addEquals(scatter, weight, CommonOps_DDRM.identity(scatter.numRows));
        CommonOps_DDRM.divide(scatter, transitions.size() + weight);
        return scatter;
    }
}
