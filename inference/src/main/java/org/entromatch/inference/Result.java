package org.entromatch.inference;

import java.util.List;
import java.util.function.Consumer;
import org.entromatch.common.internal.files.Csv;

/**
 * The result of a job: a table of typed rows, and what a reader of them should know.
 *
 * @param <T> a row
 */
public abstract sealed class Result<T>
        permits BatchFit,
                Benchmark,
                ExperimentPlan,
                ModelRanking,
                ParameterScan,
                Prediction,
                Profiles,
                SimulationCheck,
                Wiring {
    private final List<T> rows;
    private final Consumer<Csv> table;
    private final String text;
    private final List<String> warnings;

    Result(List<T> rows, Consumer<Csv> table, String text, List<String> warnings) {
        this.rows = List.copyOf(rows);
        this.table = table;
        this.text = text;
        this.warnings = List.copyOf(warnings);
    }

    public final List<T> rows() {
        return rows;
    }

    public final List<String> warnings() {
        return warnings;
    }

    /** Writes the rows as the command line does. */
    public final void writeCsv(Appendable out) {
        table.accept(new Csv(out));
    }

    /** A summary for people, in whole lines. */
    @Override
    public final String toString() {
        return text;
    }
}
