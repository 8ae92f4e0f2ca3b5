package org.entromatch.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.random.RandomGenerator;
import org.apache.commons.math3.distribution.PascalDistribution;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.entromatch.common.Method;
import org.entromatch.common.NumericalException;
import org.entromatch.common.Solver;
import org.entromatch.common.internal.Seeds;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.inference.internal.likelihood.Anchors;
import org.entromatch.inference.internal.likelihood.ExactLikelihood;
import org.entromatch.inference.internal.likelihood.compiled.CompiledModel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Counts of molecules that never meet, which need no projection, against closed forms and against a projection. */
class RestingCountsTest {
    private static final String SPECIES =
            "param b = 2 ~ lognormal(1, 1)\nparam k = 1.5 ~ lognormal(0, 1)\ninput depth = 1\nstart steady\nstate U = 0\nstate S = 0\n";
    private static final String THINNED = "observe u ~ binomial(U, depth)\nobserve s ~ binomial(S, depth)\n";
    private static final String SPLICING = SPECIES + "-> geometric(b) U; 1\nU -> S; k*U\nS -> ; S\n" + THINNED;

    private static double[] values(Problem problem) {
        return problem.logLikelihood(Solver.of(Method.FSP), 1).values();
    }

    private static ExactLikelihood tuned(Problem problem) {
        return new CompiledModel(problem.model().network(), problem.data().courses(), Solver.of(Method.FSP))
                .exact(Method.FSP)
                .tune(
                        problem.data().courses(),
                        new Anchors(List.of(values(problem)), true, Anchors.PATIENT, 1),
                        TaskRunner.SERIAL);
    }

    private static double byAges(String model, String table) {
        Problem problem = Problems.of(model, table);
        assertThat(tuned(problem).settings()).contains("compound Poisson");
        return Problems.loglik(problem, Method.FSP);
    }

    private static double poisson(double mean, int count) {
        return new PoissonDistribution(mean).logProbability(count);
    }

    /** A projection would need hundreds of millions of states. */
    @Test
    void shallowSequencingOfHugeBurstsIsNegativeBinomial() {
        RandomGenerator random = Seeds.stream(1, 0);
        var table = new StringBuilder("depth,u,s");
        double expected = 0;
        for (int cell = 0; cell < 300; cell++) {
            double depth = 5e-4 + 3e-3 * random.nextDouble();
            int count = random.nextInt(25);
            table.append('|').append(depth).append(',').append(count).append(',');
            expected += new PascalDistribution(2, 1 / (1 + 2000 * depth)).logProbability(count);
        }
        table.append("|0,0,0");
        String model = SPECIES + "-> geometric(1000*b) U; 3\nU -> S; k*U\nS -> ; S\n" + THINNED;
        assertThat(byAges(model, table.toString())).isCloseTo(expected, within(2e-4));
    }

    /** Seeing nothing has a probability of exp(-3000), which no double holds. */
    @Test
    void singleArrivalsStayPoissonInTheirThousands() {
        String model = SPECIES + "-> U; 1500*b\nU -> S; 1000*k*U\nS -> ; S\n" + THINNED;
        assertThat(byAges(model, "u,s|1,2950|2,3100"))
                .isCloseTo(poisson(2, 1) + poisson(2, 2) + poisson(3000, 2950) + poisson(3000, 3100), within(1e-4));
    }

    @Test
    void aVeryFastExchangeLosesNoDigits() {
        String model = SPECIES + "-> U; 4*b\nU -> S; 3e9*U\nS -> U; 1e9*S\nU -> ; k*U/1.5\nS -> ; k*S/1.5\n" + THINNED;
        assertThat(byAges(model, "depth,u,s|0.5,0,4|0.5,3,60"))
                .isCloseTo(poisson(1, 0) + poisson(3, 4) + poisson(1, 3) + poisson(3, 60), within(1e-4));
    }

