package org.entromatch.inference.internal.likelihood;

import java.util.Arrays;
import java.util.List;
import org.entromatch.common.internal.Packed;
import org.entromatch.forward.internal.observation.Observable;
import org.entromatch.forward.internal.ode.AdjointTape;
import org.jspecify.annotations.Nullable;

/**
 * The log probability of a snapshot's row with censored values, under the Gaussian of its measurements. It is exact for
 * one such value in a row; each further one sees a Gaussian matched to those before. One thread's.
 */
public final class CensoredScore {
    private final List<Observable> observables;
    private final int k;
    private final AdjointTape tape = new AdjointTape();
    private final KalmanUpdate kalman;
    private final double[] joint;

    public CensoredScore(List<Observable> observables) {
        this.observables = observables;
        k = observables.size();
        kalman = new KalmanUpdate(k, tape);
        joint = new double[Packed.size(k)];
    }

    /** The sum over all rows like this one. Its derivatives are added to the adjoint, if there is one. */
    public double add(
            MeasuredRow row, double time, GaussianPrediction prediction, @Nullable GaussianPrediction adjoint) {
        tape.reset(adjoint != null);
        for (int i = 0; i < k; i++) {
            joint[i] = row.has(i) ? prediction.mean()[i] : 0;
            for (int j = 0; j <= i; j++) {
                joint[Packed.index(k, i, j)] =
                        row.has(i) && row.has(j) ? prediction.covariance()[i][j] : 0;
            }
        }
        double total = 0;
        for (int turn = 0; turn < 2 * k; turn++) {
            if (row.has(turn % k) && row.censoring()[turn % k].isLimit() == (turn >= k)) {
                total += condition(row, turn % k, time);
            }
        }
        if (adjoint != null) {
            Arrays.fill(joint, 0);
            while (tape.size() > 0) {
                kalman.reverse(joint, (int) tape.pop());
            }
            for (int i = 0; i < k; i++) {
                adjoint.mean()[i] += row.count() * joint[i];
                for (int j = 0; j < k; j++) {
                    adjoint.covariance()[i][j] += row.count() * (i == j ? 1 : 0.5) * joint[Packed.index(k, i, j)];
                }
            }
        }
        return row.count() * total;
    }

    private double condition(MeasuredRow row, int i, double time) {
        Observable observable = observables.get(i);
        int side = row.censoring()[i].side();
        double value = row.censoring()[i].cut(observable.family(), row.values()[i]);
        double width = row.censoring()[i].width(observable.family(), row.values()[i]);
        Readout.requireFiniteMean(observable, time, joint[i]);
        double residual = observable.scale().apply(value) - joint[i];
        double variance = Readout.variance(
                observable, time, joint[Packed.index(k, i, i)], 0, joint[i] * joint[i] * Readout.CANCELLED);
        if (variance == 0) {
            Readout.requireAgreement(
                    observable, time, KalmanUpdate.isWithin(residual, side, width) ? 0 : residual, Math.abs(value));
            return 0;
        }
        double score = kalman.condition(joint, i, residual, variance, side, width);
        tape.push(i);
        return score + (side == 0 ? observable.scale().logJacobian(value) : 0);
    }
}
