package org.entromatch.export.internal.study;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.entromatch.common.Estimate;
import org.entromatch.common.Verdict;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.Thinning;
import org.entromatch.common.internal.files.OutputFolder;
import org.entromatch.export.internal.figure.Axis;
import org.entromatch.export.internal.figure.Figure;
import org.entromatch.export.internal.figure.Panel;
import org.entromatch.export.internal.figure.Pen;
import org.entromatch.export.internal.page.Page;
import org.entromatch.export.internal.page.Section;
import org.entromatch.inference.internal.study.batch.BatchOutput;
import org.entromatch.inference.result.GroupFit;

/** The report of a batch. */
public final class BatchReport {
    private static final int MAX_PARAMETERS = 5;
    private static final int MAX_NAMED = 30;
    private static final int MAX_POINTS = 3000;
    private static final int MAX_INTERVALS = 25;
    private static final int WORST = 20;

    private BatchReport() {}

    /** Returns warnings about what could not be drawn. */
    public static List<String> write(BatchOutput batch, OutputFolder folder, TaskRunner runner) {
        List<GroupFit> fits = batch.fits().stream().filter(fit -> !fit.failed()).toList();
        List<String> names = fits.get(0).estimates().stream()
                .map(Estimate::parameter)
                .filter(name ->
                        fits.stream().allMatch(fit -> estimate(fit, name).isPresent()))
                .limit(MAX_PARAMETERS)
                .toList();
        Page page = new Page(
                "Batch of " + batch.fits().size() + " groups",
                "Each group was fitted alone, with seed " + batch.settings().seed() + ".");
        page.section("The verdicts")
                .list(batch.sentences())
                .table(batch.verdicts())
                .warnings(batch.warnings());
        Section estimates = page.section("The estimates");
        if (fits.size() <= MAX_NAMED || names.size() == 1) {
            estimates.figure(intervals(Thinning.evenly(fits, MAX_NAMED), names, fits.size()));
        }
        estimates.figure(pairs(Thinning.evenly(fits, MAX_POINTS), names, fits.size()));
        page.section("The groups that fit worst")
                .table(Stream.concat(
                                Stream.of(List.of("group", "p", "verdict")),
                                fits.stream()
                                        .filter(fit -> !Double.isNaN(fit.fitP()))
                                        .sorted(Comparator.comparingDouble(GroupFit::fitP))
                                        .limit(WORST)
                                        .map(fit -> List.of(
                                                fit.group(),
                                                Numbers.rounded(fit.fitP(), 2),
                                                fit.verdict().toString())))
                        .toList())
                .text(
                        "A small p says that the group's data do not look like the fitted model. To see where they differ, fit that group alone, which gives its full report.");
        return page.write(folder, runner);
    }

    private static Optional<Estimate> estimate(GroupFit fit, String name) {
        return fit.estimates().stream()
                .filter(each -> each.parameter().equals(name))
                .findFirst();
    }

    /** The median; or the best point, where there are no draws. */
    private static double centre(Estimate estimate) {
        return Double.isNaN(estimate.q50()) ? estimate.best() : estimate.q50();
    }

    private static Axis axis(List<GroupFit> fits, String name) {
        DoubleSummaryStatistics range = fits.stream()
                .flatMap(fit -> estimate(fit, name).stream())
                .flatMapToDouble(each -> DoubleStream.of(each.q5(), centre(each), each.q95()))
                .filter(Double::isFinite)
                .summaryStatistics();
        return Axis.linearOrLog(name, range.getMin() > 0 && range.getMax() > 30 * range.getMin());
    }

    private static Pen pen(GroupFit fit, List<String> names) {
        return fit.verdict() == Verdict.UNRELIABLE
                ? Pen.VERMILION.named("unreliable")
                : names.stream().anyMatch(fit.priorDecides()::contains)
                        ? Pen.ORANGE.named("the prior decides")
                        : Pen.BLUE.named("the data decide");
    }

    private static Figure intervals(List<GroupFit> fits, List<String> names, int all) {
        List<Panel> panels = new ArrayList<>();
        for (String name : names) {
            var panel = new Panel(
                    "",
                    axis(fits, name),
                    Axis.named(fits.stream().map(GroupFit::group).toList()));
            for (int i = 0; i < fits.size(); i++) {
                Estimate own = estimate(fits.get(i), name).orElseThrow();
                Pen pen = pen(fits.get(i), List.of(name));
                panel.segment(own.q5(), i, own.q95(), i, pen.named("")).point(centre(own), i, pen.sized(7));
            }
            panels.add(panel);
        }
        return new Figure(
                "groups",
                "Each group's estimates",
                "Medians and 90 % intervals" + share(fits.size(), all),
                Math.min(3, Math.max(1, panels.size())),
                90 + 20 * fits.size(),
                panels);
    }

    private static Figure pairs(List<GroupFit> fits, List<String> names, int all) {
        List<Panel> panels = new ArrayList<>();
        for (int j = 1; j < names.size(); j++) {
            for (String across : names.subList(0, j)) {
                panels.add(pair(fits, across, names.get(j)));
            }
        }
        return Figure.of(
                "pairs",
                "The estimates against each other",
                "Each point is a group's medians" + share(fits.size(), all) + " Crosses are 90 % intervals"
                        + share(Math.min(MAX_INTERVALS, fits.size()), all),
                panels);
    }

    private static Panel pair(List<GroupFit> fits, String across, String up) {
        var panel = new Panel("", axis(fits, across), axis(fits, up));
        boolean crowded = fits.size() > MAX_INTERVALS;
        for (GroupFit fit : Thinning.evenly(fits, MAX_INTERVALS)) {
            Estimate x = estimate(fit, across).orElseThrow();
            Estimate y = estimate(fit, up).orElseThrow();
            Pen pen = Pen.GREY.faded(0.4).sized(0.8);
            panel.segment(x.q5(), centre(y), x.q95(), centre(y), pen)
                    .segment(centre(x), y.q5(), centre(x), y.q95(), pen);
        }
        fits.stream()
                .collect(Collectors.groupingBy(
                        fit -> pen(fit, List.of(across, up)), LinkedHashMap::new, Collectors.toList()))
                .forEach((pen, own) -> panel.points(
                        centres(own, across),
                        centres(own, up),
                        pen.sized(crowded ? 2.5 : 6).faded(crowded ? 0.5 : 1)));
        return panel;
    }

    private static double[] centres(List<GroupFit> fits, String name) {
        return fits.stream()
                .mapToDouble(fit -> centre(estimate(fit, name).orElseThrow()))
                .toArray();
    }

    private static String share(int shown, int all) {
        return shown < all ? ", for " + shown + " of the " + all + " groups." : ".";
    }
}
