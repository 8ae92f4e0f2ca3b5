package org.entromatch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.entromatch.export.Report;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class ReportTest {
    private static final String[] QUICK = {"--sampler", "laplace", "--draws", "50", "--correct", "off"};

    @TempDir
    Path folder;

    @Test
    void usersTextStaysText() throws IOException {
        Runs.odd(folder, QUICK);
        assertThat(folder.resolve("report.html"))
                .content(StandardCharsets.UTF_8)
                .contains("&lt;script&gt;", "level (derived)")
                .doesNotContain("<script", "<b>");
        assertThat(folder.resolve("figures/fit.svg"))
                .content(StandardCharsets.UTF_8)
                .contains("&lt;b&gt;$x^$ &amp; &lt;/svg&gt;");
        assertThat(folder.resolve("stan/chain-1.csv"))
                .content(StandardCharsets.UTF_8)
                .contains("energy__,k_0,λ,chain\n");
    }

    @Test
    void aParameterPerAColumnGetsAForestPlotWhoseLabelsStayText() throws IOException {
        Path model = Files.writeString(
                folder.resolve("m.em"), "param k = 1 ~ normal(0, 5) per drug\nstate x = k\nobserve y ~ normal(x, 0.3)");
        Path data = Files.writeString(
                folder.resolve("d.csv"),
                "drug,time,y\n\"5-FU, 1/10\",1,1.1\n\"5-FU, 1/10\",2,0.9\n<b>[a],1,2.2\n<b>[a],2,1.8\n");
        Path run = folder.resolve("run");
        Runs.run("fit", model, data, "--out", run);
        assertThat(run.resolve("figures/groups.svg"))
                .content(StandardCharsets.UTF_8)
                .contains(">5-FU, 1/10<", ">&lt;b&gt;[a]<");
        assertThat(run.resolve("report.html"))
                .content(StandardCharsets.UTF_8)
                .contains("id=\"groups\"", "k[5-FU, 1/10]")
                .doesNotContain("<b>");
    }

    @Test
    void redrawingGivesTheSameReportAndKeepsAnEditedScript() throws IOException {
        Runs.odd(folder, QUICK);
        String first = Files.readString(folder.resolve("report.html"));
        Files.delete(folder.resolve("report.html"));
        Files.writeString(folder.resolve("plot_posterior.py"), "mine");
        Runs.run("report", folder, "--threads", 1);
        assertThat(Files.readString(folder.resolve("report.html")).equals(first))
                .isTrue();
        assertThat(folder.resolve("plot_posterior.py")).hasContent("mine");
    }

    @Test
    void theReportsCommandRepeatsTheFit() throws IOException {
        Runs.eyam(folder, "--draws", "30", "--chains", "2", "--seed", "5", "--set", "alpha=2.5", "--correct", "off");
        String page = Files.readString(folder.resolve("report.html"));
        String command = page.substring(
                page.lastIndexOf("<pre>entromatch ") + "<pre>entromatch ".length(), page.lastIndexOf("</pre>"));
        Runs.run(Arrays.stream(command.replace("&#x3D;", "=").split("[\\s\\\\]+"))
                .map(word -> word.startsWith("inputs/") || word.equals("again") ? folder.resolve(word) : word)
                .toArray());
        assertThat(folder.resolve("again/draws.csv")).hasSameTextualContentAs(folder.resolve("draws.csv"));
    }

    @Test
    void theMethodsParagraphSaysWhatWasDone() {
        Runs.eyam(folder, "--method", "particle", "--seed", "7");
        assertThat(folder.resolve("report.html"))
                .content(StandardCharsets.UTF_8)
                .contains("(seed 7)", "by a particle filter", "by adaptive importance sampling", "found no misfit")
                .doesNotContain("not checked", "did not converge");
        Runs.eyam(folder, "--method", "lna", "--correct", "off", "--sampler", "nuts", "--draws", "20");
        assertThat(folder.resolve("report.html"))
                .content(StandardCharsets.UTF_8)
                .contains("linear noise approximation. Its error was not checked. We took 80 posterior draws")
                .contains("The fit did not converge.");
    }

    @Test
    void aNewFitLeavesNoFigureOrChainOfTheOldOne() {
        Runs.eyam(folder, QUICK);
        assertThat(folder.resolve("figures/pairs.png")).exists();
        Runs.eyam(folder, "--sampler", "none", "--correct", "off");
        assertThat(folder.resolve("figures/pairs.png")).doesNotExist();
        assertThat(folder.resolve("stan")).isEmptyDirectory();
    }

    @Test
    void benchmarkAndCompareWriteReports() throws IOException {
        Runs.odd(folder, "--sampler", "none", "--no-report");
        assertThat(folder.resolve("report.html")).doesNotExist();
        assertThat(Report.write(folder)).isEmpty();
        assertThat(folder.resolve("report.html")).exists();
        Path model = folder.resolve("odd.em");
        Runs.run(
                "benchmark",
                model,
                "--times",
                "1,2",
                "--cells",
                20,
                "--replicates",
                4,
                "--methods",
                "em",
                "--sampler",
                "laplace",
                "--calibrate",
                "--out",
                folder.resolve("study"));
        assertThat(folder.resolve("study/report.html"))
                .content(StandardCharsets.UTF_8)
                .contains("id=\"coverage\"", "id=\"recovery\"", "id=\"ranks\"");
        Path rival = Files.writeString(
                folder.resolve("a&b.em"), "param m = 4 ~ normal(4, 2)\nstate x = m\nobserve y ~ normal(x, 0.3)");
        Runs.run("compare", folder.resolve("odd.csv"), rival, model, "--draws", 100, "--out", folder.resolve("which"));
        assertThat(folder.resolve("which/report.html"))
                .content(StandardCharsets.UTF_8)
                .contains("The data favour odd.", "a&amp;b", "id=\"ranking\"");
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void withoutFontsTheReportIsStillWrittenAndSaysWhatToInstall() throws IOException, InterruptedException {
        Runs.eyam(folder, "--sampler", "none", "--correct", "off", "--no-report");
        ProcessBuilder builder = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Djava.awt.headless=true",
                        "-Duser.home=" + folder,
                        "-cp",
                        System.getProperty("java.class.path"),
                        Main.class.getName(),
                        "report",
                        folder.toString())
                .redirectErrorStream(true);
        builder.environment()
                .put(
                        "FONTCONFIG_FILE",
                        Files.writeString(
                                        folder.resolve("fonts.conf"),
                                        "<fontconfig><cachedir>" + folder + "</cachedir></fontconfig>")
                                .toString());
        Process process = builder.start();
        String said = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor()).as(said).isZero();
        assertThat(said).containsOnlyOnce("fonts-dejavu-core").doesNotContain("\tat ");
        assertThat(folder.resolve("report.html"))
                .content(StandardCharsets.UTF_8)
                .contains("id=\"network\"");
    }
}
