package org.entromatch.inference.internal.compare;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.entromatch.inference.internal.run.Json;
import org.entromatch.inference.internal.run.OutputFolder;
import org.entromatch.inference.internal.run.Settings;
import org.entromatch.inference.internal.run.TextTable;

/** A comparison as files, and as a table for the terminal. */
public final class ComparisonOutput {
    private static final String TABLE = "compare.csv";
    private static final String RECORD = "compare.json";
    private static final String HEADER =
            "model,log_evidence,log_evidence_se,probability,elpd_loo,elpd_loo_se,elpd_diff,"
                    + "elpd_diff_se,p_loo,pareto_k_max,pareto_k_bad,parameters,best_loglik,aic,bic,verdict";

    private ComparisonOutput() {}

    public static OutputFolder claim(Path folder, boolean overwrite) {
        return OutputFolder.claim(folder, List.of(TABLE, RECORD), overwrite);
    }

    public static void write(Comparison comparison, OutputFolder folder) {
        Settings settings = comparison.settings();
        Map<String, Object> json = Json.object("format", 1, "seed", settings.seed());
        json.put("method", settings.solver().method());
        json.put("warnings", comparison.warnings());
        folder.write(RECORD, Json.text(json));
        folder.writeTable(TABLE, csv -> {
            csv.row(List.of(HEADER.split(",", -1)));
            comparison.scores().forEach(score -> csv.row(score.name(), numbers(comparison, score), score.verdict()));
        });
    }

    public static String text(Comparison comparison) {
        return table(comparison).toString();
    }

    public static TextTable table(Comparison comparison) {
        var table = new TextTable(
                List.of("model", "probability", "log evidence", "±", "LOO difference", "±", "Pareto k", "AIC", "BIC"));
        for (ModelScore score : comparison.scores()) {
            table.add(List.of(
                    score.name(),
                    TextTable.fixed(comparison.probability(score), 3),
                    TextTable.fixed(score.logEvidence(), 2),
                    TextTable.fixed(score.logEvidenceError(), 2),
                    TextTable.fixed(comparison.looDifference(score), 1),
                    TextTable.fixed(comparison.looDifferenceError(score), 1),
                    TextTable.fixed(score.loo().largestK(), 2),
                    TextTable.fixed(score.aic(), 1),
                    TextTable.fixed(score.bic(), 1)));
        }
        return table;
    }

    private static List<Object> numbers(Comparison comparison, ModelScore score) {
        Loo loo = score.loo();
        return DoubleStream.of(
                        score.logEvidence(),
                        score.logEvidenceError(),
                        comparison.probability(score),
                        loo.total(),
                        loo.error(),
                        comparison.looDifference(score),
                        comparison.looDifferenceError(score),
                        loo.effectiveParameters(),
                        loo.largestK(),
                        loo.exists() ? (double) loo.untrusted() : Double.NaN,
                        score.parameters(),
                        score.bestLoglik(),
                        score.aic(),
                        score.bic())
                .<Object>mapToObj(value -> Double.isNaN(value) ? "" : value)
                .toList();
    }
}
