package org.entromatch.export.internal.study;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.entromatch.common.Contender;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.files.OutputFolder;
import org.entromatch.export.internal.figure.Axis;
import org.entromatch.export.internal.figure.Curves;
import org.entromatch.export.internal.figure.Figure;
import org.entromatch.export.internal.figure.Gallery;
import org.entromatch.export.internal.figure.Histogram;
import org.entromatch.export.internal.figure.Panel;
import org.entromatch.export.internal.figure.Pen;
import org.entromatch.export.internal.forward.CheckFigures;
import org.entromatch.export.internal.page.Page;
import org.entromatch.export.internal.page.Section;
import org.entromatch.inference.internal.study.benchmark.Study;
import org.entromatch.inference.internal.study.benchmark.StudyOutput;
import org.entromatch.inference.internal.study.benchmark.Trial;
import org.entromatch.inference.result.Recovery;
import org.entromatch.inference.result.Uniformity;

/** The report of a study of recovery or of calibration. */
public final class BenchmarkReport {
    private static final double NOMINAL = 0.9;
    private static final int MAX_POINTS = 200;
    private static final int MAX_RANK_PANELS = 100;

    private final StudyOutput results;
    private final Study study;
    private final List<Recovery> recovery;
    private final List<String> methods;

    private BenchmarkReport(StudyOutput results) {
        this.results = results;
        study = results.study();
        recovery = results.recovery();
        methods = study.contenders().stream().map(Contender::toString).toList();
    }

    /** Returns warnings about what could not be drawn. */
    public static List<String> write(StudyOutput results, OutputFolder folder, TaskRunner runner) {
        Gallery.clear(List.of("coverage", "recovery", "ranks"), folder);
        return new BenchmarkReport(results).page().write(folder, runner);
    }

    private Page page() {
        Page page = new Page(
                "Benchmark against known values",
                study.replicates() + " simulated data sets, "
                        + (study.fromPrior() ? "each from values drawn from the prior" : "from the model's own values")
                        + ". Seed " + study.settings().seed() + ".");
        Section answer = page.section("The answer");
        study.contenders().forEach(contender -> judge(answer, contender));
        answer.list(results.remarks()).table(results.table().rows());
        page.section("Recovery").figure(coverage()).figure(errors());
        page.section("Calibration").figure(ranks());
        return page;
    }

    /**
     * Coverage is too low if chance would give so few hits less than once in a hundred studies, over all parameters.
     */
    private void judge(Section section, Contender contender) {
        List<Recovery> rows =
                recovery.stream().filter(row -> row.contender() == contender).toList();
        var hits = new BinomialDistribution(null, study.replicates(), NOMINAL);
        List<String> low = rows.stream()
                .filter(row -> hits.cumulativeProbability((int) Math.round(row.coverage() * row.replicates()))
                        < 0.01 / rows.size())
                .map(Recovery::parameter)
                .toList();
        var range = rows.stream().mapToDouble(row -> 100 * row.coverage()).summaryStatistics();
        String shares = "Its 90 % intervals held the truth " + Math.round(range.getMin())
                + (range.getMax() > range.getMin() ? " to " + Math.round(range.getMax()) : "") + " % of the time";
        if (!low.isEmpty()) {
            section.statement(
                    Section.Tone.BAD,
                    contender + " misses the truth.",
                    shares + ", which is too seldom for " + String.join(", ", low) + ".");
        } else if (study.replicates() < 20) {
            section.statement(Section.Tone.NEUTRAL, contender + " needs more replicates to judge.", shares + ".");
        } else {
            section.statement(Section.Tone.GOOD, contender + " shows no lack of coverage.", shares + ".");
        }
    }

