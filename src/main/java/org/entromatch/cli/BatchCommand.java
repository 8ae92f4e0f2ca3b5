package org.entromatch.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.entromatch.common.InputException;
import org.entromatch.common.Method;
import org.entromatch.export.ResultFolder;
import org.entromatch.inference.BatchFit;
import org.entromatch.inference.Fit;
import org.entromatch.inference.FitOptions;
import org.entromatch.inference.Groups;
import org.entromatch.inference.Problem;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "batch",
        description = {
            "Fits a model to each of many groups, such as genes or strains.",
            "Writes every group's estimates and verdict, and one report."
        },
        footer = {
            "",
            "Examples:",
            "  entromatch batch model.em data.csv --by strain --out runs/strains",
            "  entromatch batch bursts.em counts.csv --matrix mrna --out runs/genes",
            "  entromatch batch splicing.em --matrix u=u.mtx --matrix s=s.mtx --inputs cells.csv --out runs/genes"
        })
final class BatchCommand implements Runnable {
    @Spec
    private CommandSpec spec;

    @Parameters(
            index = "0",
            paramLabel = "MODEL",
            description = "The model, whose parameters with a prior are estimated.")
    private Path modelFile;

    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "DATA",
            description =
                    "A table; or with --matrix a table of genes by cells, gzipped or not, or 10x's folder or .mtx file.")
    private @Nullable Path dataFile;

    @Option(names = "--by", paramLabel = "COLUMN", description = "One fit for each label in this column.")
    private @Nullable String column;

    @Option(
            names = "--matrix",
            paramLabel = "NAME[=FILE]",
            description =
                    "One fit for each row of a matrix whose values measure NAME: of DATA, or of FILE. Repeatable.")
    private List<String> matrices = new ArrayList<>();

    @Option(
            names = "--time",
            paramLabel = "T",
            description = "When a matrix's cells were measured, unless the model starts steady.")
    private @Nullable Double time;

    @Option(
            names = "--feature-type",
            paramLabel = "TYPE",
            description = "The rows to fit of 10x's matrix, such as 'Antibody Capture' (default: Gene Expression).")
    private @Nullable String featureType;

    @Option(
            names = "--only",
            paramLabel = "LABEL",
            description = "Fit this group alone, and write its full run folder and report.")
    private @Nullable String only;

    @Option(names = "--out", required = true, paramLabel = "DIR", description = "The folder for the results.")
    private Path folder;

    @Option(names = "--no-report", description = "Write the tables alone.")
    private boolean noReport;

    @Mixin
    private ResumeOptions resumeOptions;

    @Mixin
    private PosteriorOptions posteriorOptions;

    @Mixin
    private SearchOptions searchOptions;

    @Mixin
    private ModelOptions modelOptions;

    @Mixin
    private DataOptions dataOptions;

    @Mixin
    private SolverOptions solverOptions;

    @Mixin
    private RandomOptions randomOptions;

    @Override
    public void run() {
        Screen screen = Screen.of(spec);
        ResultFolder results = resumeOptions.at(folder).noReport(noReport);
        FitOptions options =
                posteriorOptions.applyTo(searchOptions.options(solverOptions.solver(Method.EM), randomOptions));
        Groups groups = groups();
        groups.description().forEach(screen::say);
        if (only != null) {
            Problem problem = modelOptions.announced(groups.problem(only));
            FitCommand.fit(
                    Fit.job(problem, options).threads(randomOptions.threads()), results, folder, noReport, screen);
            return;
        }
        screen.say("Data: " + groups.labels().size()
                + (groups.labels().size() == 1 ? " group, '" : " groups, of which the first is '")
                + groups.labels().get(0).replaceAll("\\p{Cc}", " ") + "'");
        screen.run(BatchFit.job(groups, options).threads(randomOptions.threads()), results, folder, batch -> {
                    screen.answer(batch);
                    screen.warn(batch.warnings());
                })
                .ifPresent(batch -> screen.wrote(folder));
    }

    private Groups groups() {
        if (column != null && matrices.isEmpty() && time == null && featureType == null) {
            return Groups.byColumn(modelOptions.load(modelFile), data(), column, dataOptions.options());
        }
        if (column != null || matrices.isEmpty()) {
            throw new InputException(
                    "say what the groups are: either --by COLUMN, or --matrix NAME with --time and --feature-type if it needs them.");
        }
        dataOptions.requireNone("--matrix");
        return Groups.ofMatrices(
                modelOptions.load(modelFile),
                sources(),
                dataOptions.inputs(),
                time == null ? OptionalDouble.empty() : OptionalDouble.of(time),
                featureType);
    }

    private Path data() {
        if (dataFile == null) {
            throw new CommandLine.ParameterException(spec.commandLine(), "Missing required parameter: 'DATA'");
        }
        return dataFile;
    }

    private Map<String, Path> sources() {
        if (matrices.stream().filter(each -> !each.contains("=")).count() > 1
                || (dataFile != null && matrices.stream().allMatch(each -> each.contains("=")))) {
            throw new InputException(
                    "DATA is the matrix of one --matrix NAME. Give each other one as --matrix NAME=FILE.");
        }
        Map<String, Path> sources = new LinkedHashMap<>();
        for (String matrix : matrices) {
            String[] parts = matrix.split("=", 2);
            if (sources.put(parts[0], parts.length == 1 ? data() : Path.of(parts[1])) != null) {
                throw new InputException("--matrix names " + parts[0] + " twice.");
            }
        }
        return sources;
    }
}
