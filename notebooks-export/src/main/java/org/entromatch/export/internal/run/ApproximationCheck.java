package org.entromatch.export.internal.run;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.entromatch.export.internal.figure.Axis;
import org.entromatch.export.internal.figure.Figure;
import org.entromatch.export.internal.figure.Panel;
import org.entromatch.export.internal.figure.Pen;
import org.entromatch.export.internal.page.Section;
import org.entromatch.inference.internal.run.Run;
import org.entromatch.inference.internal.run.RunText;
import org.entromatch.inference.internal.run.TextTable;

/** What the check against simulation did to each estimate. */
final class ApproximationCheck {
    private static final double Z_95 = 1.645;

    private final Run run;
    private final Map<?, ?> record;
    private final List<Map<?, ?>> rows = new ArrayList<>();

    ApproximationCheck(Run run) {
        this.run = run;
        record = run.outcome().details().get("correction") instanceof Map<?, ?> found ? found : Map.of();
        if (record.get("parameters") instanceof List<?> parameters) {
            for (Object each : parameters) {
                if (each instanceof Map<?, ?> row) {
                    rows.add(row);
                }
            }
        }
    }

    void stateVerdict(Section section) {
        String reason = record.get("reason") instanceof String text && !text.isEmpty()
                ? Character.toUpperCase(text.charAt(0)) + text.substring(1)
                : "";
        String subject = "The approximation (" + run.settings().solver().method() + ")";
        switch (run.outcome().verdict()) {
            case ACCURATE -> section.statement(Section.Tone.GOOD, subject + " is accurate here.", reason);
            case CORRECTED ->
                section.statement(
                        Section.Tone.GOOD, subject + " needed correcting, and these results are corrected.", reason);
            case UNRELIABLE ->
                section.statement(
                        Section.Tone.BAD,
                        subject + " is unreliable here, and the intervals may miss the truth.",
                        reason);
            case UNCHECKED ->
                section.statement(
                        Section.Tone.NEUTRAL,
                        subject + " was not checked.",
                        reason.isEmpty()
                                ? "With many cells its bias can exceed the intervals; --correct auto measures that."
                                : reason);
        }
    }

    /** Whether a warning only repeats the verdict. */
    boolean covers(String warning) {
        return record.get("reason") instanceof String reason && !reason.isEmpty() && warning.endsWith(reason);
    }

    void describe(Section section) {
        if (rows.isEmpty()) {
            return;
        }
        boolean applied = Boolean.TRUE.equals(record.get("applied"));
        section.text(
                "The fit replaces the cells' distribution with a Gaussian. To see what that costs, the model was simulated at the estimate and fitted again with the Gaussian's error taken out. "
                        + (applied
                                ? "The estimates of this report are the corrected ones."
                                : "The estimates of this report are the uncorrected ones."));
        List<List<String>> table = new ArrayList<>();
        table.add(List.of("parameter", "uncorrected mode ± sd", "corrected mode ± sd", "shift / sd"));
        Panel panel = new Panel(
                "",
                Axis.linear("distance from the corrected mode, in its sds"),
                Axis.named(rows.stream().map(ApproximationCheck::name).toList()));
        for (int i = 0; i < rows.size(); i++) {
            Map<?, ?> row = rows.get(i);
            table.add(List.of(
                    name(row),
                    withSd(row, "before"),
                    withSd(row, "after"),
                    TextTable.fixed(number(row, "shift_sd"), 2)));
            double width = number(row, "sd_before") / number(row, "sd_after");
            interval(
                    panel,
                    i - 0.16,
                    (number(row, "before") - number(row, "after")) / number(row, "sd_after"),
                    width,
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
                        centre - Z_95 * sd,
                        place,
                        centre + Z_95 * sd,
                        place,
                        pen.sized(2).named(name))
                .point(centre, place, pen.sized(7));
    }

    private static String name(Map<?, ?> row) {
        return String.valueOf(row.get("parameter"));
    }

    private static String withSd(Map<?, ?> row, String key) {
        double sd = number(row, "sd_" + key);
        return RunText.resolved(number(row, key), sd) + " ± " + RunText.digits(sd, 2);
    }

    private static double number(Map<?, ?> row, String key) {
        return row.get(key) instanceof Number value ? value.doubleValue() : Double.NaN;
    }
}
