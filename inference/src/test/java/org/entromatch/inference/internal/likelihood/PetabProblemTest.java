package org.entromatch.inference.internal.likelihood;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.entromatch.common.Contender;
import org.entromatch.common.InputException;
import org.entromatch.common.Integrator;
import org.entromatch.common.Method;
import org.entromatch.common.Sampler;
import org.entromatch.common.Solver;
import org.entromatch.common.Verdict;
import org.entromatch.common.internal.LogDensity;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.datasets.internal.petab.PetabProblem;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.prior.ParameterPrior;
import org.entromatch.forward.internal.prior.Prior;
import org.entromatch.inference.Benchmark;
import org.entromatch.inference.Fit;
import org.entromatch.inference.FitOptions;
import org.entromatch.inference.Problem;
import org.entromatch.inference.internal.density.prior.Priors;
import org.entromatch.inference.internal.likelihood.compiled.CompiledModel;
import org.entromatch.inference.result.Recovery;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The model is a pool A in a volume V, fed at the rate k and lost at the rate g, so it has closed forms. */
class PetabProblemTest {
    private static final String MODEL =
            """
            <sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
            <model substanceUnits="item">
            <listOfCompartments><compartment id="V" size="1"/></listOfCompartments>
            <listOfSpecies><species id="A" compartment="V" initialConcentration="0"/></listOfSpecies>
            <listOfParameters><parameter id="k" value="4"/><parameter id="a0" value="1"/></listOfParameters>
            <listOfInitialAssignments>
              <initialAssignment symbol="A"><math><apply><times/><ci>a0</ci><ci>k</ci></apply></math></initialAssignment>
            </listOfInitialAssignments>
            <listOfReactions>
              <reaction id="in" reversible="false"><listOfProducts><speciesReference species="A"/></listOfProducts>
                <kineticLaw><math><apply><times/><ci>V</ci><ci>k</ci></apply></math></kineticLaw></reaction>
              <reaction id="out" reversible="false"><listOfReactants><speciesReference species="A"/></listOfReactants>
                <kineticLaw><math><apply><times/><ci>V</ci><ci>rate</ci><ci>A</ci></apply></math>
                  <listOfLocalParameters><localParameter id="rate" value="9"/></listOfLocalParameters></kineticLaw></reaction>
            </listOfReactions>
            EVENTS
            </model></sbml>
            """;
    private static final String DOUBLING_AT_2 =
            """
            <listOfEvents><event><trigger><math><apply><geq/>
              <csymbol definitionURL="http://www.sbml.org/sbml/symbols/time"/><cn>2</cn></apply></math></trigger>
              <listOfEventAssignments><eventAssignment variable="A">
                <math><apply><times/><cn>2</cn><ci>A</ci></apply></math>
              </eventAssignment></listOfEventAssignments></event></listOfEvents>
            """;
    private static final double[] NOMINAL = {0.5, 3, 0.7};

    @TempDir
    private Path folder;

    private final Map<String, String> files = new HashMap<>(Map.of(
            "model.xml", MODEL.replace("EVENTS", ""),
            "problem.yaml",
                    """
                format_version: 2.0.0
                model_files: {m: {language: sbml, location: model.xml}}
                parameter_files: [parameters]
                observable_files: [observables]
                measurement_files: [measurements]
                condition_files: [conditions]
                experiment_files: [experiments]
                mapping_files: [mapping]
                """,
            "mapping", "petabEntityId|modelEntityId\ng|out.rate",
            "parameters",
                    """
                parameterId|lowerBound|upperBound|nominalValue|estimate
                g|0.01|10|0.5|true
                dose|0|10|3|true
                sigma|0.1|1|0.7|true
                """,
            "observables", "observableId|observableFormula|noiseFormula\ny|A|sigma",
            "conditions",
                    """
                conditionId|targetId|targetValue
                low|k|dose
                high|k|2*k
                add|A|A + dose*time
                grow|V|dose
                feedback|k|A
                """,
            "experiments", "experimentId|time|conditionId"));

    private PetabProblem problem() throws IOException {
        for (Map.Entry<String, String> file : files.entrySet()) {
            Files.writeString(folder.resolve(file.getKey()), file.getValue().replace('|', '\t'));
        }
        return PetabProblem.read(folder.resolve("problem.yaml"), Map.of());
    }

