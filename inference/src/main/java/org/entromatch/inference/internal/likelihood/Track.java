package org.entromatch.inference.internal.likelihood;

import java.util.List;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.forward.internal.dynamics.Protocol;
import org.entromatch.forward.internal.observation.Censoring;
import org.entromatch.forward.internal.observation.Observable;

/**
 * One tracked cell's rows, as a Gaussian method takes them.
 *
 * @param values by row, then observable, on their Gaussian scales; NaN where missing
 * @param sides likewise each value's {@link Censoring#side}; empty if none is censored
 * @param widths likewise each censored value's {@link Censoring#width}
 */
public record Track(Protocol protocol, double[][] values, int[][] sides, double[][] widths, double logJacobian) {
    public static Track of(Experiment experiment, List<Observable> observables) {
        return of(experiment, experiment.protocol(), observables);
    }

    /** Under a protocol with the same rows, some of which may be glances. */
    static Track of(Experiment experiment, Protocol protocol, List<Observable> observables) {
        double[][] values = new double[experiment.times().length][observables.size()];
        int[][] sides = new int[experiment.isCensored() ? values.length : 0][observables.size()];
        double[][] widths = new double[sides.length][observables.size()];
        double logJacobian = 0;
        for (int row = 0; row < values.length; row++) {
            for (int i = 0; i < observables.size(); i++) {
                Censoring censoring = experiment.censoring(i, row);
                double value =
                        censoring.cut(observables.get(i).family(), experiment.values()[i][row]);
                values[row][i] = observables.get(i).scale().apply(value);
                if (censoring.isLimit()) {
                    sides[row][i] = censoring.side();
                    widths[row][i] = censoring.width(
                            observables.get(i).family(), experiment.values()[i][row]);
                } else if (!Double.isNaN(value)) {
                    logJacobian += observables.get(i).scale().logJacobian(value);
                }
            }
        }
        return new Track(protocol, values, sides, widths, logJacobian);
    }

    boolean isCensored() {
        return sides.length > 0;
    }

    double width(int row, int observable) {
        return isCensored() ? widths[row][observable] : 0;
    }

    int side(int row, int observable) {
        return isCensored() ? sides[row][observable] : 0;
    }
}
