package org.entromatch.inference.internal.study.compare;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.entromatch.common.internal.files.OutputFolder;
import org.entromatch.common.internal.files.TextTable;
import org.entromatch.inference.internal.run.Settings;
import org.entromatch.inference.internal.run.text.Json;
import org.entromatch.inference.internal.run.text.Records;
import org.entromatch.inference.result.ModelRank;

/** A comparison as files, and as a table for the terminal. */
public final class ComparisonOutput {
    private static final String TABLE = "compare.csv";
    private static final String RECORD = "compare.json";

    public static final List<String> FILES = List.of(TABLE, RECORD, OutputFolder.REPORT);

    private ComparisonOutput() {}

    public static void write(Comparison comparison, OutputFolder folder) {
        Settings settings = comparison.settings();
        Map<String, Object> json = Json.object("format", 1, "seed", settings.seed());
        json.put("method", settings.solver().method());
        json.put(
                "likelihoods",
                comparison.scores().stream()
                        .collect(Collectors.toMap(
                                ModelScore::name,
                                score -> score.accuracy().basis(),
                                (first, second) -> first,
                                LinkedHashMap::new)));
        json.put("warnings", comparison.warnings());
        folder.write(RECORD, Json.text(json));
        folder.writeTable(TABLE, csv -> new Records<>(ModelRank.class).write(ranks(comparison), csv));
    }

    public static String text(Comparison comparison) {
        return table(comparison) + "Likelihood: " + likelihoods(comparison) + ".\n";
    }

    public static String likelihoods(Comparison comparison) {
        return comparison.scores().stream()
                .map(score -> score.accuracy().basis().toString())
                .distinct()
                .collect(Collectors.joining(", "));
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

    public static List<ModelRank> ranks(Comparison comparison) {
        return comparison.scores().stream()
                .map(score -> {
                    Loo loo = score.loo();
                    return new ModelRank(
                            score.name(),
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
                            score.bic(),
                            score.verdict());
                })
                .toList();
    }
}
