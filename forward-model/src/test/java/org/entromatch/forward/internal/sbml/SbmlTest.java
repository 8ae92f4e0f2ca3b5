package org.entromatch.forward.internal.sbml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.entromatch.forward.internal.expression.Exprs.div;
import static org.entromatch.forward.internal.expression.Exprs.symbol;
import static org.entromatch.forward.internal.sbml.SbmlText.element;
import static org.entromatch.forward.internal.sbml.SbmlText.event;
import static org.entromatch.forward.internal.sbml.SbmlText.list;
import static org.entromatch.forward.internal.sbml.SbmlText.reaction;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.entromatch.common.InputException;
import org.entromatch.common.Integrator;
import org.entromatch.common.Method;
import org.entromatch.common.Solver;
import org.entromatch.forward.Model;
import org.entromatch.forward.Moments;
import org.entromatch.forward.Simulation;
import org.entromatch.forward.internal.network.Network;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class SbmlTest {
    private static final Solver ODE = new Solver(Method.ODE, Integrator.AUTO, 1e-9);
    private static final Solver EM = new Solver(Method.EM, Integrator.AUTO, 1e-9);
    private static final String CELL = list("Compartments", "<compartment id='V' size='2'/>")
            + list(
                    "Species",
                    "<species id='A' compartment='V' initialConcentration='5'/>",
                    "<species id='B' compartment='V' initialAmount='0'/>")
            + list("Parameters", "<parameter id='k' value='0.5'/>", "<parameter id='p' value='1'/>");
    private static final String DECAY =
            list("Reactions", reaction("id='r' reversible='false'", "A", "B", "(times V k A)"));

    private static String cell(String... lists) {
        return SbmlText.model("substanceUnits='item'", CELL, String.join("", lists));
    }

    private static Model read(String text) {
        return Model.parse(text, "m.xml");
    }

    private static double mean(Model model, String name, double time) {
        Moments moments = Simulation.moments(model, new double[] {time}, ODE);
        return moments.mean()[0][moments.names().indexOf(name)];
    }

    private static double variance(Model model, String name, double time) {
        Moments moments = Simulation.moments(model, new double[] {time}, EM);
        int index = moments.names().indexOf(name);
        return moments.covariance()[0][index][index];
    }

    /** Both the model and its conversion must give the value. */
    private static void expect(String sbml, String name, double time, double expected) {
        String converted = EmWriter.write(Equations.of(Sbml.read(sbml, "m.xml"), Map.of()), Set.of());
        assertThat(mean(read(sbml), name, time)).isCloseTo(expected, within(1e-6));
        assertThat(mean(Model.parse(converted, "m.em"), name, time))
                .as(converted)
                .isCloseTo(expected, within(1e-6));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            textBlock =
                    """
            (minus (minus k) (minus p k)) | -1
            (divide p (divide k (times k k))) | 0.5
            (power (minus k) 2) | 0.25
            (root (degree 3) (times -8 p)) | -2
            (plus (log (times 100 p)) (log (logbase 2) k)) | 1
            (factorial (times 10 p)) | 3628800
            (plus (quotient -7 (plus p p)) (rem -7 (plus p p))) | -4
            (plus (sinh k) (cosh k)) | 1.6487213
            (plus (arcsinh (sinh -3)) (arccosh (cosh k)) (arccoth (coth k))) | -2
            (plus (arcsec (sec k)) (arccsc (csc k)) (arccot (cot k))) | 1.5
            (plus (lt 0 k p) (gt p k k) (xor (eq p 1) (neq p k)) (implies (eq k p) (eq k p))) | 2
            (piecewise (piece 3 (and (gt p k) (not (leq p k)))) (piece 4 (or (gt p 0) (gt k 0))) (otherwise 5)) | 3
            (plus (ceiling k) (floor (minus k)) (max k p 3) (times) (plus)) | 4
            (f p k) | 0.5
            """)
    void evaluatesMathMl(String formula, double expected) {
        expect(
                cell(
                        list(
                                "FunctionDefinitions",
                                element("functionDefinition", "id='f'", "(lambda (bvar k) (bvar p) (minus k p))")),
                        list("Rules", element("rateRule", "variable='B'", "(divide " + formula + " V)"))),
                "B",
                1,
                expected);
    }

    /** On JDK 25, the parser's own defaults stop at 100 levels and 100,000 escaped characters. */
    @ParameterizedTest
    @CsvSource({"300, 0", "1, 200000"})
    void deepOrHeavilyEscapedNotesAreRead(int depth, int escapes) {
        String notes = "<notes>" + "<p>".repeat(depth) + "&lt;".repeat(escapes) + "</p>".repeat(depth) + "</notes>";
        assertThat(mean(read(cell(notes, DECAY)), "B", 1)).isEqualTo(mean(read(cell(DECAY)), "B", 1));
    }

    @Test
    void noiseBelongsToAmounts() {
        Model model = read(cell(DECAY));
        double survival = Math.exp(-0.5);
        expect(cell(DECAY), "A", 1, 10 * survival);
        assertThat(mean(model.inConcentrations(), "A", 1)).isCloseTo(5 * survival, within(1e-6));
        assertThat(variance(model, "A", 1)).isCloseTo(10 * survival * (1 - survival), within(1e-6));
        assertThat(variance(model.with("system_size", 100), "A", 1))
                .isCloseTo(0.1 * survival * (1 - survival), within(1e-8));
    }

    @Test
    void takesTheSystemSizeFromTheUnitsAndDoubtsIt() {
        String zeptomole = list(
                "UnitDefinitions",
                "<unitDefinition id='u'>" + list("Units", "<unit kind='mole' scale='-21'/>") + "</unitDefinition>");
        Model small = read(SbmlText.model("extentUnits='u'", zeptomole, CELL, DECAY));
        assertThat(variance(small, "A", 1))
                .isCloseTo(variance(read(cell(DECAY)), "A", 1) / 602.214179, withinPercentage(1e-3));
        assertThat(small.warnings(Method.EM)).isEmpty();
        Model moles = read(SbmlText.model("substanceUnits='mole'", CELL, DECAY));
        assertThat(moles.warnings(Method.EM)).singleElement().asString().contains("6.02e24 molecules");
        assertThat(moles.warnings(Method.ODE)).isEmpty();
        assertThat(read(SbmlText.model("", CELL, DECAY)).warnings(Method.SSA))
                .singleElement()
                .asString()
                .contains("`systemSize()`");
    }

    @Test
    void aReversibleReactionMakesNoiseInBothDirections() {
        Model model = read(cell(list(
                "Reactions",
                reaction("id='r' reversible='true'", "A", "B", "(times V (minus (times k A) (times p B)))"))));
        assertThat(variance(model, "A", 30)).isCloseTo(10 * (2.0 / 3) * (1.0 / 3), within(1e-6));
    }

    @ParameterizedTest
    @ValueSource(strings = {"(tanh (minus A B))", "(times k A (minus 1 k))", "(times (minus A B) (minus A p))"})
    void aNetRateThatCannotBeSplitServesOnlyTheRateEquations(String law) {
        Model model = read(cell(list("Reactions", reaction("id='swap' reversible='true'", "A", "B", law))));
        assertThat(mean(model, "A", 1) + mean(model, "B", 1)).isCloseTo(10, within(1e-6));
        assertThatThrownBy(() -> variance(model, "A", 1))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("'swap'");
    }

    @Test
    void aGrowingCompartmentDilutes() {
        String growing = cell(list(
                "Rules",
                element("rateRule", "variable='V'", "1"),
                element("rateRule", "variable='B'", "1"),
                element("assignmentRule", "variable='p'", "(rateOf A)")));
        expect(growing, "A", 2, 10);
        expect(growing, "B", 2, 8);
        expect(growing, "p", 2, -10.0 / 16);
        assertThat(mean(read(growing).inConcentrations(), "A", 2)).isCloseTo(2.5, within(1e-6));
    }

    @Test
    void anInitialAssignmentIsMadeOnce() {
        expect(
                cell(
                        DECAY,
                        list(
                                "InitialAssignments",
                                element("initialAssignment", "symbol='k'", "(divide A p)"),
                                element("initialAssignment", "symbol='p'", "(times 5 V)"))),
                "A",
                1,
                10 * Math.exp(-0.5));
    }

    @Test
    void localParametersHideGlobalOnesAndBoundarySpeciesStay() {
        String local = DECAY.replace(
                "</kineticLaw>", list("LocalParameters", "<localParameter id='k' value='3'/>") + "</kineticLaw>");
        String text = cell(local).replace("id='A'", "id='A' boundaryCondition='true'");
        expect(text, "A", 1, 10);
        expect(text, "B", 1, 30);
        assertThat(mean(read(text).with("r_k", 1), "B", 1)).isCloseTo(10, within(1e-6));
    }

    @Test
    void stoichiometryMayBeNamedConvertedOrVary() {
        String source = list("Reactions", reaction("id='r' reversible='false'", "", "B", "p"))
                .replace("species='B'", "species='B' id='n' stoichiometry='3'");
        expect(SbmlText.model("conversionFactor='k'", CELL, source), "B", 2, 3);
        expect(cell(source, list("Rules", element("assignmentRule", "variable='n'", "time"))), "B", 2, 2);
    }

    @Test
    void eventsFireWhenTheirTriggerTurnsTrue() {
        String swap = cell(list("Events", event("", "(geq time 1)", "A", "B"), event("", "(geq time 1)", "B", "A")));
        expect(swap, "A", 1, 0);
        expect(swap, "B", 1, 10);
        expect(cell(list("Events", event("initialValue='true'", "(geq time 0)", "A", "1"))), "A", 1, 10);
        expect(cell(list("Events", event("initialValue='false'", "(geq time 0)", "A", "1"))), "A", 1, 2);
        String resized = cell(
                list("Rules", element("rateRule", "variable='A'", "0")),
                list("Events", event("", "(gt time 1)", "V", "4")));
        expect(resized, "A", 2, 10);
        expect(resized, "V", 1, 2);
        expect(resized, "V", 1.001, 4);
    }

    @Test
    void eventsWithOneTriggerShareItsValuesAcrossOthers() {
        String swap = cell(list(
                "Events",
                event("", "(geq time 1)", "A", "B"),
                event("", "(geq time 2)", "B", "(plus B 1)"),
                event("", "(geq time 1)", "B", "A")));
        expect(swap, "A", 1, 0);
        expect(swap, "B", 1, 10);
        expect(swap, "B", 2, 12);
    }

    @Test
    void eventsThatMeetUnderDifferentTriggersNeverGiveASilentWrongValue() {
        String first = event("", "(geq time 1)", "A", "3");
        String window = event("", "(and (geq time 1) (lt time 5))", "B", "A");
        expect(cell(list("Events", first, window)), "B", 1, 10);
        expect(
                cell(list("Events", first, window.replace("id='dose'", "id='late' useValuesFromTriggerTime='false'"))),
                "B",
                1,
                6);
        expect(cell(list("Events", first, event("", "(geq (times time time) 1)", "B", "A"))), "B", 1, 10);
        assertThat(Model.parse(cell(list("Events", first, event("", "(geq time 2)", "B", "A"))), "m.xml")
                        .warnings(Method.ODE))
                .isEmpty();
    }

    static Stream<List<String>> unsupported() {
        return Stream.of(
                List.of(cell(list("Rules", element("algebraicRule", "", "A"))), "algebraic rules"),
                List.of(cell(list("Rules", element("rateRule", "variable='B'", "(delay A 1)"))), "delays"),
                List.of(
                        cell(list(
                                "Events",
                                event("", "(gt time 1)", "A", "5")
                                        .replace("</event>", element("delay", "", "1") + "</event>"))),
                        "has a delay"),
                List.of(cell(DECAY.replace("id='r'", "id='r' fast='true'")), "fast reaction"),
                List.of(
                        cell().replace(
                                        "level=",
                                        "xmlns:c='http://www.sbml.org/sbml/level3/version1/comp/version1' c:required='true' level=")
                                .replace("</model>", "<c:listOfSubmodels/></model>"),
                        "package 'comp'"),
                List.of("<!DOCTYPE sbml [<!ENTITY a 'b'>]>" + cell(), "DOCTYPE"),
                List.of(cell().replace("0.5", "0,5"), "m.xml:3: '0,5' is not a number"),
                List.of(cell(DECAY).replace(" value='0.5'", ""), "'k' has no value"),
                List.of(cell(DECAY.replace("> k <", "> kk <")), "Did you mean 'k'?"),
                List.of(
                        cell(list(
                                "Rules",
                                element("assignmentRule", "variable='k'", "p"),
                                element("assignmentRule", "variable='p'", "k"))),
                        "in terms of itself"),
                List.of(
                        cell(
                                list(
                                        "FunctionDefinitions",
                                        element("functionDefinition", "id='f'", "(lambda (bvar x) (f x))")),
                                list("Rules", element("rateRule", "variable='B'", "(f 1)"))),
                        "in a circle"),
                List.of(cell().substring(0, 200), "not well-formed"));
    }

    @ParameterizedTest
    @MethodSource("unsupported")
    void refusesByName(List<String> textAndMessage) {
        assertThatThrownBy(() -> read(textAndMessage.get(0)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(textAndMessage.get(1));
    }

    @Test
    void anIncludingFileAddsPriorsAndObservablesAndThenStandsAlone(@TempDir Path folder) throws IOException {
        Files.writeString(folder.resolve("decay.xml"), cell(DECAY));
        Path file = Files.writeString(
                folder.resolve("m.em"),
                """
                include "decay.xml"
                param k ~ lognormal(0, 1)
                state A ~ poisson(40)
                observe y ~ normal(A_conc, 1)
                """);
        Model model = Model.parse(Model.read(file).text(), "copy.em");
        assertThat(model.network().estimated())
                .extracting(Network.Parameter::value)
                .containsExactly(0.5);
        assertThat(model.network().observables().get(0).signal()).isEqualTo(div(symbol("A"), symbol("V")));
        assertThat(variance(model, "A", 1)).isCloseTo(40 * Math.exp(-0.5), within(1e-5));
        Files.writeString(
                folder.resolve("decay.xml"),
                cell(DECAY, list("InitialAssignments", element("initialAssignment", "symbol='B'", "A"))));
        assertThatThrownBy(() -> Model.read(file)).hasMessageContaining("'B' is computed from an initial value");
    }

    @Test
    void eventsOnAStateFollowPrioritiesPersistenceAndTriggerValues() {
        String rising = list("Rules", element("rateRule", "variable='k'", "1"));
        String reset = event("", "(gt k 1)", "k", "-9").replace("</event>", element("priority", "", "k") + "</event>");
        String late = event("persistent='true'", "(gt k 1)", "B", "k")
                .replace("</event>", element("priority", "", "0") + "</event>");
        expect(cell(rising, list("Events", late, reset)), "B", 1, 2);
        expect(
                cell(
                        rising,
                        list("Events", late.replace("id='dose'", "id='late' useValuesFromTriggerTime='false'"), reset)),
                "B",
                1,
                -18);
        expect(cell(rising, list("Events", late.replace("persistent='true'", "persistent='false'"), reset)), "B", 1, 0);
        expect(cell(list("Events", event("", "(eq time 0.5)", "B", "3"))), "B", 1, 6);
    }
}
