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
