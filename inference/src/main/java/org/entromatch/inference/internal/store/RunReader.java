package org.entromatch.inference.internal.store;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.entromatch.common.Correction;
import org.entromatch.common.InputException;
import org.entromatch.common.Integrator;
import org.entromatch.common.Method;
import org.entromatch.common.Objective;
import org.entromatch.common.Optimizer;
import org.entromatch.common.Sampler;
import org.entromatch.common.Solver;
import org.entromatch.common.Verdict;
import org.entromatch.common.internal.Exhaustion;
import org.entromatch.common.internal.TextFiles;
import org.entromatch.common.internal.files.Containment;
import org.entromatch.datasets.internal.problem.ProblemDefinition;
import org.entromatch.datasets.internal.reader.ProblemReader;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.inference.internal.run.CheckRecord;
import org.entromatch.inference.internal.run.Mode;
import org.entromatch.inference.internal.run.Outcome;
import org.entromatch.inference.internal.run.Run;
import org.entromatch.inference.internal.run.SearchSettings;
import org.entromatch.inference.internal.run.Settings;
import org.entromatch.inference.internal.run.text.Records;
import org.entromatch.inference.internal.sample.Sampled;
import org.entromatch.inference.internal.sample.mcmc.Draws;
import org.entromatch.inference.internal.sample.mcmc.Schedule;

/** Reads a run folder back. It only ever parses files of fixed names, so someone else's folder is safe to open. */
public final class RunReader {
    private static final List<String> READ = List.of(
            RunWriter.MANIFEST,
            RunTables.SUMMARY,
            RunTables.DRAWS,
            RunTables.STATISTICS,
            RunTables.STARTS,
            AnalysisFiles.FOLDER,
            "inputs");

    private final Path folder;
    private final Path file;
    private final JsonNode root;

    private RunReader(Path folder) {
        this.folder = folder;
        file = folder.resolve(RunWriter.MANIFEST);
        Containment.require(folder, READ);
        if (!Files.isRegularFile(file)) {
            throw new InputException(folder + " holds no finished run: it has no " + RunWriter.MANIFEST);
        }
        try {
            root = new ObjectMapper().readTree(TextFiles.read(file));
        } catch (JsonProcessingException failure) {
            throw damaged(file, failure);
        }
    }

    /** With the line, and without the parser's advice to programmers. */
    static InputException damaged(Path json, JsonProcessingException failure) {
        String line = failure.getLocation() == null
                ? ""
                : "line " + failure.getLocation().getLineNr() + ": ";
        return new InputException(
                json + " is damaged: " + line
                        + failure.getOriginalMessage().replaceFirst("(?s): (enable|maybe) .*", ""),
                failure);
    }

    /**
     * Reads a run.
     *
     * @throws InputException if the folder is incomplete, damaged or of a newer format
     */
    public static Run read(Path folder) {
        return Exhaustion.whileReading(folder, () -> new RunReader(folder).run());
    }

    /** The copies of users' files that an earlier run left in a folder, if there was one. */
    static List<String> originals(Path folder) {
        if (!Files.isDirectory(folder.resolve(RunWriter.ORIGINALS))) {
            return List.of();
        }
        try (Stream<Path> files = Files.list(folder.resolve(RunWriter.ORIGINALS))) {
            JsonNode hashes = new RunReader(folder).root.path("hashes");
            return files.map(copy -> RunWriter.ORIGINALS + copy.getFileName())
                    .filter(hashes::has)
                    .toList();
        } catch (IOException | InputException unreadable) {
            return List.of();
        }
    }

    private Run run() {
        int format = whole(root, "format");
        if (format != RunWriter.FORMAT) {
            throw new InputException(folder + " has format " + format + ", but this version of entromatch reads format "
                    + RunWriter.FORMAT + ". Open it with a newer version.");
        }
        JsonNode settings = field(root, "settings", JsonNode::isObject);
        ProblemDefinition problem = ProblemReader.readCopy(
                        folder.resolve(RunWriter.INPUTS),
                        settings.path("likelihood").asText(),
                        numbersByName(settings, "set"),
                        name -> root.path("hashes").has(RunWriter.INPUTS + name),
                        name -> requireUnchanged(RunWriter.INPUTS + name))
                .orElseThrow(() -> notUnderstood("likelihood"));
        List<String> names = problem.network().estimated().stream()
                .map(Network.Parameter::name)
                .toList();
        var draws = new Draws(
                RunTables.readChains(folder, names, whole(root, "chains"), whole(root, "draws")),
                items(root, "metric").stream()
                        .map(row -> numbers(row, names.size()))
                        .toArray(double[][]::new),
                whole(root, "warmup"),
                field(root, "gradient_evaluations", JsonNode::isIntegralNumber).longValue());
        return new Run(
                problem,
                named(() -> settings(settings)),
                RunTables.readEstimates(folder, names),
                draws,
                RunTables.readStarts(folder, names),
                outcome(names.size()),
                AnalysisFiles.read(folder));
    }