    private CompiledModel compiled(Method method) throws IOException {
        return new CompiledModel(problem().network(), problem().data(), new Solver(method, Integrator.AUTO, 1e-9));
    }

    private Likelihood likelihood(Method method) throws IOException {
        return compiled(method).bind(problem().data(), TaskRunner.SERIAL);
    }

    private void run(String periods, String... experimentsAndTimes) {
        files.put("experiments", "experimentId|time|conditionId\n" + periods);
        files.put(
                "measurements",
                "observableId|measurement|experimentId|time\ny|5|" + String.join("\ny|5|", experimentsAndTimes));
    }

    private static double relaxed(double from, double feed, double time) {
        return feed / 0.5 + (from - feed / 0.5) * Math.exp(-0.5 * time);
    }

    /** Also checks the gradient, without and with intrinsic noise, against central differences. */
    private void expect(double... simulated) throws IOException {
        assertThat(compiled(Method.ODE).typicalValues(problem().data(), NOMINAL).itemValues())
                .containsExactly(simulated, within(1e-6));
        for (Method method : List.of(Method.ODE, Method.EM)) {
            LogDensity density = likelihood(method).newEvaluator();
            double[] gradient = new double[NOMINAL.length];
            assertThat(density.at(NOMINAL, gradient)).isFinite().isEqualTo(density.at(NOMINAL, null));
            for (int i = 0; i < NOMINAL.length; i++) {
                double[] moved = NOMINAL.clone();
                moved[i] += 1e-4;
                double above = density.at(moved, null);
                moved[i] -= 2e-4;
                double slope = (above - density.at(moved, null)) / 2e-4;
                assertThat(gradient[i])
                        .as("%s, parameter %d", method, i)
                        .isCloseTo(slope, within(1e-4 * (1 + Math.abs(slope))));
            }
        }
    }

    @Test
    void theFirstPeriodComesBeforeInitialAssignments() throws IOException {
        run("e|5|low", "e|6", "|1", "e|5");
        expect(relaxed(3, 3, 1), relaxed(4, 4, 1), 3);
    }

    @Test
    void experimentsShareAPreequilibrationAndMayEndInASteadyState() throws IOException {
        run("a|-inf|low\na|0|high\nb|-inf|low\nb|1|add\nb|2|high", "a|1", "a|inf", "b|1", "b|3");
        expect(relaxed(6, 6, 1), 12, 9, relaxed(relaxed(9, 3, 1), 6, 1));
    }

    @Test
    void aResizedCompartmentKeepsConcentrationsAndAParameterMayTakeAStatesValue() throws IOException {
        run("e|0|\ne|1|grow\ne|1|feedback", "e|1", "e|2");
        double first = relaxed(4, 4, 1);
        expect(first, relaxed(first, first, 1));
    }

    @Test
    void aConditionComesBeforeAnEventOfTheSameTime() throws IOException {
        files.put("model.xml", MODEL.replace("EVENTS", DOUBLING_AT_2));
        run("e|0|\ne|2|add\nf|-inf|low\nf|1|", "e|2", "f|2");
        expect(2 * (relaxed(4, 4, 2) + 6), 12);
    }

    @ParameterizedTest
    @CsvSource({"geq,-1,6", "lt,1,12"})
    void anEventFiresAfterAPreequilibrationOnlyIfItsTriggerTurnsTrue(String relation, int time, double start)
            throws IOException {
        String event = DOUBLING_AT_2.replace("<trigger>", "<trigger initialValue='false'>");
        files.put(
                "model.xml",
                MODEL.replace("EVENTS", event.replace("geq", relation).replaceFirst(">2<", ">" + time + "<")));
        run("a|-inf|low\na|0|high\nb|-inf|low\nb|0|", "a|0", "a|2", "b|0");
        expect(start, relaxed(start, 6, 2), start);
    }

    @Test
    void intrinsicNoiseAddsToTheMeasurementError() throws IOException {
        run("", "|inf");
        double poissonPlusError = 8 + 0.49;
        assertThat(likelihood(Method.EM).value(NOMINAL, null))
                .isCloseTo(-0.5 * Math.log(2 * Math.PI * poissonPlusError) - 4.5 / poissonPlusError, within(1e-6));
    }

