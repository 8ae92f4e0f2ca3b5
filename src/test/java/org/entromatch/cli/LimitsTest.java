package org.entromatch.cli;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.assertj.core.api.SoftAssertions;
import org.entromatch.common.internal.Limits;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each limit is met before a heap of 256 MB or a default stack runs out. */
class LimitsTest {
    private static final String STATE = "state x = 1\n";

    @TempDir
    private Path folder;

    private final List<List<String>> commands = new ArrayList<>();
    private final List<String> expected = new ArrayList<>();

    @Test
    void refusalsAreClearInASmallHeap() throws IOException, InterruptedException {
        Samples.copyTo(folder);
        models();
        sbml();
        petab();
        tables();
        flags();
        withinTheLimits();
        List<String> answers = SmallHeap.run(commands, folder);
        SoftAssertions.assertSoftly(softly -> {
            for (int i = 0; i < commands.size(); i++) {
                softly.assertThat(answers.get(i))
                        .as("%s", commands.get(i))
                        .matches(expected.get(i) + ".*")
                        .hasSizeLessThan(5000);
            }
        });
    }

    private void models() throws IOException {
        refused("limit of 50 MB", "simulate", sparse("large.em", 51), "--times", "1");
        model("over 5000000 characters", "#".repeat(5_000_001));
        model(":2:.* names, numbers and signs", STATE + "let y = " + "1+".repeat(2_400_000) + "1");
        model(":1:7: .*longer than 1000", "state " + "x".repeat(1001) + " = 1");
        model("nested more than 100", "state x = " + "(".repeat(100_000) + "1" + ")".repeat(100_000));
        model("nested more than 100", "for i in 0..1 {".repeat(10_000));
        model("wait for later ones", STATE + "for i in 0..9999 { let a[i] = a[i+1] }");
        model("shape is above the limit", STATE + "param g ~ gamma(1e20, 3)");
        model("median cannot be computed", STATE + "param g ~ normal(0, 1) in [1e200, 1e201]");
        model("more than 2000 states", "for i in 0..2000 { state x[i] = 1 }");
        model("more than 200000 statements", STATE + "for i in 0..999 { for j in 0..999 { let a[i,j] = 1 } }");
        model("more than 2000000 terms", "state x = sum(i in 1..99999, sum(j in 1..99999, 1))");
        model("500000 different terms", STATE + "let y = sum(i in 1..1999999, sin(x + i))");
        model("too entangled", STATE + "d(x) = sum(i in 1..50000, dW(i))");
        model("too entangled", STATE + "param p[0] = 1\nfor i in 1..99999 { param p[i] = sin(p[i-1]) }");
    }

    private void sbml() throws IOException {
        model("nested more than 400", "<sbml>" + "<a>".repeat(100_000));
        model("more than 500000 elements", "<sbml>" + "<a/>".repeat(2_000_000));
        model(
                "more than 2000 states",
                sbml("<listOfParameters>" + each(2001, "<parameter id='p%d' value='1'/>")
                        + "</listOfParameters><listOfRules>"
                        + each(2001, "<rateRule variable='p%d'><math><cn>1</cn></math></rateRule>")
                        + "</listOfRules>"));
        model("more than 1000 events", sbml("<listOfEvents>" + "<event/>".repeat(1001) + "</listOfEvents>"));
        model(
                "is not a number",
                sbml("<listOfParameters><parameter id='p' value='" + "1".repeat(1_000_000)
                        + "x'/></listOfParameters>"));
        // Each of 60 functions calls the one before it twice.
        String functions = each(
                60,
                "<functionDefinition id='f%2$d'><math><lambda><bvar><ci>x</ci></bvar><apply><ci>f%1$d</ci><apply><ci>f%1$d</ci><ci>x</ci></apply></apply></lambda></math></functionDefinition>");
        String doubling = sbml(
                "<listOfFunctionDefinitions><functionDefinition id='f0'><math><lambda><bvar><ci>x</ci></bvar><apply><sinh/><ci>x</ci></apply></lambda></math></functionDefinition>"
                        + functions
                        + "</listOfFunctionDefinitions><listOfParameters><parameter id='p' value='1'/></listOfParameters><listOfRules><rateRule variable='p'><math><apply><ci>f60</ci><ci>p</ci></apply></math></rateRule></listOfRules>");
        model("500000 different terms", doubling);
        model("2000000 terms", doubling.replace("<sinh/>", "<plus/>"));
        model("in a circle", doubling.replace("<sinh/>", "<ci>f60</ci>"));
    }

