package org.entromatch.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.random.RandomGenerator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.entromatch.common.InputException;
import org.entromatch.common.Method;
import org.entromatch.common.internal.Seeds;
import org.entromatch.datasets.internal.layout.DataReader;
import org.entromatch.datasets.internal.layout.Hints;
import org.entromatch.datasets.internal.petab.PetabProblem;
import org.entromatch.datasets.internal.table.TimeText;
import org.entromatch.export.Report;
import org.entromatch.forward.Model;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.inference.Fit;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * Whatever a file holds, its reader gives a result or a message that names it. For a longer search, multiply the tries
 * with {@code -Dentromatch.tries=50}, and turn off the guard against hangs with {@code
 * -Djunit.jupiter.execution.timeout.mode=disabled}.
 */
@Timeout(value = 10, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class MutatedInputTest {
    private static final int TRIES = Integer.getInteger("entromatch.tries", 1);
    private static final long SEED = Long.getLong("entromatch.seed", 1);
    private static final List<String> TABLES = List.of(
            "time,cell,condition,y,dose\n0,a,low,1.5,1\n1,a,low,NA,1\n0,b,high,2,3\n1,b,high,2.5e1,3\n",
            "time,n,y.mean,y.sd\n1,20,3.5,0.5\n2,30,4.5,0.75\n",
            "time,observable,value\n0,y,1\n0,dose,2\n1,y,3\n1,y,4\n",
            "Plate 1\nDate;03.02.2024\n\nTime [s];T° 600;A1;A2\n0:00:00;37,0;0,123;OVRFLW\n0:10:00;37,1;0,234;1.234,5\n\nEnd\n",
            "y\nCycle Nr.\t1\t2\t3\nTime [s]\t0\t600\t1200\nA1\t0.1\t0.2\t0.3\nA2\t0.1\t0.25\t0.35\n",
            "# time (h)  y\n2024-01-31 10:00  1\n2024-01-31 11:30  2 # late\n2024-02-01 09:00  \"3\"\n",
            "well,0 h,1 h,1 h 30 min\nA1,1,2,3\nA2,2,3,4\n\nwell,0 h,1 h,1 h 30 min\nA1,5,6,7\nA2,6,7,8\n");

    @TempDir
    private Path folder;

    private final Map<String, String> faults = new TreeMap<>();
    private int accepted;
    private int refused;

    private interface Spoiler {
        /** Damages a file, and returns how to undo that. */
        Undo spoil(RandomGenerator random) throws IOException;
    }

    private record Undo(Path file, byte[] bytes) {}

    @BeforeEach
    void copySamples() throws IOException {
        Samples.copyTo(folder);
    }

    @Test
    void models() throws IOException {
        for (String name : List.of("features.em", "including.em")) {
            Path file = folder.resolve(name);
            check(name.equals("features.em") ? 1000 : 100, anyOf(List.of(file)), () -> Model.read(file));
        }
        requireNoFaults();
    }

    @Test
    void sbml() throws IOException {
        Path file = folder.resolve("features.xml");
        check(800, anyOf(List.of(file)), () -> Model.read(file).warnings(Method.EM));
        requireNoFaults();
    }

    @Test
    void petab() throws IOException {
        for (String version : List.of("v1", "v2")) {
            check(400, anyOf(files(folder, version + ".*|features.xml")), () -> PetabProblem.read(
                            folder.resolve(version + ".yaml"), Map.of())
                    .warnings(Method.EM));
        }
        requireNoFaults();
    }

    @Test
    void textTables() throws IOException {
        Network model = Model.parse("input dose = 1\nstate x = dose\nobserve y ~ normal(x, 1)", "m")
                .network();
        for (String table : TABLES) {
            Path file = Files.writeString(folder.resolve("table.csv"), table);
            Hints hints =
                    inHours(table.contains("A1") ? "y" : null, table.startsWith("well") ? Hints.ALL_TABLES : null);
            check(150, anyOf(List.of(file)), () -> DataReader.read(List.of(file), model, hints));
            // As for a network, where the table itself names the observables.
            check(50, anyOf(List.of(file)), () -> DataReader.read(List.of(file), null, inHours(null, hints.table())));
        }
        requireNoFaults();
    }

    @Test
    void workbooks() throws IOException {
        Path file = Samples.zip(Samples.workbookParts(), folder.resolve("table.xlsx"));
        byte[] whole = Files.readAllBytes(file);
        Spoiler spoiler = random -> {
            Map<String, String> parts = Samples.workbookParts();
            if (random.nextInt(4) == 0) {
                Files.write(file, Mutations.of(whole, random));
            } else {
                String part =
                        random.nextBoolean() ? Samples.SHEET : Mutations.pick(List.copyOf(parts.keySet()), random);
                parts.put(part, Mutations.of(parts.get(part), random));
                Samples.zip(parts, file);
            }
            return new Undo(file, whole);
        };
        check(400, spoiler, () -> DataReader.read(List.of(file), null, inHours(null, null)));
        requireNoFaults();
    }

    @Test
    void runFolders() throws IOException {
        Path run = Runs.eyam(folder.resolve("run"), "--draws", "20", "--chains", "2", "--warmup", "30", "--no-report");
        List<Path> files = new ArrayList<>(files(run, "[^/]*\\.csv|analysis/.*|inputs/\\w+\\.\\w+"));
        files.addAll(Collections.nCopies(6, run.resolve("run.json")));
        check(150, anyOf(files), () -> Fit.open(run));
        check(12, anyOf(files), () -> Report.write(run));
        requireNoFaults();
    }

    private static Hints inHours(@Nullable String wide, @Nullable Integer table) {
        return new Hints(Map.of(), wide, table, null, TimeText.Unit.H, null, null, null, null, null);
    }

    private static List<Path> files(Path root, String pattern) throws IOException {
        try (Stream<Path> all = Files.walk(root)) {
            return all.filter(file -> Pattern.matches(
                            pattern, root.relativize(file).toString().replace('\\', '/')))
                    .sorted()
                    .toList();
        }
    }

    private static Spoiler anyOf(List<Path> files) {
        return random -> {
            Path file = Mutations.pick(files, random);
            byte[] whole = Files.readAllBytes(file);
            Files.write(
                    file,
                    random.nextInt(20) == 0
                            ? Mutations.of(whole, random)
                            : Mutations.of(new String(whole, UTF_8), random).getBytes(UTF_8));
            return new Undo(file, whole);
        };
    }

    private void check(int tries, Spoiler spoiler, Runnable reader) throws IOException {
        reader.run();
        for (int i = 0; i < tries * TRIES; i++) {
            Undo undo = spoiler.spoil(Seeds.stream(SEED, accepted + refused));
            try {
                reader.run();
                accepted++;
            } catch (RuntimeException | Error problem) {
                refused++;
                boolean clear = problem instanceof InputException
                        && problem.getMessage().contains(folder.toString())
                        && !(problem.getCause() instanceof VirtualMachineError);
                if (!clear) {
                    note(problem, undo.file());
                }
            }
            Files.write(undo.file(), undo.bytes());
        }
    }

    /** Keeps one example for each place in the code that fails. */
    private void note(Throwable problem, Path file) throws IOException {
        Throwable origin = problem.getCause() instanceof VirtualMachineError cause ? cause : problem;
        String place = Stream.of(origin.getStackTrace())
                .map(Object::toString)
                .filter(frame -> frame.contains("entromatch"))
                .limit(2)
                .collect(Collectors.joining(" in "));
        if (!faults.containsKey(place)) {
            Path kept = Files.createDirectories(Runs.ROOT.resolve("src/target/mutants"))
                    .resolve((accepted + refused) + "-" + file.getFileName());
            faults.put(place, problem + "\n  from " + Files.write(kept, Files.readAllBytes(file)) + "\n");
        }
    }

    private void requireNoFaults() {
        assertThat(faults).isEmpty();
        // Damage that is always refused, or never, would test little.
        assertThat(Math.min(accepted, refused)).isGreaterThan((accepted + refused) / 20);
    }
}