    /** The pool stays empty, so the solver never sees how stiff it is, while the volume keeps the solve moving. */
    @Test
    void theGradientSurvivesAStiffStateThatNeverMoves() throws IOException {
        files.put(
                "model.xml",
                MODEL.replace(
                        "EVENTS",
                        "<listOfRules><rateRule variable='V'><math><ci>V</ci></math></rateRule></listOfRules>"));
        files.put("conditions", "conditionId|targetId|targetValue\nlow|k|dose");
        run("e|0|low", "e|3");
        double[] gradient = new double[3];
        likelihood(Method.ODE).value(new double[] {1e4, 0, 1}, gradient);
        // The concentration settles at dose/(g + 1), and the residual is 5.
        assertThat(gradient[1]).isCloseTo(5 / (1e4 + 1), within(1e-8));
    }

    private void versionOne() {
        files.put(
                "problem.yaml",
                """
                format_version: 1
                parameter_file: parameters
                problems:
                - {sbml_files: [model.xml], observable_files: [observables], measurement_files: [measurements], condition_files: [conditions]}
                """);
        files.put(
                "model.xml",
                MODEL.replace("EVENTS", "")
                        .replace("<ci>rate", "<ci>g")
                        .replace("<parameter id=\"k\"", "<parameter id=\"g\"/><parameter id=\"k\""));
        files.put("conditions", "conditionId|k|A|offset\nrest|dose|NaN|0\nkept||NaN|1\nreset|1|dose|2");
    }

    @Test
    void versionOneKeepsStatesButNotParametersAcrossAnEmptyCell() throws IOException {
        versionOne();
        files.put(
                "observables",
                "observableId|observableFormula|noiseFormula\ny|observableParameter1_y*A + offset**2|noiseParameter1_y*y");
        files.put(
                "measurements",
                """
                observableId|preequilibrationConditionId|simulationConditionId|time|measurement|observableParameters|noiseParameters
                y|rest|kept|1|5|1|sigma
                y|rest|reset|1|5|dose|0.2
                y||reset|0|5|2|0.3
                """);
        expect(relaxed(6, 4, 1) + 1, 3 * relaxed(3, 1, 1) + 4, 10);
    }

    @Test
    void scoresEachKindOfNoise() throws IOException {
        versionOne();
        files.put(
                "observables",
                """
                observableId|observableFormula|noiseFormula|observableTransformation|noiseDistribution
                a|A|sigma||
                b|A|sigma|log10|normal
                c|A|sigma|lin|laplace
                d|A|sigma|log|laplace
                """);
        files.put("conditions", "conditionId\nc");
        files.put(
                "measurements",
                "observableId|simulationConditionId|time|measurement\na|c|0|2\nb|c|0|40\nc|c|0|2\nd|c|0|2");
        double normal = -Math.log(0.7 * Math.sqrt(2 * Math.PI));
        assertThat(likelihood(Method.ODE).pointwise().orElseThrow().apply(NOMINAL))
                .containsExactly(
                        new double[] {
                            normal - 2 / 0.49,
                            normal - 0.5 / 0.49 - Math.log(40 * Math.log(10)),
                            -Math.log(1.4) - 2 / 0.7,
                            -Math.log(2.8) - Math.log(2) / 0.7
                        },
                        within(1e-12));
    }

