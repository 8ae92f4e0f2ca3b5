package org.entromatch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.commons.codec.digest.DigestUtils;
import org.entromatch.inference.internal.store.RunReader;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Files from someone else are data: they name no class, and reach no other file. */
class ForeignFilesTest {
    private static final String PRIVATE = "4242.4242";
    private static final String[] QUICK = {"--sampler", "laplace", "--draws", "20", "--correct", "off", "--no-report"};
    private static volatile boolean constructed;

    @TempDir
    private Path folder;

    private Path own;

    /** What a YAML tag would like to construct. */
    static final class Canary {
        Canary(String unused) {
            constructed = true;
        }
    }

    @BeforeEach
    void writeFiles() throws IOException {
        Samples.copyTo(folder);
        own = Files.writeString(Files.createDirectory(folder.resolve("own")).resolve("private.txt"), PRIVATE);
    }

    private static void refused(String message, Object... command) {
        Invocation result = Invocation.of(command);
        assertThat(result.status()).as(result.err()).isEqualTo(2);
        assertThat(result.err() + result.out()).contains(message).doesNotContain(PRIVATE, "\u001b");
    }

    private static void replace(Path file, String old, String with) throws IOException {
        assertThat(Files.readString(file)).contains(old);
        Files.writeString(file, Files.readString(file).replace(old, with));
    }

    @Test
    void aModelCannotCallJavaOrShowAnotherFile() throws IOException {
        Path model = folder.resolve("m.em");
        Map<String, String> attempts = Map.of(
                "state x = java.lang.System.exit(1)", "unexpected character '.'",
                "state x = random()", "unknown function 'random'",
                "state x = safeMul(1, 2)", "unknown function 'safeMul'",
                "state x = 1 \u001b[2J", "U+001B",
                "include \"own/private.txt\"", "only an SBML file");
        for (Map.Entry<String, String> attempt : attempts.entrySet()) {
            refused(attempt.getValue(), "simulate", Files.writeString(model, attempt.getKey()), "--times", 1);
        }
    }

    @Test
    void yamlTagsConstructNothing() throws IOException {
        for (String tag : List.of("!!%s", "!%s", "!<tag:yaml.org,2002:%s>")) {
            String text = "format_version: "
                    + String.format(Locale.ROOT, tag, Canary.class.getName().replace("$", "%24")) + " [x]";
            refused("is not valid YAML", "loglik", Files.writeString(folder.resolve("p.yaml"), text));
        }
        assertThat(constructed).isFalse();
    }

    @Test
    void xmlEntitiesAreNotExpanded() throws IOException {
        String entity = " [<!ENTITY e SYSTEM '" + own.toUri() + "'>]>";
        Path sbml = folder.resolve("features.xml");
        replace(sbml, "<sbml ", "<!DOCTYPE sbml" + entity + "<sbml ");
        replace(sbml, "<cn>1</cn>", "<cn>&e;</cn>");
        refused("DOCTYPE", "simulate", sbml, "--times", 1);
        Map<String, String> parts = Samples.workbookParts();
        parts.put(
                Samples.SHEET,
                "<!DOCTYPE worksheet" + entity + parts.get(Samples.SHEET).replace("1.25", "&e;"));
        refused("damaged", "data", Samples.zip(parts, folder.resolve("t.xlsx")), "--time-unit", "h");
    }

    @Test
    @DisabledOnOs(value = OS.WINDOWS, disabledReason = "Making a link needs a privilege there.")
    void linksInARunFolderAreNeitherReadNorWrittenThrough() throws IOException {
        Path run = Runs.eyam(folder.resolve("run"), QUICK);
        for (String name : List.of("run.json", "draws.csv", "inputs", "inputs/data.csv", "analysis/fitted.csv")) {
            Path outside = Files.move(run.resolve(name), folder.resolve("outside"));
            Files.createSymbolicLink(run.resolve(name), outside);
            refused(name + " is a link", "report", run);
            Files.delete(run.resolve(name));
            Files.move(outside, run.resolve(name));
        }
        for (String name : List.of("figures", "stan", "entromatch")) {
            if (Files.exists(run.resolve(name))) {
                Files.move(run.resolve(name), folder.resolve(name));
            }
            Files.createSymbolicLink(run.resolve(name), own.getParent());
            refused(name + " is a link", "report", run, "--threads", 1);
            Files.delete(run.resolve(name));
        }
        Files.delete(run.resolve("report.html"));
        Files.createSymbolicLink(run.resolve("report.html"), own);
        Runs.run("report", run);
        assertThat(own).hasContent(PRIVATE);
        assertThat(own.getParent().toFile().list()).containsExactly("private.txt");
    }

    @Test
    void aSpreadsheetsBlankRowsAreSkippedAndAnEmptiedTableIsNot() throws IOException {
        Path run = Runs.eyam(folder.resolve("run"), QUICK);
        int rows = RunReader.read(run).analysis().fitted().size();
        for (String table : List.of("draws.csv", "analysis/fitted.csv")) {
            Files.writeString(run.resolve(table), Files.readString(run.resolve(table)) + ",,,\n");
        }
        assertThat(RunReader.read(run).analysis().fitted()).hasSize(rows);
        Files.writeString(run.resolve("analysis/fitted.csv"), "");
        refused("has no rows", "report", run);
    }

    @Test
    void aRunsInputsCannotNameOtherFiles() throws IOException {
        Path run = Runs.eyam(folder.resolve("run"), QUICK);
        Path model = run.resolve("inputs/model.em");
        String before = hash(model);
        Files.writeString(model, "include \"../../features.xml\"\n");
        replace(run.resolve("run.json"), before, hash(model));
        refused("'include' works only", "report", run);

        replace(run.resolve("run.json"), "\"tracked\"", "\"petab\"");
        Path yaml = Files.copy(
                folder.resolve("v1.yaml"),
                Files.createDirectory(run.resolve("inputs/petab")).resolve("problem.yaml"));
        replace(yaml, "v1-parameters.tsv", "../../../own/private.txt");
        refused("outside its folder", "report", run);
    }

    @Test
    void aRunsTextStaysTextAndItsProgramsAreNotVouchedFor() throws IOException {
        Path run = Runs.eyam(folder.resolve("run"), QUICK);
        String markup = "\"<script>planted</script>\\u001b[2J\"";
        for (String list :
                List.of("run.json warnings", "analysis/findings.json sentences", "analysis/findings.json notes")) {
            Path file = run.resolve(list.substring(0, list.indexOf(' ')));
            String key = "\"" + list.substring(list.indexOf(' ') + 1) + "\": [";
            replace(file, key, key + markup + (Files.readString(file).contains(key + "]") ? "" : ","));
        }
        Files.writeString(Files.createDirectory(run.resolve("entromatch")).resolve("run.py"), "planted");
        assertThat(Runs.run("report", run)).doesNotContain("warning");
        assertThat(Files.readString(run.resolve("report.html")))
                .contains("&lt;script&gt;planted")
                .doesNotContain("<script");
        for (String program : List.of("posterior.ipynb", "plot_posterior.py", "entromatch/run.py")) {
            assertThat(Files.readString(run.resolve(program))).doesNotContain("planted");
        }
        assertThat(Runs.run("predict", run, "--times", 1, "--draws", 2))
                .contains("planted")
                .doesNotContain("\u001b");
        Files.writeString(run.resolve("plot_posterior.py"), "planted");
        assertThat(Runs.run("report", run)).contains("plot_posterior.py differs");
    }

    private static String hash(Path file) throws IOException {
        return DigestUtils.sha256Hex(Files.readAllBytes(file));
    }
}
