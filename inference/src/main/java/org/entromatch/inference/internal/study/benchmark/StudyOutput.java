package org.entromatch.inference.internal.study.benchmark;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import org.entromatch.common.Contender;
import org.entromatch.common.Estimate;
import org.entromatch.common.Wording;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.files.Csv;
import org.entromatch.common.internal.files.OutputFolder;
import org.entromatch.common.internal.files.TextTable;
import org.entromatch.inference.result.Recovery;
import org.entromatch.inference.result.Uniformity;

/** A study's results, as files and as text for the terminal. */
public record StudyOutput(Study study, List<Trial> trials) {
    public static final List<String> FILES = List.of("recovery.csv", "replicates.csv", "ranks.csv", "calibration.csv");

    public StudyOutput reworded(Wording wording) {
        return new StudyOutput(
                study, trials.stream().map(trial -> trial.reworded(wording)).toList());
    }

    public List<Recovery> recovery() {
        return Recoveries.of(study, trials);
    }

    /** Empty unless the truths came from the prior. */
    public List<Uniformity> calibration() {
        return study.fromPrior() ? RankTest.of(study, trials) : List.of();
    }

    public void write(OutputFolder folder) {
        folder.writeTable("replicates.csv", this::writeReplicates);
        if (study.fromPrior()) {
            folder.writeTable("ranks.csv", this::writeRanks);
            folder.writeTable("calibration.csv", csv -> {
                csv.row("method", "parameter", "replicates", "p_value", "passes");
                calibration()
                        .forEach(row ->
                                csv.row(row.contender(), row.parameter(), row.ranked(), row.pValue(), row.passes()));
            });
        } else {
            folder.delete("ranks.csv");
            folder.delete("calibration.csv");
        }
        folder.writeTable("recovery.csv", this::writeRecovery);
    }

    public void writeRecovery(Csv csv) {
        csv.row(List.of(
                "method,parameter,truth,bias,rmse,coverage90,width90,seconds,coverage90_se,bias_sd,replicates,failed,unreliable,unconverged"
                        .split(",")));
        recovery()
                .forEach(row -> csv.row(
                        row.contender(),
                        row.parameter(),
                        row.truth(),
                        row.bias(),
                        row.rmse(),
                        row.coverage(),
                        row.width(),
                        row.seconds(),
                        row.coverageError(),
                        row.biasInSds(),
                        row.replicates(),
                        row.failed(),
                        row.unreliable(),
                        row.unconverged()));
    }

    private void writeReplicates(Csv csv) {
        csv.row(
                "replicate",
                "method",
                "parameter",
                "truth",
                "mean",
                "sd",
                "q5",
                "q95",
                "verdict",
                "converged",
                "failure");
        for (Trial trial : trials) {
            for (int i = 0; i < trial.truth().length; i++) {
                Estimate estimate = trial.hasFailed() ? null : trial.estimates().get(i);
                Object numbers = estimate == null
                        ? Collections.nCopies(4, "")
                        : new double[] {estimate.mean(), estimate.sd(), estimate.q5(), estimate.q95()};
                csv.row(
                        trial.replicate(),
                        trial.contender(),
                        study.names().get(i),
                        trial.truth()[i],
                        numbers,
                        trial.verdict(),
                        trial.converged(),
                        trial.failure());
            }
        }
    }

    private void writeRanks(Csv csv) {
        csv.row("method", "parameter", "replicate", "rank", "draws");
        for (Trial trial : trials) {
            for (int i = 0; i < trial.ranks().length; i++) {
                csv.row(
                        trial.contender(),
                        study.names().get(i),
                        trial.replicate(),
                        trial.ranks()[i],
                        Trial.RANKED_DRAWS);
            }
        }
    }

    public TextTable table() {
        var table = new TextTable(List.of(
                "method", "parameter", "truth", "bias", "bias/sd", "RMSE", "90% covers", "90% width", "seconds"));
        for (Recovery row : recovery()) {
            table.add(List.of(
                    row.contender().toString(),
                    row.parameter(),
                    study.fromPrior() ? "prior" : Numbers.rounded(row.truth(), 4),
                    Numbers.rounded(row.bias(), 2),
                    TextTable.fixed(row.biasInSds(), 2),
                    Numbers.rounded(row.rmse(), 2),
                    TextTable.fixed(row.coverage(), 2) + " ± " + TextTable.fixed(row.coverageError(), 2),
                    Numbers.rounded(row.width(), 2),
                    TextTable.fixed(row.seconds(), 2)));
        }
        return table;
    }

    public String text() {
        return table() + "\n" + remarks().stream().map(line -> line + "\n").collect(Collectors.joining());
    }

    /** Failures, doubts and the result of the calibration, in words. */
    public List<String> remarks() {
        List<String> lines = new ArrayList<>();
        for (Recovery row : recovery()) {
            if (row.parameter().equals(study.names().get(0))
                    && row.failed() + row.unreliable() + row.unconverged() > 0) {
                String first = trials.stream()
                        .filter(trial -> trial.contender() == row.contender() && trial.hasFailed())
                        .findFirst()
                        .map(trial -> " The first failure: " + trial.failure())
                        .orElse("");
                lines.add(row.contender() + ": of " + row.replicates() + " fits, " + row.failed() + " failed, "
                        + row.unconverged() + " did not converge and " + row.unreliable()
                        + " were judged unreliable. All count." + first);
            }
        }
        List<Uniformity> calibration = calibration();
        for (Contender contender : study.fromPrior() ? study.contenders() : List.<Contender>of()) {
            List<String> failing = calibration.stream()
                    .filter(row -> row.contender() == contender && !row.passes())
                    .map(row -> row.parameter() + " (p = " + Numbers.rounded(row.pValue(), 2) + ")")
                    .toList();
            lines.add("Calibration of " + contender
                    + (failing.isEmpty()
                            ? " passes: the ranks look uniform."
                            : " FAILS: the ranks are not uniform for " + String.join(", ", failing) + "."));
        }
        return lines;
    }
}