    /** The densities at 2, from the specification's formulas. */
    @ParameterizedTest
    @CsvSource({
        "cauchy, 1;2, -inf, 0.127323954",
        "chisquare, 4, 0, 0.183939721",
        "exponential, 4, 0, 0.151632665",
        "gamma, 2;4, 0, 0.075816332",
        "laplace, 1;2, -inf, 0.151632665",
        "laplace, 1;2, 1, 0.303265330",
        "log-laplace, 0;1, 0, 0.125",
        "log-normal, 0;1, 0, 0.156874019",
        "log-uniform, 1;4, 0, 0.360673760",
        "rayleigh, 2, 0, 0.303265330"
    })
    void readsPriors(String type, String arguments, String lower, double density) throws IOException {
        run("", "|1");
        files.put(
                "parameters",
                "parameterId|lowerBound|upperBound|estimate|priorDistribution|priorParameters\nsigma|" + lower
                        + "|inf|true|" + type + "|" + arguments);
        Network.Parameter parameter = problem().network().parameters().get(0);
        ParameterPrior prior = Priors.of(List.of(parameter)).each().get(0);
        assertThat(Math.exp(prior.logDensity(2))).isCloseTo(density, within(1e-8));
        assertThat(prior.cdf(parameter.value())).isCloseTo(0.5, within(1e-8));
        double slope = (prior.logDensityAt(0.3 + 1e-6, true) - prior.logDensityAt(0.3 - 1e-6, true)) / 2e-6;
        assertThat(prior.slopeAt(0.3, true)).isCloseTo(slope, within(1e-6));
        // The objective takes the same density, whatever the prior's own scale.
        assertThat(Math.exp(prior.logDensityAt(prior.unconstrain(2), false))).isCloseTo(density, within(1e-8));
        assertThat(prior.slopeAt(0.3, false))
                .isCloseTo(
                        (prior.logDensityAt(0.3 + 1e-6, false) - prior.logDensityAt(0.3 - 1e-6, false)) / 2e-6,
                        within(1e-6));
    }

    @Test
    void equalBoundsFixAParameter() throws IOException {
        run("", "|1");
        files.put("parameters", "parameterId|lowerBound|upperBound|nominalValue|estimate\nsigma|2|2|2|true");
        assertThat(problem().network().estimated()).isEmpty();
        assertThat(problem().warnings(Method.ODE)).anyMatch(warning -> warning.contains("equal bounds"));
    }

    @Test
    void aPriorOnTheLog10ScaleBecomesOneOnTheNaturalLogarithm() throws IOException {
        versionOne();
        files.put(
                "parameters",
                """
                parameterId|parameterScale|lowerBound|upperBound|nominalValue|estimate|objectivePriorType|objectivePriorParameters
                g|log10|0.1|10|1|1|parameterScaleNormal|1;2
                sigma|log10|0.1|10|1|1||
                """);
        files.put("conditions", "conditionId\nc");
        files.put("measurements", "observableId|simulationConditionId|time|measurement\ny|c|0|2");
        assertThat(problem().network().parameters())
                .extracting(Network.Parameter::prior)
                .containsExactly(
                        new Prior(Prior.Kind.LOGNORMAL, List.of(Math.log(10), 2 * Math.log(10)), 0.1, 10),
                        new Prior(Prior.Kind.LOGUNIFORM, List.of(0.1, 10.0), 0.1, 10));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            textBlock =
                    """
            observables # |A| # |AA| # observables:2: unknown id 'AA'
            observables # |A| # |A +| # ends too soon
            observables # |A| # |y| # in terms of itself
            measurements # y|5 # z|5 # measurements:2: unknown observableId 'z'
            measurements # e|6 # e|4 # before the experiment's start
            measurements # y|5 # y|5,1 # Use a decimal point
            measurements # | # , # separated by tabs
            conditions # low|k # low|dose # the parameter table gives its value
            experiments # e|5|low # e|5|lwo # Did you mean 'low'?
            parameters # 0.01|10 # 10|0.01 # above upperBound
            problem.yaml # sbml # pysb # 'pysb' is not supported
            problem.yaml # format_version # extensions: {sciml: {required: true}}\\nformat_version # extension 'sciml'
            """)
    void namesTheFaultInATable(String file, String sound, String faulty, String message) {
        run("e|5|low", "e|6");
        files.put(file, files.get(file).replace(sound, faulty.replace("\\n", "\n")));
        assertThatThrownBy(this::problem).isInstanceOf(InputException.class).hasMessageContaining(message);
    }

