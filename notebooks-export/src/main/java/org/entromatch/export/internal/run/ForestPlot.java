package org.entromatch.export.internal.run;

import java.util.List;
import java.util.stream.DoubleStream;
import org.entromatch.common.Estimate;
import org.entromatch.common.internal.Thinning;
import org.entromatch.export.internal.figure.Axis;
import org.entromatch.export.internal.figure.Figure;
import org.entromatch.export.internal.figure.Panel;
import org.entromatch.export.internal.figure.Pen;
import org.entromatch.inference.internal.run.Run;

/** The estimates of parameters that are {@code per} a column, label beside label. */
final class ForestPlot {
    private static final int MAX_LABELS = 40;

    private ForestPlot() {}

    static Figure of(Run run) {
        List<List<Estimate>> families = run.model().network().estimated().stream()
                .filter(parameter -> !parameter.per().isEmpty())
                .map(parameter -> run.estimates().stream()
                        .filter(each -> each.parameter().startsWith(parameter.name() + "["))
                        .toList())
                .filter(family -> !family.isEmpty())
                .toList();
        int most = families.stream().mapToInt(List::size).max().orElse(0);
        return new Figure(
                "groups",
                "Parameters that differ between groups",
                "Each label's median and 90 % interval." + Rows.selection(Math.min(most, MAX_LABELS), most, "labels"),
                Math.max(1, Math.min(3, families.size())),
                70 + 22 * Math.min(most, MAX_LABELS),
                families.stream()
                        .map(family -> panel(Thinning.evenly(family, MAX_LABELS)))
                        .toList());
    }

    private static Panel panel(List<Estimate> family) {
        int bracket = family.get(0).parameter().indexOf('[');
        var panel = new Panel(
                "",
                Axis.suiting(
                        family.get(0).parameter().substring(0, bracket),
                        family.stream()
                                .flatMapToDouble(each -> DoubleStream.of(each.q5(), each.q95()))
                                .toArray()),
                Axis.named(family.stream()
                        .map(each -> each.parameter()
                                .substring(bracket + 1, each.parameter().length() - 1))
                        .toList()));
        for (int i = 0; i < family.size(); i++) {
            panel.segment(family.get(i).q5(), i, family.get(i).q95(), i, Pen.BLUE)
                    .point(family.get(i).q50(), i, Pen.BLUE.sized(7));
        }
        return panel;
    }
}
