package org.entromatch.datasets.internal.layout;

import java.util.List;
import org.entromatch.common.InputException;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.forward.internal.network.Network;

/**
 * Asks what a plain {@code reset} means where an observable is missing in most rows. Each value may count what happened
 * since the last row, or since the last value.
 */
final class UnclearResets {
    private UnclearResets() {}

    static void refuse(List<Experiment> experiments, Schema schema, String source) {
        int[] doses = schema.indexes(Network.Input.Kind.DOSE);
        schema.unclearResets().forEach((observable, state) -> {
            int index = schema.observables().indexOf(observable);
            int rows = 0;
            int values = 0;
            for (Experiment each : experiments) {
                boolean[] resets = each.atSomeRow(row -> each.countsAsRow(row, doses));
                boolean[] measured = each.atSomeRow(row -> !Double.isNaN(each.values()[index][row]));
                // The rows after the last value bear on none.
                int since = 0;
                for (int row = 0; row < resets.length; row++) {
                    if (resets[row] && (row == 0 || each.times()[row] > each.times()[row - 1])) {
                        since++;
                        if (measured[row]) {
                            rows += since;
                            values++;
                            since = 0;
                        }
                    }
                }
            }
            if (2 * values < rows) {
                throw new InputException(source + ": " + observable + " is missing in " + (rows - values) + " of "
                        + rows
                        + " rows, so 'reset " + state + "' in the model could mean two things. Write 'reset " + state
                        + " after " + observable
                        + "' if each value adds up over the rows since the last value, or 'reset "
                        + state + " after each row' if it covers only the time since the last row.");
            }
        });
    }
}
