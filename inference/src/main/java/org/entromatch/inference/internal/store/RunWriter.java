package org.entromatch.inference.internal.store;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.entromatch.common.Estimate;
import org.entromatch.common.internal.TextFiles;
import org.entromatch.common.internal.files.OutputFolder;
import org.entromatch.datasets.internal.reader.ProblemReader;
import org.entromatch.inference.internal.run.CheckRecord;
import org.entromatch.inference.internal.run.Outcome;
import org.entromatch.inference.internal.run.Run;
import org.entromatch.inference.internal.run.SearchSettings;
import org.entromatch.inference.internal.run.Settings;
import org.entromatch.inference.internal.run.text.Json;
import org.entromatch.inference.internal.run.text.Records;
import org.entromatch.inference.internal.sample.mcmc.Draws;
import org.entromatch.inference.internal.sample.mcmc.Schedule;

/** Writes a run folder. {@code run.json} comes last, so a folder that has it is complete. */
public final class RunWriter {
    static final int FORMAT = 1;
    public static final String MANIFEST = "run.json";
    static final String INPUTS = "inputs/";
    static final String ORIGINALS = "inputs/original/";
    public static final List<String> NAMES = Stream.of(
                    List.of(
                            MANIFEST,
                            RunTables.SUMMARY,
                            RunTables.DRAWS,
                            RunTables.STATISTICS,
                            RunTables.STARTS,
                            AnalysisFiles.FOLDER),
                    ProblemReader.filesOfEstimates(),
                    List.of("inputs"))
            .flatMap(List::stream)
            .toList();

    private final Path path;
    private final boolean overwrite;
    private final Map<String, byte[]> originals = new LinkedHashMap<>();

    /**
     * Checks the folder and reads the originals now, so that neither can fail or change while the fit runs.
     *
     * @param sources the user's files, of which the folder keeps unchanged copies
     */
    public RunWriter(Path path, List<Path> sources, boolean overwrite) {
        this.path = path;
        this.overwrite = overwrite;
        OutputFolder.claim(path, NAMES, overwrite);
        Set<String> taken = new HashSet<>();
        // A pipe cannot be read a second time.
        for (Path source : sources.stream().filter(Files::isRegularFile).toList()) {
            String name = source.getFileName().toString();
            for (int copy = 2; !taken.add(name.toLowerCase(Locale.ROOT)); copy++) {
                name = copy + "-" + source.getFileName();
            }
            originals.put(ORIGINALS + name, TextFiles.bytes(source));
        }
    }

    public void write(Run run) {
        OutputFolder folder = OutputFolder.claim(path, NAMES, overwrite);
        List<String> stale = RunReader.originals(path);
        folder.delete(MANIFEST);
        Map<String, byte[]> inputs = new LinkedHashMap<>();
        run.problem().files().forEach((name, text) -> inputs.put(INPUTS + name, text.getBytes(StandardCharsets.UTF_8)));
        run.problem()
                .filesWith(run.estimates().stream().collect(Collectors.toMap(Estimate::parameter, Estimate::best)))
                .forEach(folder::write);
        inputs.putAll(originals);
        Map<String, Object> hashes = new LinkedHashMap<>();
        inputs.forEach((name, bytes) -> {
            folder.write(name, bytes);
            hashes.put(name, hash(bytes));
        });
        stale.stream().filter(name -> !inputs.containsKey(name)).forEach(folder::delete);
        RunTables.write(run, folder);
        AnalysisFiles.write(run.analysis(), folder);
        folder.write(MANIFEST, Json.text(manifest(run, hashes)));
    }

    static String hash(byte[] bytes) {
        try {
            return "sha256:"
                    + HexFormat.of()
                            .formatHex(MessageDigest.getInstance("SHA-256").digest(bytes));
        } catch (NoSuchAlgorithmException impossible) {
            throw new IllegalStateException("every Java runtime has SHA-256", impossible);
        }
    }

    private static Map<String, Object> manifest(Run run, Map<String, Object> hashes) {
        Outcome outcome = run.outcome();
        Draws draws = run.draws();
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("format", FORMAT);
        json.put("version", Objects.toString(RunWriter.class.getPackage().getImplementationVersion(), "unpackaged"));
        json.put("seed", run.settings().seed());
        json.put("converged", outcome.converged());
        json.put("verdict", outcome.verdict());
        json.put("likelihood", outcome.likelihood());
        json.put("warnings", outcome.warnings());
        json.put("best_loglik", outcome.bestLoglik());
        json.put("settings", settings(run));
        json.put("hashes", hashes);
        json.put("parameters", run.names());
        json.put("starts", run.starts().size());
        json.put("optima", Records.toJson(outcome.modes()));
        json.put("sampler", outcome.sampler());
        json.put("chains", draws.chains().size());
        json.put("warmup", draws.warmup());
        json.put("draws", draws.perChain());
        json.put("divergences", draws.divergences());
        json.put("gradient_evaluations", draws.gradients());
        json.put("metric", draws.metric());
        json.put("details", details(outcome));
        json.put("timings", outcome.timings());
        return json;
    }

    private static Map<Object, Object> details(Outcome outcome) {
        Map<Object, Object> json = new LinkedHashMap<>();
        CheckRecord check = outcome.check();
        if (!check.reason().isEmpty()) {
            json.put(
                    "correction",
                    check.parameters().isEmpty() ? Map.of("reason", check.reason()) : Records.toJson(check));
        }
        json.putAll((Map<?, ?>) Records.toJson(outcome.details()));
        return json;
    }

    private static Map<String, Object> settings(Run run) {
        Settings settings = run.settings();
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("set", run.problem().overrides());
        json.put("likelihood", run.problem().kind());
        json.put("method", settings.solver().method());
        json.put("integrator", settings.solver().integrator());
        json.put("rtol", settings.solver().rtol());
        if (settings.solver().step() > 0) {
            json.put("step", settings.solver().step());
        }
        if (settings.solver().particles() > 0) {
            json.put("particles", settings.solver().particles());
        }
        if (settings.solver().components() > 0) {
            json.put("components", settings.solver().components());
        }
        json.put("optimizer", settings.search().optimizer());
        json.put("starts", count(settings.search().starts(), SearchSettings.AUTOMATIC));
        json.put("start_from_model", settings.search().fromModel());
        json.put("objective", settings.search().objective());
        json.put("sampler", settings.sampler());
        json.put("chains", settings.schedule().chains());
        json.put("warmup", count(settings.schedule().warmup(), Schedule.AUTOMATIC));
        json.put("draws", count(settings.schedule().draws(), Schedule.AUTOMATIC));
        json.put("correct", settings.correction());
        return json;
    }

    private static Object count(int value, int automatic) {
        return value == automatic ? "auto" : value;
    }
}
