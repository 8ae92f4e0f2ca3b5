package org.entromatch.datasets.internal.layout;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.entromatch.datasets.internal.layout.DoseColumns.Name;
import org.entromatch.forward.internal.observation.Censoring;

/** The columns by which a table of doses says that a value is only a limit: CENS, with LIMIT on the far side. */
final class CensoringColumns {
    private static final Set<String> FLAGGED = Set.of("1", "y", "yes", "true");

    private final Table table;
    private final DoseColumns columns;
    private final DoseTable doses;

    CensoringColumns(Table table, DoseColumns columns, DoseTable doses) {
        this.table = table;
        this.columns = columns;
        this.doses = doses;
    }

    /** How a record's value is censored, given what its own cell says of that. */
    Censoring of(int record, Censoring written) {
        double side = -doses.value(Name.CENS, record);
        if (side == 0) {
            if (!written.isLimit()) {
                refuseFlag(record);
            }
            return written;
        }
        if (Math.abs(side) != 1) {
            throw doses.error(record, Name.CENS, "which is no known code. Write 1 below a limit, -1 above one, or 0");
        }
        if (written.side() == -side) {
            throw doses.error(record, Name.CENS, "but the sign before the value says the opposite");
        }
        Censoring kind = written.isLimit()
                ? written
                : Censoring.of(side < 0 ? Censoring.Relation.BELOW : Censoring.Relation.ABOVE);
        double far = doses.written(Name.LIMIT, record);
        return Double.isNaN(far) ? kind : new Censoring(kind.relation(), far);
    }

    /** A flag does not say whether the value beside it is the limit, half of it or zero. */
    private void refuseFlag(int record) {
        columns.get(Name.BLQ)
                .filter(field -> FLAGGED.contains(columns.label(record, field).toLowerCase(Locale.ROOT)))
                .ifPresent(field -> {
                    throw table.error(
                            record,
                            field,
                            field.label()
                                    + " marks a value that would count as measured. Write the limit in its place, and 1 under CENS.");
                });
    }

    /** Refuses a censored measurement unless it has one value, which is the limit. */
    void requireOneValue(int record, List<Measurements.Column> read) {
        if (doses.value(Name.CENS, record) == 0 || !doses.isMeasurement(record)) {
            return;
        }
        long values = read.stream()
                .filter(column -> !Double.isNaN(column.values()[record]))
                .count();
        if (values != 1) {
            throw doses.error(
                    record,
                    Name.CENS,
                    values == 0
                            ? "but the row has no value. Write the limit as its value"
                            : "but the row has several values. Give each a row of its own, or write the limit as in <1.5");
        }
    }
}