    private Figure coverage() {
        List<Panel> panels = new ArrayList<>();
        for (String name : study.names()) {
            Panel panel = new Panel(
                            name, Axis.linear("share that held the truth").between(-0.04, 1.04), Axis.named(methods))
                    .verticalRule(NOMINAL, Pen.GREY.withDashes().named("as promised"));
            for (Recovery row : recovery) {
                if (row.parameter().equals(name)) {
                    int place = study.contenders().indexOf(row.contender());
                    double reach = 2 * row.coverageError();
                    panel.segment(
                                    Math.max(0, row.coverage() - reach),
                                    place,
                                    Math.min(1, row.coverage() + reach),
                                    place,
                                    pen(row.contender()))
                            .point(row.coverage(), place, pen(row.contender()).sized(8));
                }
            }
            panels.add(panel);
        }
        return byMethod(
                "coverage",
                "Coverage of the 90 % intervals",
                "Bars reach two standard errors. A failed fit counts as a miss.",
                panels);
    }

    private Figure errors() {
        List<Panel> panels = new ArrayList<>();
        for (int each = 0; each < study.names().size(); each++) {
            int i = each;
            Panel panel = new Panel(
                            study.names().get(i),
                            Axis.linear(study.fromPrior() ? "(mean − truth) / sd" : "posterior mean"),
                            Axis.named(methods))
                    .verticalRule(
                            study.fromPrior() ? 0 : results.trials().get(0).truth()[i],
                            Pen.BLACK.withDashes().named("truth"));
            for (Contender contender : study.contenders()) {
                double[] values = Curves.thinned(
                        ended(contender).stream()
                                .mapToDouble(trial -> study.fromPrior()
                                        ? (trial.estimates().get(i).mean() - trial.truth()[i])
                                                / trial.estimates().get(i).sd()
                                        : trial.estimates().get(i).mean())
                                .toArray(),
                        MAX_POINTS);
                int place = study.contenders().indexOf(contender);
                // Golden-ratio steps spread the points evenly across their row.
                panel.points(
                        values,
                        Curves.of(values.length, k -> place + 0.6 * ((0.5 + 0.618 * k) % 1 - 0.5)),
                        pen(contender).faded(0.6).sized(5));
            }
            panels.add(panel);
        }
        return byMethod(
                "recovery",
                "Estimates around the truth",
                "One point for each data set. A cloud to one side of the line is a bias.",
                panels);
    }

    private Figure ranks() {
        List<Panel> panels = new ArrayList<>();
        List<Uniformity> tests =
                results.calibration().stream().filter(test -> test.ranked() > 0).toList();
        for (Uniformity test : tests.subList(0, Math.min(MAX_RANK_PANELS, tests.size()))) {
            int i = study.names().indexOf(test.parameter());
            int bins = test.ranked() < 50 ? 5 : test.ranked() < 400 ? 10 : 20;
            double[] counts = new double[bins];
            ended(test.contender()).forEach(trial -> counts[trial.ranks()[i] * bins / (Trial.RANKED_DRAWS + 1)]++);
            var expected = new BinomialDistribution(null, test.ranked(), 1.0 / bins);
            String title = test.contender() + ": p "
                    + (test.pValue() < 0.001 ? "< 0.001" : "= " + Numbers.rounded(test.pValue(), 2));
            panels.add(new Panel(
                            title,
                            Axis.linear("rank of " + test.parameter()).between(0, 1),
                            Axis.wholeNumbers("data sets").between(0, Double.NaN))
                    .horizontalBand(
                            expected.inverseCumulativeProbability(0.005),
                            expected.inverseCumulativeProbability(0.995),
                            Pen.GREY.faded(0.25).named("99 % range of a uniform bar"))
                    .bars(
                            new Histogram(Curves.even(0, 1, bins + 1), counts),
                            pen(test.contender()).faded(0.65)));
        }
        return Figure.of(
                "ranks",
                "Ranks of the truth among the draws",
                "A right posterior gives a flat histogram. A slope is a bias, a U means intervals that are too narrow, and a hump intervals that are too wide.",
                panels);
    }

    private List<Trial> ended(Contender contender) {
        return results.trials().stream()
                .filter(trial -> trial.contender() == contender && !trial.hasFailed())
                .toList();
    }

    private Figure byMethod(String name, String title, String caption, List<Panel> panels) {
        return new Figure(
                name,
                title,
                caption,
                panels.size() == 4 ? 2 : Math.min(3, panels.size()),
                80 + 26 * methods.size(),
                panels);
    }

    private static Pen pen(Contender contender) {
        return Pen.of(CheckFigures.pen(contender.toString()).rgb());
    }
}
