package org.entromatch.inference.internal.study.batch;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.entromatch.common.Estimate;
import org.entromatch.common.Wording;
import org.entromatch.common.internal.files.Csv;
import org.entromatch.common.internal.files.OutputFolder;
import org.entromatch.common.internal.files.TextTable;
import org.entromatch.inference.internal.run.Settings;
import org.entromatch.inference.internal.run.findings.PredictiveCheck;
import org.entromatch.inference.internal.run.text.Records;
import org.entromatch.inference.result.GroupFit;

/** The results of a batch, as tables and in words. */
public record BatchOutput(List<GroupFit> fits, Settings settings) {
    public static final String ESTIMATES = "estimates.csv";
    public static final String GROUPS = "groups.csv";

    private static final int MAX_NAMED = 20;

    public void write(OutputFolder folder) {
        folder.writeTable(ESTIMATES, this::writeEstimates);
        folder.writeTable(GROUPS, csv -> {
            csv.row("group", "verdict", "likelihood", "converged", "fit_p", "prior_decides", "warnings", "error");
            fits.forEach(fit -> csv.row(
                    fit.group(),
                    fit.failed() ? List.of("", "") : List.of(fit.verdict(), fit.likelihood()),
                    fit.converged(),
                    Double.isNaN(fit.fitP()) ? "" : fit.fitP(),
                    String.join(" ", fit.priorDecides()),
                    String.join(" ", fit.warnings()),
                    fit.error()));
        });
    }

    public void writeEstimates(Csv csv) {
        var records = new Records<>(Estimate.class);
        List<String> columns = records.names();
        csv.row("group", columns, "verdict", "converged", "error", "prior_decides");
        for (GroupFit fit : fits) {
            if (fit.failed()) {
                csv.row(fit.group(), Collections.nCopies(columns.size() + 1, ""), false, fit.error(), "");
            }
            fit.estimates()
                    .forEach(estimate -> csv.row(
                            fit.group(),
                            records.cells(estimate),
                            fit.verdict(),
                            fit.converged(),
                            "",
                            fit.priorDecides().contains(estimate.parameter())));
        }
    }

    public BatchOutput reworded(Wording wording) {
        return new BatchOutput(
                fits.stream()
                        .map(fit -> new GroupFit(
                                fit.group(),
                                fit.estimates(),
                                fit.verdict(),
                                fit.likelihood(),
                                fit.converged(),
                                fit.fitP(),
                                fit.priorDecides(),
                                wording.apply(fit.warnings()),
                                wording.apply(fit.error())))
                        .toList(),
                settings);
    }

    /** How many groups have each verdict, or failed. The first row is the header. */
    public List<List<String>> verdicts() {
        List<List<String>> rows = new ArrayList<>(List.of(List.of("verdict", "groups", "share")));
        fits.stream()
                .collect(Collectors.groupingBy(
                        fit -> fit.failed() ? "failed" : fit.verdict().toString(), TreeMap::new, Collectors.counting()))
                .forEach((verdict, count) -> rows.add(
                        List.of(verdict, count.toString(), TextTable.fixed(100.0 * count / fits.size(), 1) + " %")));
        return rows;
    }

    public List<String> sentences() {
        List<GroupFit> fitted = fits.stream().filter(fit -> !fit.failed()).toList();
        List<String> sentences = new ArrayList<>();
        sentences.add(fitted.size() + " of " + fits.size() + " groups were fitted, and "
                + fitted.stream().filter(GroupFit::converged).count() + " converged.");
        long tested = fitted.stream().filter(fit -> !Double.isNaN(fit.fitP())).count();
        if (tested > 0) {
            sentences.add("The model does not fit "
                    + fitted.stream()
                            .filter(fit -> fit.fitP() < PredictiveCheck.LEVEL)
                            .count() + " of the " + tested + " groups that could be checked (p < "
                    + PredictiveCheck.LEVEL + "). Chance alone would give about "
                    + Math.round(PredictiveCheck.LEVEL * tested) + ".");
        }
        fitted.stream()
                .flatMap(fit -> fit.priorDecides().stream())
                .collect(Collectors.groupingBy(name -> name, TreeMap::new, Collectors.counting()))
                .forEach((name, count) -> sentences.add(
                        "The prior decides " + name + " in " + count + (count == 1 ? " group." : " groups.")));
        return sentences;
    }

    public String text() {
        return Stream.concat(
                        sentences().stream(),
                        Stream.of(
                                "Verdicts: "
                                        + verdicts().stream()
                                                .skip(1)
                                                .map(row -> row.get(1) + " " + row.get(0))
                                                .collect(Collectors.joining(", "))
                                        + ".",
                                "Likelihoods: "
                                        + fits.stream()
                                                .filter(fit -> !fit.failed())
                                                .collect(Collectors.groupingBy(
                                                        fit -> fit.likelihood().toString(),
                                                        TreeMap::new,
                                                        Collectors.counting()))
                                                .entrySet()
                                                .stream()
                                                .map(each -> each.getValue() + " " + each.getKey())
                                                .collect(Collectors.joining(", "))
                                        + "."))
                .collect(Collectors.joining("\n", "", "\n"));
    }

    /** The groups that failed, and how many have warnings of their own. */
    public List<String> warnings() {
        List<GroupFit> failed = fits.stream().filter(GroupFit::failed).toList();
        List<String> warnings = failed.stream()
                .limit(MAX_NAMED)
                .map(fit -> "group '" + fit.group().replaceAll("\\p{Cc}", " ") + "' failed: " + fit.error())
                .collect(Collectors.toCollection(ArrayList::new));
        if (failed.size() > MAX_NAMED) {
            warnings.add("these failed too: "
                    + failed.stream()
                            .skip(MAX_NAMED)
                            .map(fit -> fit.group().replaceAll("\\p{Cc}", " "))
                            .collect(Collectors.joining(", ")));
        }
        long warned = fits.stream().filter(fit -> !fit.warnings().isEmpty()).count();
        if (warned > 0) {
            warnings.add(
                    warned + (warned == 1 ? " group has" : " groups have") + " warnings, which are in " + GROUPS + ".");
        }
        return warnings;
    }
}
