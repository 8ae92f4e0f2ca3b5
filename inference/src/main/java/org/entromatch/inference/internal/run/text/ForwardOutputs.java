package org.entromatch.inference.internal.run.text;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.entromatch.common.Method;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.files.Csv;
import org.entromatch.common.internal.files.OutputFolder;
import org.entromatch.forward.internal.check.ClosureCheck;
import org.entromatch.forward.internal.check.MomentAgreement;
import org.entromatch.forward.internal.scan.GridAxis;
import org.entromatch.forward.internal.scan.PhaseDiagram;
import org.entromatch.forward.stability.Regime;
import org.entromatch.forward.stability.ScanPoint;
import org.entromatch.inference.result.Agreement;

/** The check of the approximations and the phase diagram, as tables and as text. */
public final class ForwardOutputs {
    private ForwardOutputs() {}

    /** The check as a table for the terminal, and its conclusion. */
    public static String text(ClosureCheck check) {
        var text = new StringBuilder(String.format(
                Locale.ROOT, "%-14s %16s %9s %12s\n", "method", "mean error / sd", "sd ratio", "KS distance"));
        for (Method method : check.methods()) {
            MomentAgreement found = check.agreement(method);
            text.append(String.format(
                    Locale.ROOT,
                    "%-14s %16.3f %9.3f %12.3f\n",
                    method,
                    found.meanError(),
                    found.sdRatio(),
                    found.ks()));
        }
        return text + "\n" + check.conclusion() + "\n";
    }

    /** A line on the classes, and one on each check. */
    public static String text(PhaseDiagram diagram) {
        Map<Regime, Long> counts = diagram.points().stream()
                .collect(Collectors.groupingBy(ScanPoint::regime, TreeMap::new, Collectors.counting()));
        var text = new StringBuilder("Points: "
                + counts.entrySet().stream()
                        .map(entry -> entry.getValue() + " " + entry.getKey())
                        .collect(Collectors.joining(", "))
                + ". Means and sds are at time " + Numbers.rounded(diagram.time(), 6) + ".\n");
        for (int k = 0; k < diagram.checks().size(); k++) {
            PhaseDiagram.SpotCheck check = diagram.checks().get(k);
            MomentAgreement found = check.agreement();
            text.append("Check " + (k + 1) + " at " + diagram.place(check.point()) + " (" + check.reason() + "): "
                    + check.outcome()
                    + (found.paths() == 0
                            ? ""
                            : ", mean off by " + Numbers.rounded(found.meanError(), 2) + " sd, sd ratio "
                                    + Numbers.rounded(found.sdRatio(), 2))
                    + "\n");
        }
        return text.toString();
    }

    public static List<String> warnings(PhaseDiagram diagram) {
        List<String> warnings = new ArrayList<>();
        int[] failed = IntStream.range(0, diagram.points().size())
                .filter(node -> !diagram.points().get(node).failure().isEmpty())
                .toArray();
        if (failed.length > 0) {
            warnings.add(failed.length + " of the points have no mean or sd. At " + diagram.place(failed[0]) + ": "
                    + diagram.points().get(failed[0]).failure());
        }
        if (diagram.points().stream().anyMatch(point -> point.regime() == Regime.MULTISTABLE)) {
            warnings.add(
                    "where several fixed points are stable, the mean and sd describe only the one that the initial state leads to.");
        }
        return warnings;
    }

    public static void write(PhaseDiagram diagram, OutputFolder folder) {
        folder.writeTable("scan.csv", csv -> table(diagram, csv));
        folder.writeTable("spot-checks.csv", csv -> spotChecks(diagram, csv));
    }

    public static void table(PhaseDiagram diagram, Csv csv) {
        csv.row(
                diagram.axes().stream().map(GridAxis::name).toList(),
                "class",
                "stable_points",
                "growth_rate",
                diagram.names().stream().map(name -> name + ".mean").toList(),
                diagram.names().stream().map(name -> name + ".sd").toList());
        diagram.points()
                .forEach(point -> csv.row(
                        point.values(),
                        point.regime(),
                        point.stableCount(),
                        point.growthRate(),
                        point.mean(),
                        point.sd()));
    }

    private static void spotChecks(PhaseDiagram diagram, Csv csv) {
        csv.row(
                diagram.axes().stream().map(GridAxis::name).toList(),
                "reason",
                "mean_error",
                "sd_ratio",
                "ks",
                "agreement");
        for (PhaseDiagram.SpotCheck check : diagram.checks()) {
            MomentAgreement agreement = check.agreement();
            csv.row(
                    diagram.points().get(check.point()).values(),
                    check.reason(),
                    agreement.meanError(),
                    agreement.sdRatio(),
                    agreement.ks(),
                    check.outcome());
        }
    }

    public static List<Agreement> rows(ClosureCheck check) {
        return check.methods().stream()
                .map(method -> {
                    MomentAgreement found = check.agreement(method);
                    return new Agreement(method, found.meanError(), found.sdRatio(), found.ks());
                })
                .toList();
    }

    public static void table(ClosureCheck check, Csv csv) {
        csv.row("method", "mean_error", "sd_ratio", "ks");
        rows(check).forEach(row -> csv.row(row.method(), row.meanError(), row.sdRatio(), row.ks()));
    }
}
