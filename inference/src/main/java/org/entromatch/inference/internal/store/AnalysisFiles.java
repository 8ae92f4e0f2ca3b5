package org.entromatch.inference.internal.store;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.entromatch.common.InputException;
import org.entromatch.common.internal.TextFiles;
import org.entromatch.common.internal.files.OutputFolder;
import org.entromatch.datasets.internal.course.Covariate;
import org.entromatch.inference.internal.run.findings.Analysis;
import org.entromatch.inference.internal.run.findings.Autocorrelation;
import org.entromatch.inference.internal.run.findings.Bin;
import org.entromatch.inference.internal.run.findings.Filtered;
import org.entromatch.inference.internal.run.findings.Findings;
import org.entromatch.inference.internal.run.findings.Innovation;
import org.entromatch.inference.internal.run.findings.Replicated;
import org.entromatch.inference.internal.run.findings.Samples;
import org.entromatch.inference.internal.run.findings.Smoothed;
import org.entromatch.inference.internal.run.text.Json;
import org.entromatch.inference.internal.run.text.Records;
import org.entromatch.inference.result.Forecast;

/** The {@code analysis/} part of a run folder, both ways. A table without rows has no file. */
final class AnalysisFiles {
    static final String FOLDER = "analysis";
    private static final String FINDINGS = FOLDER + "/findings.json";
    private static final Table<Forecast> FITTED = new Table<>("fitted", Forecast.class);
    private static final Table<Replicated> COMPARISONS = new Table<>("comparisons", Replicated.class);
    private static final Table<Bin> HISTOGRAMS = new Table<>("histograms", Bin.class);
    private static final Table<Innovation> INNOVATIONS = new Table<>("innovations", Innovation.class);
    private static final Table<Filtered> FILTERED = new Table<>("filter", Filtered.class);
    private static final Table<Autocorrelation> AUTOCORRELATIONS =
            new Table<>("autocorrelations", Autocorrelation.class);
    private static final Table<Smoothed> SMOOTHED = new Table<>("smoothed", Smoothed.class);
    private static final Table<Covariate> COVARIATES = new Table<>("covariates", Covariate.class);
    private static final Table<Samples.Observed> OBSERVED = new Table<>("observed", Samples.Observed.class);
    private static final Table<Samples.Predicted> PREDICTIVE = new Table<>("predictive", Samples.Predicted.class);
    private static final Table<Samples.Pointwise> POINTWISE = new Table<>("pointwise", Samples.Pointwise.class);

    private AnalysisFiles() {}

    static void write(Analysis analysis, OutputFolder folder) {
        FITTED.write(analysis.fitted(), folder);
        COMPARISONS.write(analysis.comparisons(), folder);
        HISTOGRAMS.write(analysis.histograms(), folder);
        INNOVATIONS.write(analysis.innovations(), folder);
        FILTERED.write(analysis.filtered(), folder);
        AUTOCORRELATIONS.write(analysis.autocorrelations(), folder);
        SMOOTHED.write(analysis.smoothed(), folder);
        COVARIATES.write(analysis.covariates(), folder);
        OBSERVED.write(analysis.samples().observed(), folder);
        PREDICTIVE.write(analysis.samples().predictive(), folder);
        POINTWISE.write(analysis.samples().pointwise(), folder);
        folder.write(FINDINGS, Json.text(Records.toJson(analysis.findings())));
    }

    static Analysis read(Path folder) {
        return new Analysis(
                findings(folder.resolve(FINDINGS)),
                FITTED.read(folder),
                COMPARISONS.read(folder),
                HISTOGRAMS.read(folder),
                INNOVATIONS.read(folder),
                FILTERED.read(folder),
                AUTOCORRELATIONS.read(folder),
                SMOOTHED.read(folder),
                COVARIATES.read(folder),
                new Samples(OBSERVED.read(folder), PREDICTIVE.read(folder), POINTWISE.read(folder)));
    }

    private static Findings findings(Path file) {
        try {
            return Files.exists(file)
                    ? new Records<>(Findings.class).fromJson(new ObjectMapper().readTree(TextFiles.read(file)))
                    : Findings.NONE;
        } catch (JsonProcessingException failure) {
            throw RunReader.damaged(file, failure);
        } catch (IllegalArgumentException failure) {
            throw new InputException(file + " is damaged: " + failure.getMessage(), failure);
        }
    }

    private record Table<T>(String name, Class<T> type) {
        String path() {
            return FOLDER + "/" + name + ".csv";
        }

        void write(List<T> rows, OutputFolder folder) {
            if (rows.isEmpty()) {
                folder.delete(path());
            } else {
                folder.writeTable(path(), csv -> new Records<>(type).write(rows, csv));
            }
        }

        List<T> read(Path folder) {
            Path file = folder.resolve(path());
            if (!Files.exists(file)) {
                return List.of();
            }
            var records = new Records<>(type);
            List<T> rows = RunTables.read(file, records.names(), row -> List.of(), records::parse);
            if (rows.isEmpty()) {
                throw new InputException(file + " is damaged: it has no rows. Restore it, or delete it to go without.");
            }
            return rows;
        }
    }
}
