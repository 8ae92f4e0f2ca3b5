package org.entromatch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.entromatch.common.internal.files.FolderLock;
import org.entromatch.common.internal.store.Journal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ResumeTest {
    private static final Path EYAM = Runs.ROOT.resolve("datasets/examples/eyam");

    @TempDir
    Path folder;

    private Path model = EYAM.resolve("model.em");
    private Path data = EYAM.resolve("data.csv");

    private Invocation fit(String out, String flags) {
        return command(
                flags + " --no-report --no-predictive --correct off", "fit", model, data, "--out", folder.resolve(out));
    }

    private static Invocation command(String flags, Object... first) {
        return Invocation.of(
                Stream.concat(Stream.of(first), Stream.of(flags.strip().split(" +")))
                        .toArray());
    }

    private void assertRefused(Invocation run, String... words) {
        assertThat(run.status()).as(run.err()).isEqualTo(2);
        assertThat(run.err()).contains(words);
    }

    @Test
    void beginsWhereThereIsNothingAndLeavesAFinishedRunAlone() throws IOException {
        String summary = fit("run", "--resume").succeeded().out();
        String manifest = Files.readString(folder.resolve("run/run.json"));
        Invocation again = fit("run", "--resume --threads 1").succeeded();
        assertThat(again.err()).contains("is finished already");
        assertThat(again.out()).isEqualTo(summary);
        assertThat(folder.resolve("run/run.json")).hasContent(manifest);
        assertRefused(fit("run", ""), "already holds run.json");
    }

    @Test
    void aFinishedRunIsGivenMoreDraws() throws IOException {
        fit("run", "").succeeded();
        List<String> before = Files.readAllLines(folder.resolve("run/draws.csv"));
        assertRefused(fit("run", "--resume --draws 100"), "--draws " + (before.size() - 1) / 4, "not lowered to 100");
        fit("run", "--resume --draws 1500").succeeded();
        fit("unbroken", "--draws 1500").succeeded();
        Results.assertSame(folder.resolve("run"), folder.resolve("unbroken"));
        assertThat(new HashSet<>(Files.readAllLines(folder.resolve("run/draws.csv"))).containsAll(before))
                .isTrue();
        assertRefused(fit("run", "--resume"), "with --draws 1500, not without --draws");
    }

    @Test
    void aFinishedStudyIsGivenMoreReplicates() throws IOException {
        String flags = "--times 1,2 --cells 20 --methods lna --sampler laplace --resume --replicates ";
        command(flags + 2, "benchmark", model, "--out", folder.resolve("run")).succeeded();
        command(flags + 3, "benchmark", model, "--out", folder.resolve("run")).succeeded();
        command(flags + 3, "benchmark", model, "--out", folder.resolve("unbroken"))
                .succeeded();
        Results.assertSame(folder.resolve("run"), folder.resolve("unbroken"));
        assertRefused(
                command(flags + "3 --cells 21", "benchmark", model, "--out", folder.resolve("run")),
                "other times or cells");
    }

    @Test
    void aRefusalNamesTheDifferenceAndChangesNothing() throws IOException {
        String flags = "--sampler laplace --resume ";
        fit("run", flags).succeeded();
        byte[] state = Files.readAllBytes(folder.resolve("run/.fit.state"));
        assertRefused(fit("run", flags + "--seed 2 --rtol 1e-5"), "with --seed 1, not with --seed 2", "--rtol 1e-6");
        assertRefused(fit("run", flags + "--set beta=0.03"), "without --set beta, not with --set beta=0.03");
        assertRefused(fit("run", flags + "--random-starts"), "without --random-starts");
        data = Files.writeString(
                folder.resolve("moved.csv"), Files.readString(data).replace(',', '\t'));
        assertThat(fit("run", flags).succeeded().err()).contains("finished already");
        Files.writeString(data, Files.readString(data).replace("235", "236"));
        assertRefused(fit("run", flags), "other data");
        model = Files.writeString(
                folder.resolve("m.em"), Files.readString(model).replace("= 254", "= 255"));
        assertRefused(fit("run", flags + "--overwrite"), "another model", "'state S = 254', not 'state S = 255'");
        assertThat(folder.resolve("run/.fit.state")).hasBinaryContent(state);
    }

    @Test
    void anotherBuildsStateIsNotMixedIn() {
        fit("run", "--sampler none").succeeded();
        record Identity(Map<String, String> entries) {}
        try (Journal journal = Journal.open(folder.resolve("run/.fit.state"), System::nanoTime)) {
            Identity identity = journal.get("identity", Identity.class).orElseThrow();
            assertThat(identity.entries.put("entromatch", "0.0.1 (build 1)"))
                    .containsPattern("build \\w{8,}\\) on Java");
            journal.put("identity", identity);
        }
        assertThat(fit("run", "--sampler none --resume").succeeded().err())
                .contains("another build", "begins again")
                .doesNotContain("Resuming");
    }

    @Test
    void anUnfinishedRunIsNotLostByAccident() throws IOException {
        fit("run", "--draws 50").succeeded();
        Path state = folder.resolve("run/.fit.state");
        byte[] bytes = Files.readAllBytes(state);
        Files.createDirectory(folder.resolve("cut"));
        Files.write(folder.resolve("cut/.fit.state"), Arrays.copyOf(bytes, bytes.length / 2));
        assertRefused(fit("cut", "--draws 50"), "holds an unfinished fit", "--resume");
        fit("cut", "--draws 40 --overwrite").succeeded();
        Files.delete(state);
        assertRefused(fit("run", "--draws 50 --resume"), "holds results, but not the .fit.state");
    }

    @Test
    void aScanNeedsAFolderToResume() {
        assertRefused(command("--grid beta=0.01:0.02:2 --resume", "scan", model), "--resume needs --out");
    }

    @Test
    void everyCommandThatWritesRespectsTheLock() {
        Path run = folder.resolve("run");
        FolderLock.during(run, () -> {
            for (Invocation second : List.of(
                    fit("run", "--overwrite"),
                    Invocation.of("report", run),
                    Invocation.of("profile", model, data, "--out", run),
                    Invocation.of("compare", data, model, "--out", run),
                    command("--times 1", "check", model, "--out", run),
                    command("--grid beta=0.01:0.02:2", "scan", model, "--out", run))) {
                assertRefused(second, "another entromatch is writing to " + run);
            }
        });
        assertThat(run).doesNotExist();
    }
}
