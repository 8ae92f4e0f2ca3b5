package org.entromatch.export.internal.run;

import java.util.ArrayList;
import java.util.List;
import org.entromatch.common.internal.Quantiles;
import org.entromatch.common.internal.files.TextTable;
import org.entromatch.export.internal.figure.Axis;
import org.entromatch.export.internal.figure.Figure;
import org.entromatch.export.internal.figure.Panel;
import org.entromatch.export.internal.figure.Pen;
import org.entromatch.export.internal.page.Section;
import org.entromatch.inference.internal.run.CheckRecord;
import org.entromatch.inference.internal.run.Run;
import org.entromatch.inference.internal.run.text.RunText;
import org.entromatch.inference.result.Shift;

/** What the check of the approximation did to each estimate. */
final class ApproximationCheck {

    private final Run run;
    private final CheckRecord record;
    private final List<Shift> rows;

    ApproximationCheck(Run run) {
        this.run = run;
        record = run.outcome().check();
        rows = record.parameters();
    }

    void stateVerdict(Section section) {
        String reason = record.reason().isEmpty()
                ? ""
                : Character.toUpperCase(record.reason().charAt(0))
                        + record.reason().substring(1);
        if (!reason.contains("rests on")) {
            reason = (reason + " The posterior rests on the " + run.outcome().likelihood() + " likelihood.").strip();
        }
        String subject = "The approximation (" + run.settings().solver().method() + ")";
        switch (run.outcome().verdict()) {
            case ACCURATE -> section.statement(Section.Tone.GOOD, subject + " is accurate here.", reason);
            case CORRECTED ->
                section.statement(
                        Section.Tone.GOOD, subject + " needed correcting, and these results are corrected.", reason);
            case APPROXIMATE ->
                section.statement(
                        Section.Tone.GOOD,
                        "These results are approximate: their intervals are honest, and may be wider than exact ones.",
                        reason);
            case UNRELIABLE ->
                section.statement(
                        Section.Tone.BAD,
                        "These results are unreliable, and the intervals may miss the truth.",
                        reason);
            case UNCHECKED ->
                section.statement(
                        Section.Tone.NEUTRAL,
                        subject + " was not checked.",
                        (record.reason().isEmpty()
                                        ? "With many cells its bias can exceed the intervals; a fit measures that unless it is told not to. "
                                        : "")
                                + reason);
        }
    }

    /** Whether a warning only repeats the verdict. */
    boolean covers(String warning) {
        return !record.reason().isEmpty() && warning.endsWith(record.reason());
    }

    void describe(Section section) {
        if (rows.isEmpty()) {
            return;
        }

        section.text((record.paths() > 0
                        ? "The fit approximates the distribution of the data. To see what that costs, the model was simulated at the estimate and fitted again with that error taken out. "
                        : "To see what the approximation costs, the same data were scored by the " + record.simulator()
                                + " likelihood. ")
                + (record.applied()
                        ? "The estimates of this report are the corrected ones."
                        : "The estimates of this report are the uncorrected ones."));
        List<List<String>> table = new ArrayList<>();
        table.add(List.of("parameter", "uncorrected ± sd", "corrected ± sd", "shift / sd"));
        Panel panel = new Panel(
                "",
                Axis.linear("distance from the corrected estimate, in its sds"),
                Axis.named(rows.stream().map(Shift::parameter).toList()));
        for (int i = 0; i < rows.size(); i++) {
            Shift row = rows.get(i);
            table.add(List.of(
                    row.parameter(),
                    RunText.withSd(row.before(), row.sdBefore()),
                    RunText.withSd(row.after(), row.sdAfter()),
                    TextTable.fixed(row.shiftSd(), 2)));
            interval(
                    panel,
                    i - 0.16,
                    (row.before() - row.after()) / row.sdAfter(),
                    row.sdBefore() / row.sdAfter(),
                    Pen.VERMILION,
                    "uncorrected");
            interval(panel, i + 0.16, 0, 1, Pen.BLUE, "corrected");
        }
        section.figure(new Figure(
                        "approximation",
                        "Estimates before and after correction",
                        "Bars reach 1.645 sd to either side. Where the two differ little, the approximation does not matter.",
                        1,
                        70 + rows.size() * (rows.size() > 20 ? 19 : 36),
                        List.of(panel)))
                .table(table);
    }

    private static void interval(Panel panel, double place, double centre, double sd, Pen pen, String name) {
        panel.segment(
                        centre - Quantiles.Z95 * sd,
                        place,
                        centre + Quantiles.Z95 * sd,
                        place,
                        pen.sized(2).named(name))
                .point(centre, place, pen.sized(7));
    }
}