    /** Immigration and death keep a Poisson distribution, here with a dose of 3 molecules added to it. */
    @Test
    void simulatedCellsFollowPreequilibrationDosesAndSteadyStates() throws IOException {
        int cells = 1500;
        run(
                "e|-inf|low\ne|0|high\ne|1|add",
                Stream.of("e|0", "e|1", "e|inf")
                        .flatMap(row -> Collections.nCopies(cells, row).stream())
                        .toArray(String[]::new));
        double[] values = compiled(Method.EM)
                .simulator(Method.SSA)
                .source(NOMINAL, problem().data(), TaskRunner.SERIAL)
                .draw(1, TaskRunner.SERIAL)
                .itemValues();
        double[] poisson = {6, relaxed(6, 6, 1), 12};
        for (int i = 0; i < poisson.length; i++) {
            double variance = poisson[i] + 0.49;
            assertThat(StatUtils.mean(values, i * cells, cells))
                    .isCloseTo(poisson[i] + (i == 1 ? 3 : 0), within(4 * Math.sqrt(variance / cells)));
            assertThat(StatUtils.variance(values, i * cells, cells))
                    .isCloseTo(variance, within(4 * variance * Math.sqrt(2.2 / cells)));
        }
    }

    @Test
    void syntheticDataAreAMeasurementTableOfTheSameProblem() throws IOException {
        run("e|0|low", "e|2", "e|1");
        problem();
        var table = new StringBuilder();
        Problem.read(folder.resolve("problem.yaml"))
                .with(Map.of("sigma", 1e-9))
                .synthesize(Solver.of(Method.ODE), 1)
                .run()
                .write(table);
        files.put("measurements", table.toString());
        assertThat(problem().data().itemValues())
                .containsExactly(new double[] {relaxed(3, 3, 2), relaxed(3, 3, 1)}, within(1e-5));
    }

    @Test
    void aFitWithIntrinsicNoiseGetsAVerdictAndABenchmarkRecoversTheTruth() throws IOException {
        files.put(
                "parameters",
                "parameterId|lowerBound|upperBound|nominalValue|estimate\ng|||0.5|false\ndose|1|100|20|true\nsigma|||0.7|false");
        run("e|-inf|low\ne|0|high", "e|0", "e|0.5", "e|1", "e|2", "e|4");
        files.compute("measurements", (name, text) -> text.replace("y|5|", "y|55|"));
        problem();
        Problem problem = Problem.read(folder.resolve("problem.yaml"));
        FitOptions options = new FitOptions()
                .solver(Solver.of(Method.EM))
                .sampler(Sampler.LAPLACE)
                .starts(2);
        Fit fit = Fit.job(problem, options).run();
        assertThat(fit.verdict()).as(fit.verdictReason()).isIn(Verdict.ACCURATE, Verdict.CORRECTED);
        assertThat(fit.verdictReason()).contains("fsp likelihood");
        List<Recovery> rows = Benchmark.job(problem, options, List.of(Contender.ODE, Contender.EM), 60, false)
                .run()
                .rows();
        assertThat(rows.get(0).coverage()).isLessThan(0.5);
        assertThat(rows.get(1).coverage()).isCloseTo(0.9, within(4 * Math.sqrt(0.09 / 60)));
    }

    @Test
    void aNumberInNoiseParametersFillsAPlaceholderAndReplacesNoFormula() throws IOException {
        versionOne();
        files.put("observables", "observableId|observableFormula|noiseFormula\na|A|sigma\nb|A|2*noiseParameter1_b");
        files.put("conditions", "conditionId\nc");
        files.put(
                "measurements",
                "observableId|simulationConditionId|time|measurement|noiseParameters\na|c|0|4|9\nb|c|0|4|9");
        assertThat(likelihood(Method.ODE).pointwise().orElseThrow().apply(NOMINAL))
                .containsExactly(
                        new double[] {-Math.log(0.7 * Math.sqrt(2 * Math.PI)), -Math.log(18 * Math.sqrt(2 * Math.PI))},
                        within(1e-12));
    }

    @Test
    void aMappingRowMayNameAReaction() throws IOException {
        run("", "|1");
        files.put("observables", "observableId|observableFormula|noiseFormula\ny|out|sigma");
        double direct = likelihood(Method.ODE).value(NOMINAL, null);
        files.put("mapping", "petabEntityId|modelEntityId\ng|out.rate\nflux|out");
        files.put("observables", "observableId|observableFormula|noiseFormula\ny|flux|sigma");
        assertThat(likelihood(Method.ODE).value(NOMINAL, null)).isEqualTo(direct);
    }
}