    /** An absolute value hides that a rate is proportional, and so asks for a projection. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "-> geometric(b) U; 1|U -> S; k*U|S -> ; S",
                "-> geometric(b) U; 1|U -> S; U|S -> ; k*S/1.5",
                "-> geometric(b) U; 0.6|-> geometric(1) S; 0.3|-> S; 1|U -> S; k*U|S -> U; 0.4*S|U -> ; 0.3*U|S -> ; S + 0.2*S",
                "state N = 3|-> geometric(b/3) N; 0.5|N -> U; 4*N|U -> S; k*U|S -> ; 2*S"
            })
    void everyRowHasTheProbabilityThatAProjectionGives(String reactions) {
        RandomGenerator random = Seeds.stream(reactions.length(), 0);
        var table = new StringBuilder("depth,u,s|0.5,,3|0.6,2,|0,0,0|1,1,1");
        for (int cell = 0; cell < 40; cell++) {
            table.append("|%s,%d,%d".formatted(0.4 + 0.5 * random.nextDouble(), random.nextInt(3), random.nextInt(4)));
        }
        String model = SPECIES + reactions.replace('|', '\n') + "\n" + THINNED;
        Problem problem = Problems.of(model, table.toString());
        ExactLikelihood projected =
                tuned(Problems.of(model.replace("*U", "*abs(U)").replace("*S", "*abs(S)"), table.toString()));
        assertThat(projected.settings()).contains("states");
        assertThat(byAges(model, table.toString())).isCloseTo(projected.value(values(problem), null), within(5e-4));
        assertThat(tuned(problem).terms(values(problem)))
                .containsExactly(projected.terms(values(problem)), within(1e-4));
    }

    @Test
    void threeLayersAndAShareOfOneHaveTheirGradient() {
        String model =
                SPECIES + "param seen = 1 ~ uniform(0, 1)\nstate C = 0\n-> U; b\nU -> S; k*U\nS -> C; S\nC -> ; C/2\n"
                        + "observe u = U\nobserve s = S\nobserve c ~ binomial(C, seen)";
        LogLikelihood likelihood = Problems.of(model, "u,s,c|1,3,6").logLikelihood(Solver.of(Method.FSP), 1);
        double[] gradient = new double[3];
        assertThat(likelihood.at(likelihood.values(), gradient))
                .isCloseTo(poisson(2 / 1.5, 1) + poisson(2, 3) + poisson(4, 6), within(1e-5));
        assertThat(gradient)
                .containsExactly(new double[] {(10 - 2 / 1.5 - 6) / 2, (2 / 1.5 - 1) / 1.5, 2}, within(1e-4));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            value = {
                "k*U # k*U + (U > 2)",
                "k*U # k*U*U",
                "k*U # k*U*(1 + S/9)",
                "k*U # k*U*(1 + (t > 0.5))",
                "k*U # k*U*depth",
                "S -> ; S # S -> ; S|U -> U + S; U/9",
                "S -> ; S # S -> ; S|-> U + S; 0.1",
                "S -> ; S # S -> ; S|-> 2 S; 0.1",
                "S -> ; S # S -> ; S|state A = 1|state B = 0|A -> B; A|B -> A; B",
                "geometric(b) # geometric(b/(1 + S))",
                "binomial(U, depth) # binomial(S, depth)",
                "binomial(U, depth) # binomial(U + S, depth)",
                "binomial(U, depth) # binomial(U, depth/(1 + S))",
                "binomial(U, depth) # poisson(U)",
                "start steady # start at 0"
            })
    void anyOtherModelIsProjected(String part, String other) {
        assertThat(tuned(Problems.of(
                                SPLICING.replace(part, other.replace('|', '\n')), "time,depth,u,s|1,0.5,1,2|2,0.7,0,1"))
                        .settings())
                .contains("states");
    }

    @Test
    void aShareAboveOneIsImpossible() {
        assertThatThrownBy(
                        () -> tuned(Problems.of(SPLICING, "depth,u,s|1.2,1,2")).value(new double[] {2, 1.5}, null))
                .isInstanceOf(NumericalException.class);
    }
}
