package org.entromatch.export.internal.study;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.entromatch.common.internal.Quantiles;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.Vectors;
import org.entromatch.common.internal.files.OutputFolder;
import org.entromatch.export.internal.figure.Axis;
import org.entromatch.export.internal.figure.Figure;
import org.entromatch.export.internal.figure.Panel;
import org.entromatch.export.internal.figure.Pen;
import org.entromatch.export.internal.page.Page;
import org.entromatch.export.internal.page.Section;
import org.entromatch.inference.internal.study.design.Plan;

/** The report of a planned experiment. */
public final class PlanReport {
    private static final int MAX_PANELS = 12;
    private static final int MAX_ROWS = 100;
    private static final int MAX_NAMED = 30;

    private final Plan plan;

    /** The options of each condition, if they are told apart by their times; otherwise empty. */
    private final List<List<Integer>> series;

    private PlanReport(Plan plan) {
        this.plan = plan;
        List<List<Integer>> conditions = List.copyOf(IntStream.range(
                        0, plan.options().size())
                .boxed()
                .collect(Collectors.groupingBy(
                        c -> plan.options().get(c).experiment().condition(), LinkedHashMap::new, Collectors.toList()))
                .values());
        series = plan.isTracked() || conditions.size() == plan.options().size() ? List.of() : conditions;
    }

    /** Returns warnings about what could not be drawn. */
    public static List<String> write(Plan plan, OutputFolder folder, TaskRunner runner) {
        var report = new PlanReport(plan);
        Page page = new Page("Plan for " + plan.total() + " cells", "The information is that of " + plan.basis() + ".");
        Section answer = page.section("The plan").statement(Section.Tone.GOOD, plan.headline(), plan.comparison());
        plan.open().forEach(sentence -> answer.statement(Section.Tone.BAD, "Left open.", sentence));
        List<List<String>> rows = new ArrayList<>(List.of(List.of("candidate", "cells")));
        IntStream.range(0, plan.cells().length)
                .filter(c -> plan.cells()[c] > 0)
                .limit(MAX_ROWS)
                .forEach(c -> rows.add(List.of(plan.name(c), Integer.toString((int) plan.cells()[c]))));
        answer.table(rows)
                .figure(report.shares())
                .text(
                        "plan.csv has the whole plan. The commands synth and benchmark can copy it, to try the experiment in simulation.");
        page.section("What it should tell").table(plan.table()).figure(report.intervals());
        page.section("What each candidate tells").figure(report.narrowing());
        return page.write(folder, runner);
    }

    private double[] times(List<Integer> options) {
        return options.stream().mapToDouble(c -> plan.options().get(c).time()).toArray();
    }

    private Pen pen(List<Integer> options, String otherwise) {
        return Pen.nth(series.indexOf(options))
                .named(
                        series.size() == 1
                                ? otherwise
                                : plan.options()
                                        .get(options.get(0))
                                        .experiment()
                                        .condition());
    }

    /** A bar for each option, or for the highest if they are many. */
    private Panel bars(String title, String axis, double[] values) {
        List<Integer> shown = IntStream.range(0, values.length)
                .boxed()
                .sorted(Comparator.comparingDouble(c -> -values[c]))
                .limit(MAX_NAMED)
                .sorted()
                .toList();
        var panel = new Panel(
                title,
                Axis.linear(axis).between(0, Double.NaN),
                Axis.named(shown.stream().map(plan::name).toList()));
        IntStream.range(0, shown.size()).forEach(k -> panel.segment(0, k, values[shown.get(k)], k, Pen.BLUE.sized(8)));
        return panel;
    }

    private Figure figure(String name, String title, String caption, List<Panel> panels) {
        List<Panel> shown = plan.options().size() == 1 ? List.of() : panels;
        return series.isEmpty()
                ? new Figure(
                        name,
                        title,
                        caption,
                        Math.max(1, Math.min(2, shown.size())),
                        80 + 22 * Math.min(MAX_NAMED, plan.options().size()),
                        shown)
                : Figure.of(name, title, caption, shown);
    }

    private Figure shares() {
        Pen even = Pen.GREY.withDashes().named("an even spread");
        double each = (double) plan.total() / plan.options().size();
        Panel panel = series.isEmpty()
                ? bars("", "cells", plan.cells()).verticalRule(each, even)
                : new Panel("", Axis.linear("time"), Axis.linear("cells").between(0, Double.NaN))
                        .horizontalRule(each, even);
        for (List<Integer> own : series) {
            double[] cells = own.stream().mapToDouble(c -> plan.cells()[c]).toArray();
            panel.whiskers(times(own), new double[cells.length], cells, pen(own, "the plan"))
                    .points(times(own), cells, pen(own, "the plan").sized(6).named(""));
        }
        return figure(
                "plan",
                "Cells for each candidate",
                "The best plan mostly uses few candidates. It takes the model as true, so add some cells elsewhere to test that.",
                List.of(panel));
    }

    private Figure intervals() {
        List<Panel> panels = plan.expected().stream()
                .limit(MAX_PANELS)
                .map(each -> {
                    double[] sds = {
                        each.sdBefore(),
                        each.sd(),
                        plan.evenSds()[plan.expected().indexOf(each)]
                    };
                    List<String> names = List.of("before", "this plan", "even spread")
                            .subList(0, plan.comparison().isEmpty() ? 2 : 3);
                    var panel = new Panel(each.parameter(), Axis.linear(""), Axis.named(names));
                    IntStream.range(0, names.size())
                            .forEach(k -> panel.segment(
                                    each.value() - Quantiles.Z95 * sds[k],
                                    k,
                                    each.value() + Quantiles.Z95 * sds[k],
                                    k,
                                    (k == 1 ? Pen.BLUE : Pen.GREY).sized(8)));
                    return panel;
                })
                .toList();
        return new Figure(
                "intervals",
                "Expected 90 % intervals",
                "Each reaches 1.645 sd to both sides of today's value. That is only a guide to the width of one that is as wide as the value itself.",
                Math.min(3, panels.size()),
                150,
                panels);
    }

    private Figure narrowing() {
        String axis = "% narrower";
        List<Panel> panels = IntStream.range(
                        0, Math.min(MAX_PANELS, plan.expected().size()))
                .mapToObj(i -> {
                    double[] percent = Vectors.times(1000, plan.narrowing().get(i));
                    String name = plan.expected().get(i).parameter();
                    Panel panel = series.isEmpty()
                            ? bars(name, axis, percent)
                            : new Panel(
                                    name, Axis.linear("time"), Axis.linear(axis).between(0, Double.NaN));
                    series.forEach(own -> panel.line(
                            times(own),
                            own.stream().mapToDouble(c -> percent[c]).toArray(),
                            pen(own, "")));
                    return panel;
                })
                .toList();
        return figure(
                "information",
                "What each candidate tells of each parameter",
                "How much an interval narrows when ten cells are added to one candidate of an even spread, with all other parameters unknown too.",
                panels);
    }
}