    private void petab() throws IOException {
        refused("limit of 1 MB", "loglik", file(".yaml", "#".repeat(1_000_001)));
        refused("Nesting Depth", "loglik", file(".yaml", "[".repeat(100_000)));
        refused(
                "aliases",
                "loglik",
                file(".yaml", "a0: &a0 [x]\n" + each(24, "a%2$d: &a%2$d [*a%1$d, *a%1$d]\n") + "format_version: *a24"));
        refused("aliases expand", "loglik", file(".yaml", "format_version: &a [[*a]]"));
        String problem = Files.readString(folder.resolve("v1.yaml"));
        String again = Path.of(file(".tsv", " ".repeat(1_000_000))).getFileName() + ",";
        refused("limit of 100 MB", "loglik", file(".yaml", problem.replace("v1-observables.tsv", again.repeat(1000))));
        String wide = file(".tsv", "parameterId\testimate" + each(10_000, "\tc%d") + "\nk".repeat(10_000));
        refused("limit of 10000000 cells", "loglik", file(".yaml", problem.replace("v1-parameters.tsv", wide)));
    }

    private void tables() throws IOException {
        refused("limit of 1000 MB", "data", sparse("large.csv", 1001));
        refused("line 2: a cell is longer", "data", file(".csv", "time,y\n1," + "7".repeat(10_000_000)));
        refused("line 2: .*limit of 200000 cells", "data", file(".csv", "time,y\n" + "1,".repeat(1_000_000)));
        refused(
                "limit of 200000000 cells",
                "data",
                file(".csv", "time,y" + each(50_000, ",c%d") + "\n1,2".repeat(50_000)));
        refused("looks at each cell", "data", file(".csv", "time,y\n" + each(20_000, "#a%1$d,b%1$d\n") + "1,2\n"));
        Map<String, String> parts = Samples.workbookParts();
        String far = each(4000, "<row r='%2$d'><c r='XFD%2$d'><v>1</v></c></row>");
        parts.put(Samples.SHEET, "<worksheet><sheetData>" + far + "</sheetData></worksheet>");
        refused(
                "limit of .* cells",
                "data",
                Samples.zip(parts, folder.resolve("far.xlsx")).toString());
    }

    private void flags() throws IOException {
        String model = file(".em", STATE + "d(x) = -x*dt + dW(a)\nobserve y = x");
        refused("limit of 1000000 times", "simulate", model, "--times", "0:1:1e-300");
        refused("STEP must be positive", "simulate", model, "--times", "0:1e10:1e-2147483640");
        refused("limit of 200000000 steps", "simulate", model, "--times", "1", "--method", "sde", "--step", "1e-30");
        refused("--runs must lie", "simulate", model, "--times", "1", "--method", "sde", "--runs", "2000000000");
        refused("--threads must lie", "synth", model, "--times", "1", "--threads", "1000000");
        refused("50000000 rows", "synth", model, "--times", "1,2", "--cells", "2000000000");
        refused("40000", "scan", model, "--grid", "k=0:1:40001");
        expect(
                "3 error: .*limit of 200000000 jumps",
                "simulate",
                file(".em", STATE + "-> x; 1e12"),
                "--times",
                "1",
                "--method",
                "ssa",
                "--paths");
    }

    private void withinTheLimits() throws IOException {
        String deep = "param k = 1\n" + STATE + "let a[0] = x\nfor i in 1..5000 { let a[i] = sin(a[i-1]) }\n";
        expect(
                "0 ",
                "simulate",
                file(".em", deep + "d(x) = " + "sin(".repeat(95) + "a[5000]" + ")".repeat(95) + "*dt"),
                "--times",
                "0.1");
        expect("0 ", "data", file(".csv", "time,0,1,2\n".repeat(10_000) + "y,1,2,3\n"));
        String ring =
                "for i in 0..99 {\nstate x[i] = i % 3\nd(x[i]) = (2/(1 + x[(i+1) % 100]^2) - x[i])*dt + 0.1*dW(i)\n}";
        expect("0 ", "simulate", file(".em", ring), "--times", "0:1:0.5");
        expect("3 error: out of memory.*-Xmx1g", "simulate", file(".em", ring), "--times", "0:1:1e-5");
        refused("roomy.csv cannot be read: out of memory.*-Xmx1g", "data", sparse("roomy.csv", 900));
    }

    private static String sbml(String lists) {
        return "<sbml level='3'><model>" + lists + "</model></sbml>";
    }

    /** The format gets each index from 0, and the next. */
    private static String each(int count, String format) {
        return IntStream.range(0, count)
                .mapToObj(i -> String.format(Locale.ROOT, format, i, i + 1))
                .collect(Collectors.joining());
    }

    private String file(String ending, String text) throws IOException {
        return Files.writeString(Files.createTempFile(folder, "case", ending), text)
                .toString();
    }

    private String sparse(String name, long megabytes) throws IOException {
        try (var file = new RandomAccessFile(folder.resolve(name).toFile(), "rw")) {
            file.setLength(megabytes * Limits.MEGABYTE);
        }
        return folder.resolve(name).toString();
    }

    private void model(String message, String text) throws IOException {
        refused(message, "simulate", file(".em", text), "--times", "1");
    }

    private void refused(String message, String... command) {
        expect("2 error: .*" + message, command);
    }

    private void expect(String answer, String... command) {
        commands.add(List.of(command));
        expected.add(answer);
    }
}
