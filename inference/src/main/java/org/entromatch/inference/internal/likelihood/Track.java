package org.entromatch.inference.internal.likelihood;

import java.util.List;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.forward.internal.dynamics.Protocol;
import org.entromatch.forward.internal.observation.Observable;

/**
 * One tracked cell's rows.
 *
 * @param values by row, then observable, on their Gaussian scales; NaN where missing
 */
public record Track(Protocol protocol, double[][] values, double logJacobian) {
    public static Track of(Experiment experiment, List<Observable> observables) {
        double[][] values = new double[experiment.times().length][observables.size()];
        double logJacobian = 0;
        for (int row = 0; row < values.length; row++) {
            for (int i = 0; i < observables.size(); i++) {
                double value = experiment.values()[i][row];
                values[row][i] = observables.get(i).scale().apply(value);
                logJacobian +=
                        Double.isNaN(value) ? 0 : observables.get(i).scale().logJacobian(value);
            }
        }
        return new Track(experiment.protocol(), values, logJacobian);
    }
}
