package org.entromatch.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.entromatch.inference.Fit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** SBML and PEtab through the commands. In the model, 8 molecules in a volume of 2 decay at the rate k. */
class FormatsTest {
    private static final String SBML =
            """
            <?xml version="1.0" encoding="UTF-8"?>
            <sbml xmlns="http://www.sbml.org/sbml/level2/version4" level="2" version="4"><model>
            <listOfCompartments><compartment id="V" size="2"/></listOfCompartments>
            <listOfSpecies><species id="A" compartment="V" initialAmount="8" substanceUnits="item"/></listOfSpecies>
            <listOfParameters><parameter id="k" value="1"/></listOfParameters>
            <listOfReactions><reaction id="t"><listOfReactants><speciesReference species="A"/></listOfReactants>
              <kineticLaw><math><apply><times/><ci>V</ci><ci>k</ci><ci>A</ci></apply></math></kineticLaw>
            </reaction></listOfReactions>
            </model></sbml>
            """;

    @TempDir
    private Path folder;

    private final StringWriter err = new StringWriter();

    private String file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text.replace('|', '\t')).toString();
    }

    private String run(int status, String... args) {
        StringWriter out = new StringWriter();
        assertThat(Main.run(new PrintWriter(out), new PrintWriter(err), args))
                .as(err::toString)
                .isEqualTo(status);
        return out.toString();
    }

    private static double cell(String table, int row, int column) {
        return Double.parseDouble(table.lines().toList().get(row).split("[,\t]", -1)[column]);
    }

    /** The concentration halves in each unit of time, so k is log 2. */
    private String problem() throws IOException {
        file("m.xml", SBML);
        file(
                "p.tsv",
                "parameterId|parameterScale|lowerBound|upperBound|nominalValue|estimate|note\nk|log10|0.01|100|2|1|kept");
        file("o.tsv", "observableId|observableFormula|noiseFormula\ny|A|0.01");
        file("c.tsv", "conditionId\nc");
        file("d.tsv", "observableId|simulationConditionId|time|measurement\ny|c|2|1\ny|c|1|2");
        return file(
                "problem.yaml",
                """
                format_version: 1
                parameter_file: p.tsv
                problems:
                - {sbml_files: [m.xml], observable_files: [o.tsv], condition_files: [c.tsv], measurement_files: [d.tsv]}
                """);
    }

    /** With an inflow u, the concentration settles at u / k. The data have k = 1. */
    private String experiments() throws IOException {
        String yaml = problem();
        file(
                "m.xml",
                SBML.replace("</listOfParameters>", "<parameter id='u' value='0'/></listOfParameters>")
                        .replace(
                                "</listOfReactions>",
                                "<reaction id='in' reversible='false'><listOfProducts><speciesReference species='A'/></listOfProducts>"
                                        + "<kineticLaw><math><apply><times/><ci>V</ci><ci>u</ci></apply></math></kineticLaw></reaction></listOfReactions>"));
        file("c.tsv", "conditionId|u\nhigh|8\noff|0");
        file(
                "o.tsv",
                "observableId|observableFormula|noiseFormula|observableTransformation\ny|observableParameter1_y * A|0.05|lin\nz|A|0.1|log10");
        file(
                "d.tsv",
                """
observableId|preequilibrationConditionId|simulationConditionId|time|measurement|observableParameters
y|high|off|1|2.9|1
y|high|off|1|3|1
y|high|off|2|1.1|1
z|high|off|1|3.1|
y||high|inf|16|2
y||high|1|6.5|1
""");
        return yaml;
    }

    @Test
    void dataPrintsAProblemsMeasurementsByCondition() throws IOException {
        assertThat(run(0, "data", experiments()))
                .isEqualTo(
                        """
condition,time,y,z
off after high,1,2.9,3.1
off after high,1,3,NA
off after high,2,1.1,NA
high,1,6.5,NA
high,inf,16,NA
""");
    }

    @Test
    void simulateRunsEachExperimentFromItsPreequilibration() throws IOException {
        String yaml = experiments();
        String table = run(0, "simulate", yaml, "--times", "0,1", "--set", "k=1", "--concentrations");
        assertThat(table).startsWith("condition,time,A.mean,u.mean,A.sd,u.sd\noff after high,0,");
        assertThat(cell(table, 2, 2)).isCloseTo(8 / Math.E, within(1e-4));
        assertThat(cell(table, 4, 2)).isCloseTo(8 - 4 / Math.E, within(1e-4));
        // The steady state is Poisson, and stays so as it decays.
        String noisy = run(0, "simulate", yaml, "--times", "1", "--set", "k=1", "--method", "em", "--system-size", "1");
        assertThat(cell(noisy, 1, 4)).isCloseTo(Math.sqrt(16 / Math.E), within(1e-4));
        run(2, "simulate", yaml, "--times", "-1");
    }

    @Test
    void aProblemsFitIsDrawnAndPredicts() throws IOException {
        Path run = folder.resolve("run");
        run(0, "fit", experiments(), "--sampler", "laplace", "--out", run.toString());
        String page = Files.readString(run.resolve("report.html"));
        assertThat(page).contains("Data and fitted model", "Measured against fitted");
        run(0, "report", run.toString());
        assertThat(Files.readString(run.resolve("report.html"))).isEqualTo(page);

        String table = run(0, "predict", run.toString(), "--times", "1", "--set", "k=1", "--draws", "4");
        assertThat(table.lines().map(line -> line.replaceFirst(",(observable|state|kind),.*", "")))
                .containsExactly(
                        "condition,time,variable",
                        "off after high,1,y",
                        "off after high,1,z",
                        "off after high,1,A",
                        "off after high,1,u",
                        "high,1,y[1]",
                        "high,1,y[2]",
                        "high,1,A",
                        "high,1,u");
        assertThat(cell(table, 1, 4)).isCloseTo(8 / Math.E, within(1e-4));
        assertThat(cell(table, 1, 9)).isCloseTo(0.05, within(1e-9));
        assertThat(cell(table, 2, 11)).isCloseTo(8 / Math.E * Math.pow(10, 0.1645), within(0.03));
        assertThat(cell(table, 6, 4)).isCloseTo(2 * (8 - 4 / Math.E), within(1e-4));
        run(2, "predict", run.toString(), "--times", "1", "--input", "u=0:1");
    }

    @Test
    void compareRanksProblemsOfTheSameMeasurements() throws IOException {
        String yaml = problem();
        file(
                "fixed.tsv",
                "parameterId|parameterScale|lowerBound|upperBound|nominalValue|estimate\nk|lin|0|9|" + Math.log(2)
                        + "|0");
        String text = Files.readString(Path.of(yaml));
        String fixed = file("fixed.yaml", text.replace("p.tsv", "fixed.tsv"));
        Path out = folder.resolve("which");
        run(0, "compare", yaml, fixed, "--out", out.toString());
        double peak = -Math.log(2 * Math.PI * 1e-4);
        // Both measurements move by -2 for a unit of k, and the prior is uniform in log k over four decades.
        double occam = Math.log(Math.sqrt(2 * Math.PI) * 0.01 / Math.sqrt(8) / (Math.log(2) * Math.log(1e4)));
        assertThat(Invocation.cell(out.resolve("compare.csv"), "fixed", "log_evidence"))
                .isCloseTo(peak, within(1e-3));
        assertThat(Invocation.cell(out.resolve("compare.csv"), "problem", "log_evidence"))
                .isCloseTo(peak + occam, within(0.15));

        file("e.tsv", "observableId|simulationConditionId|time|measurement\ny|c|2|1\ny|c|1|2.5");
        run(
                2,
                "compare",
                yaml,
                file("other.yaml", text.replace("d.tsv", "e.tsv")),
                "--out",
                folder.resolve("no").toString());
        assertThat(err.toString()).contains("only on the same measurements");
    }

    @Test
    void aProblemBringsTheDesignOfItsSyntheticData() throws IOException {
        run(2, "synth", problem(), "--times", "1");
        assertThat(err.toString()).contains("brings its own experiments");
        assertThat(run(0, "synth", problem())).startsWith("observableId\t");
    }

    @Test
    void aProblemIsProfiled() throws IOException {
        assertThat(cell(run(0, "profile", problem()), 1, 1)).isCloseTo(Math.log(2), within(1e-3));
    }

    @Test
    void aConvertedModelSimulatesLikeItsSource() throws IOException {
        String sbml = file("m.xml", SBML);
        String em = folder.resolve("m.em").toString();
        run(0, "convert", sbml, "--out", em);
        run(2, "convert", sbml, "--out", em);
        assertThat(run(0, "simulate", em, "--times", "1")).isEqualTo(run(0, "simulate", sbml, "--times", "1"));
        assertThat(cell(run(0, "simulate", sbml, "--times", "1", "--concentrations"), 1, 1))
                .isCloseTo(4 / Math.E, within(1e-5));
    }

    @Test
    void loglikWritesTheSimulationsInTheTablesOrderButNotOverTheProblem() throws IOException {
        String yaml = problem();
        Path table = folder.resolve("s.tsv");
        assertThat(run(0, "loglik", yaml, "--set", "k=1", "--simulations", table.toString()))
                .contains("petab");
        assertThat(Files.readString(table)).startsWith("observableId\tsimulationConditionId\ttime\tsimulation\n");
        assertThat(cell(Files.readString(table), 1, 3)).isCloseTo(4 * Math.exp(-2), within(1e-5));
        run(2, "loglik", yaml, "--simulations", folder.resolve("d.tsv").toString());
        run(2, "loglik", yaml, "--likelihood", "tracked");
        run(2, "loglik", folder.resolve("m.xml").toString());
        assertThat(err.toString()).contains("is part of the problem", "does not apply", "DATA is missing");
    }

    @Test
    void fitWritesAParameterTableAndAFolderThatStandsAlone() throws IOException {
        Path run = folder.resolve("run");
        run(
                0,
                "fit",
                problem(),
                "--objective",
                "likelihood",
                "--random-starts",
                "--sampler",
                "laplace",
                "--out",
                run.toString());
        String table = Files.readString(run.resolve("parameters.tsv"));
        assertThat(cell(table, 1, 4)).isCloseTo(Math.log(2), within(1e-4));
        assertThat(table).endsWith("\t1\tkept\n");
        Files.delete(folder.resolve("m.xml"));
        assertThat(Fit.open(run).estimate("k").best()).isEqualTo(cell(table, 1, 4));
    }
}
