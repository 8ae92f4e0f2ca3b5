package org.entromatch.export.internal.forward;

import java.util.List;
import org.entromatch.common.Method;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.datasets.internal.table.Csv;
import org.entromatch.export.internal.figure.Gallery;
import org.entromatch.forward.internal.check.ClosureCheck;
import org.entromatch.forward.internal.check.MomentAgreement;
import org.entromatch.forward.internal.scan.GridAxis;
import org.entromatch.forward.internal.scan.PhaseDiagram;
import org.entromatch.inference.internal.run.OutputFolder;

/** Writes the tables and figures of {@code check} and {@code scan}. */
public final class ForwardOutputs {
    private ForwardOutputs() {}

    /** Returns warnings about figures that could not be drawn. */
    public static List<String> write(ClosureCheck check, OutputFolder folder, TaskRunner runner) {
        folder.writeTable("check.csv", csv -> table(check, csv));
        return Gallery.draw(CheckFigures.of(check), folder, runner).warnings();
    }

    /** Returns warnings about figures that could not be drawn. */
    public static List<String> write(PhaseDiagram diagram, OutputFolder folder, TaskRunner runner) {
        folder.writeTable("scan.csv", csv -> table(diagram, csv));
        folder.writeTable("spot-checks.csv", csv -> spotChecks(diagram, csv));
        return Gallery.draw(ScanFigures.of(diagram), folder, runner).warnings();
    }

    public static void table(ClosureCheck check, Csv csv) {
        csv.row("method", "mean_error", "sd_ratio", "ks");
        for (Method method : check.methods()) {
            MomentAgreement agreement = check.agreement(method);
            csv.row(method, agreement.meanError(), agreement.sdRatio(), agreement.ks());
        }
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
}
