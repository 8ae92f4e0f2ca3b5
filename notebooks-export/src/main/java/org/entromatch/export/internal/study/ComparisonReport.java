package org.entromatch.export.internal.study;

import java.util.List;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.files.OutputFolder;
import org.entromatch.common.internal.files.TextTable;
import org.entromatch.export.internal.figure.Axis;
import org.entromatch.export.internal.figure.Figure;
import org.entromatch.export.internal.figure.Panel;
import org.entromatch.export.internal.figure.Pen;
import org.entromatch.export.internal.page.Page;
import org.entromatch.export.internal.page.Section;
import org.entromatch.inference.internal.study.compare.Comparison;
import org.entromatch.inference.internal.study.compare.ComparisonOutput;
import org.entromatch.inference.internal.study.compare.ModelScore;

/** The report of a comparison of models. */
public final class ComparisonReport {
    private static final double CLEAR_LEAD = 0.95;

    private ComparisonReport() {}

    /** Returns warnings about what could not be drawn. */
    public static List<String> write(Comparison comparison, OutputFolder folder, TaskRunner runner) {
        List<ModelScore> scores = comparison.scores();
        ModelScore first = scores.get(0);
        double probability = comparison.probability(first);
        Page page = new Page(
                "Comparison of " + scores.size() + (scores.size() == 1 ? " model" : " models"),
                "By " + ComparisonOutput.likelihoods(comparison) + ", with seed "
                        + comparison.settings().seed() + ".");
        page.section("The answer")
                .statement(
                        probability >= CLEAR_LEAD && comparison.warnings().isEmpty()
                                ? Section.Tone.GOOD
                                : Section.Tone.NEUTRAL,
                        probability >= CLEAR_LEAD
                                ? "The data favour " + first.name() + "."
                                : first.name() + " leads, but the data do not settle it.",
                        "Its probability is " + (probability > 0.999 ? "above 0.999" : TextTable.fixed(probability, 3))
                                + " if these models were equally likely beforehand. The best of them may still not fit: a fit of it checks that.")
                .warnings(comparison.warnings())
                .table(ComparisonOutput.table(comparison).rows())
                .text(
                        "Higher is better for the evidence and for leave-one-out (LOO) prediction, and lower for AIC and BIC.");
        page.section("The evidence").figure(ranking(comparison));
        return page.write(folder, runner);
    }

    private static Figure ranking(Comparison comparison) {
        List<ModelScore> scores = comparison.scores();
        Axis models = Axis.named(scores.stream().map(ModelScore::name).toList());
        Panel probability = new Panel("", Axis.linear("probability").between(0, 1), models);
        Panel evidence = new Panel("", Axis.linear("log evidence, less the best"), models)
                .verticalRule(0, Pen.GREY.withDashes());
        Panel prediction =
                new Panel("", Axis.linear("LOO score, less the best"), models).verticalRule(0, Pen.GREY.withDashes());
        for (int i = 0; i < scores.size(); i++) {
            ModelScore score = scores.get(i);
            probability.segment(0, i, comparison.probability(score), i, Pen.BLUE.sized(14));
            withError(evidence, i, score.logEvidence() - scores.get(0).logEvidence(), score.logEvidenceError());
            withError(prediction, i, comparison.looDifference(score), comparison.looDifferenceError(score));
        }
        List<Panel> panels = scores.get(0).loo().exists()
                ? List.of(probability, evidence, prediction)
                : List.of(probability, evidence);
        return new Figure(
                "ranking",
                "The models, the most probable first",
                "Bars reach two standard errors: of the Monte Carlo estimate for the evidence, and of the choice of data for LOO. The evidence depends on how wide the priors are, and LOO hardly does.",
                panels.size(),
                70 + 28 * scores.size(),
                panels);
    }

    private static void withError(Panel panel, int place, double value, double error) {
        panel.segment(value - 2 * error, place, value + 2 * error, place, Pen.BLUE)
                .point(value, place, Pen.BLUE.sized(8));
    }
}