    /** An input's hash is taken after decoding, so that a change of line ends does not count. */
    private void requireUnchanged(String name) {
        String text = TextFiles.read(folder.resolve(name));
        String recorded = root.path("hashes").path(name).asText();
        if (!recorded.equals(RunWriter.hash(text.getBytes(StandardCharsets.UTF_8)))
                && !recorded.equals(RunWriter.hash(TextFiles.bytes(folder.resolve(name))))) {
            throw new InputException(folder.resolve(name)
                    + " has changed since the fit, so the results no longer belong to it. Restore it, or fit again.");
        }
    }

    /** Settings refuse a value by the name of its option, which here nobody typed. */
    private Settings named(Supplier<Settings> settings) {
        try {
            return settings.get();
        } catch (InputException refused) {
            throw String.valueOf(refused.getMessage()).startsWith(file.toString())
                    ? refused
                    : new InputException(file + " is damaged: " + refused.getMessage(), refused);
        }
    }

    private Settings settings(JsonNode json) {
        return new Settings(
                new Solver(
                        choice(json, "method", Method.values()),
                        choice(json, "integrator", Integrator.values()),
                        number(json, "rtol"),
                        json.path("particles").asInt(),
                        json.path("components").asInt(),
                        json.path("step").asDouble()),
                new SearchSettings(
                        choice(json, "optimizer", Optimizer.values()),
                        json.path("starts").asInt(SearchSettings.AUTOMATIC),
                        field(json, "start_from_model", JsonNode::isBoolean).booleanValue(),
                        choice(json, "objective", Objective.values())),
                choice(json, "sampler", Sampler.values()),
                new Schedule(
                        whole(json, "chains"),
                        json.path("warmup").asInt(Schedule.AUTOMATIC),
                        json.path("draws").asInt(Schedule.AUTOMATIC)),
                choice(json, "correct", Correction.values()),
                field(root, "seed", JsonNode::isIntegralNumber).longValue());
    }

    private Outcome outcome(int dimension) {
        JsonNode details = field(root, "details", JsonNode::isObject);
        return new Outcome(
                choice(root, "sampler", Sampler.values()),
                field(root, "converged", JsonNode::isBoolean).booleanValue(),
                choice(root, "verdict", Verdict.values()),
                root.has("likelihood")
                        ? choice(root, "likelihood", Method.values())
                        : choice(root.path("settings"), "method", Method.values()),
                // They are printed, and a control character could command the terminal.
                items(root, "warnings").stream()
                        .map(text -> text.asText().replaceAll("[\\p{Cc}&&[^\t\n]]", "?"))
                        .toList(),
                number(root, "best_loglik"),
                items(root, "optima").stream()
                        .map(mode -> new Mode(
                                number(mode, "log_posterior"),
                                whole(mode, "starts"),
                                number(mode, "share"),
                                numbers(mode.path("values"), dimension)))
                        .toList(),
                numbersByName(root, "timings"),
                check(details.path("correction")),
                record(Sampled.Details.class, details));
    }

    private CheckRecord check(JsonNode json) {
        return json.has("parameters")
                ? record(CheckRecord.class, json)
                : CheckRecord.because(json.path("reason").asText());
    }

    private <T> T record(Class<T> type, JsonNode json) {
        try {
            return new Records<>(type).fromJson(json);
        } catch (IllegalArgumentException failure) {
            throw new InputException(file + " is damaged: " + failure.getMessage(), failure);
        }
    }

    private InputException notUnderstood(String name) {
        return new InputException(file + " is damaged: '" + name + "' is missing or not understood");
    }

    private JsonNode field(JsonNode parent, String name, Predicate<JsonNode> valid) {
        if (!valid.test(parent.path(name))) {
            throw notUnderstood(name);
        }
        return parent.path(name);
    }

    private int whole(JsonNode parent, String name) {
        return field(parent, name, node -> node.isInt() && node.intValue() >= 0).intValue();
    }

    private double number(JsonNode parent, String name) {
        JsonNode node = field(parent, name, value -> value.isNumber() || value.isNull());
        return node.isNull() ? Double.NaN : node.doubleValue();
    }

    private List<JsonNode> items(JsonNode parent, String name) {
        return field(parent, name, JsonNode::isArray).valueStream().toList();
    }

    private double[] numbers(JsonNode array, int length) {
        if (!array.isArray() || array.size() != length || !array.valueStream().allMatch(JsonNode::isNumber)) {
            throw new InputException(file + " is damaged: a list should have " + length + " numbers");
        }
        return array.valueStream().mapToDouble(JsonNode::doubleValue).toArray();
    }

    private Map<String, Double> numbersByName(JsonNode parent, String name) {
        JsonNode object = field(parent, name, JsonNode::isObject);
        Map<String, Double> values = new LinkedHashMap<>();
        object.fieldNames().forEachRemaining(key -> values.put(key, number(object, key)));
        return values;
    }

    private <T> T choice(JsonNode parent, String name, T[] options) {
        List<String> texts = Arrays.stream(options).map(Object::toString).toList();
        return options[
                texts.indexOf(field(parent, name, node -> texts.contains(node.asText()))
                        .asText())];
    }
}
