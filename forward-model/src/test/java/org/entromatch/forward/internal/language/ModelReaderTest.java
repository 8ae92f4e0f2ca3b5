package org.entromatch.forward.internal.language;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.entromatch.forward.internal.expression.Exprs.constant;
import static org.entromatch.forward.internal.expression.Exprs.log;
import static org.entromatch.forward.internal.expression.Exprs.symbol;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.entromatch.common.InputException;
import org.entromatch.forward.Model;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.network.Event;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.observation.Law;
import org.entromatch.forward.internal.observation.Observable;
import org.entromatch.forward.internal.observation.ObservationModels;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModelReaderTest {
    private static Network read(String text) {
        return Model.parse(text, "m.em").network();
    }

    /** Evaluates with the network's own parameter and input values, and the given others. */
    private static double value(Network network, Expr expression, Map<String, Double> others) {
        Map<String, Double> values = new HashMap<>(others);
        network.parameters().forEach(parameter -> values.put(parameter.name(), parameter.value()));
        network.inputs().forEach(input -> values.put(input.name(), input.value()));
        return Graphs.evaluate(expression, symbol -> values.get(symbol.name()));
    }

    private static List<String> stateNames(Network network) {
        return network.states().stream().map(Network.State::name).toList();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            textBlock =
                    """
            -2^2 | -4
            2^3^2 | 512
            2^-1 | 0.5
            1/2 | 0.5
            8/4/2 | 1
            1 - 2 - 3 | -4
            2 + -1^2 | 1
            -1 % 3 | 2
            .5e1 + 1. | 6
            1 < 2 and 2 <= 2 or 0 | 1
            not 1 == 2 | 1
            1 != 1 | 0
            if(2 >= 3, 1/0, 7) | 7
            min(3, 1, 2) + max(1, 5) | 6
            log10(1000) | 3
            cos(pi) + abs(-3) + ceil(0.2) | 3
            sum(i in 1..4, sum(j in 1..i, j)) | 20
            sum(i in 1..0, i) | 0
            """)
    void followsTheUsualArithmetic(String expression, double expected) {
        assertThat(read("state x = " + expression)
                        .states()
                        .get(0)
                        .initial()
                        .arguments()
                        .get(0)
                        .value())
                .isEqualTo(expected);
    }

    @Test
    void splitsAnEquationIntoDriftAndSharedNoises() {
        Network network = read(
                """
                state x = 1
                state y = 2
                d(x) = -(dt*x - 3*dW(a))/2 +
                    y*dW(b) + dt   # continued
                d(y) = if(x > 0,
                          dW(a), 0)
                """);
        Map<String, Double> at = Map.of("x", 5.0, "y", 7.0);
        assertThat(value(network, network.states().get(0).drift(), at)).isEqualTo(-1.5);
        assertThat(network.states().get(1).drift()).isEqualTo(Exprs.ZERO);
        assertThat(network.noises()).extracting(Network.Noise::label).containsExactly("a", "b");
        assertThat(network.noises().get(0).coefficients().values().stream().map(c -> value(network, c, at)))
                .containsExactly(1.5, 1.0);
    }

    @Test
    void readsReactionsAndLetsKeywordsBeNames() {
        Network network = read(
                """
                state at = 1
                state d = 0
                state λ = 0
                param in = 3
                state: 2 at + d -> d + in λ; in*at
                0 -> 2*d; 1
                at -> ; at
                """);
        Network.Reaction first = network.reactions().get(0);
        assertThat(first.name()).isEqualTo("state");
        assertThat(first.needs()).isEqualTo(Map.of(0, 2.0, 1, 1.0));
        assertThat(first.change()).isEqualTo(Map.of(0, -2.0, 2, 3.0));
        assertThat(network.reactions().get(1).change()).isEqualTo(Map.of(1, 2.0));
    }

    @Test
    void unrollsLoopsWhoseBoundsFollowAnOverride() {
        Model model = Model.parse(
                """
                for i in 0..N-1 { for j in 0..1 { state x[i, j] = 10*i + j } }
                for i in 0..N-1 {
                  d(x[i][0]) = if(i < N-1, x[i+1][0], x[(i+1) % N][1])*dt + dW(i)
                }
                param N = 1
                """,
                "m.em");
        Network network = model.with("N", 2).network();
        assertThat(stateNames(model.network())).containsExactly("x[0][0]", "x[0][1]");
        assertThat(stateNames(network)).containsExactly("x[0][0]", "x[0][1]", "x[1][0]", "x[1][1]");
        assertThat(value(network, network.states().get(2).drift(), Map.of("x[0][1]", 4.0)))
                .isEqualTo(4);
        assertThat(network.noises()).hasSize(2);
    }

    @Test
    void aDerivedParameterFollowsUnlessItIsSet() {
        Model model = Model.parse(
                """
                state x = half
                param half = k/2
                param k = 4 ~ normal(m, 1)
                param m = 3
                input u = m
                start at m
                """,
                "m.em");
        Network moved = model.with("k", 10).with("m", 5).network();
        assertThat(value(moved, moved.states().get(0).initial().arguments().get(0), Map.of()))
                .isEqualTo(5);
        assertThat(moved.estimated().get(0).prior().arguments()).containsExactly(5.0, 1.0);
        assertThat(moved.startTime()).isEqualTo(5);
        assertThat(moved.inputs().get(0).value()).isEqualTo(5);
        Network set = model.with(Map.of("half", 9.0, "u", 8.0)).network();
        assertThat(value(set, set.states().get(0).initial().arguments().get(0), Map.of()))
                .isEqualTo(9);
        assertThat(set.inputs().get(0).value()).isEqualTo(8);
        assertThatThrownBy(() -> model.with("hlaf", 1)).hasMessageContaining("Did you mean 'half'?");
        assertThatThrownBy(() -> model.with("x", 1)).hasMessageContaining("a state");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            textBlock =
                    """
            lognormal(1, 2) | 2.718281828
            normal(0, 2) in [0, inf] | 1.348979500
            halfnormal(2) | 1.348979500
            loguniform(1, 100) | 10
            uniform(0, 10) in [-inf, 4] | 2
            exponential(2) | 0.346573590
            gamma(1, 2) | 0.346573590
            beta(1, 2) | 0.292893219
            student_t(1, 3, 2) in [3, inf] | 5
            """)
    void aParameterWithoutValueTakesTheMedian(String prior, double median) {
        assertThat(read("state x = 0\nparam k ~ " + prior).parameters().get(0).value())
                .isCloseTo(median, within(1e-8));
    }

    @Test
    void varyHidesAStandardNormalInFront() {
        Network network = read("state x = k\nvary k ~ lognormal(1, 2)");
        Network.State hidden = network.states().get(0);
        assertThat(hidden.hidden()).isTrue();
        assertThat(hidden.initial()).isEqualTo(Law.of(ObservationModels.NORMAL, Exprs.ZERO, Exprs.ONE));
        assertThat(value(network, network.states().get(1).initial().arguments().get(0), Map.of(hidden.name(), 0.5)))
                .isEqualTo(Math.exp(2));
        assertThat(network.outputs()).extracting(Network.Definition::name).containsExactly("x");
    }

    @Test
    void anInitialValueMayUseLaterStatesAndTime() {
        Network network = read("start at 3\nstate a = 10 - b\nstate b = c + t\nstate c = 1");
        assertThat(network.states().get(0).initial().arguments().get(0).value()).isEqualTo(6);
    }

    @Test
    void readsEventsAndObservables() {
        Network network = read(
                """
                param T = 4
                state x = 1
                state y = 2
                at T: x = y, y = x
                observe x ~ lognormal(log(x), 0.1)
                """);
        assertThat(network.events())
                .containsExactly(new Event(
                        Exprs.lessEqual(symbol("T"), Exprs.TIME), true, Map.of(0, symbol("y"), 1, symbol("x"))));
        assertThat(network.observables())
                .containsExactly(
                        new Observable("x", Law.of(ObservationModels.LOGNORMAL, log(symbol("x")), constant(0.1))));
    }

    @Test
    void pointsAtAMistake() {
        assertThatThrownBy(() -> read("param decay = 1\r\nstate x = 1\r\nd(x) = -decya*x*dt\r\n"))
                .isInstanceOf(InputException.class)
                .hasMessage(
                        """
                        m.em:3:9: unknown name 'decya'. Did you mean 'decay'?
                            d(x) = -decya*x*dt
                                    ^""");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            textBlock =
                    """
            parm k = 1 | 2:1: unknown statement 'parm'. Did you mean 'param'?
            let a = pow(2, 3) | unknown function 'pow'. Write a power with '^'.
            let a = (1 + 2 | 2:9: this bracket is never closed
            let a = 1 +\\nlet b = 2 | 2:12: expected a number
            let a = b\\nlet b = a | a -> b -> a
            state y = z\\nstate z = y | circle
            state y = z\\nstate z = w\\nstate w = z | circle
            state y = z\\nstate z ~ normal(0, 1) | is random
            let x = 1 | also declared on line 1
            param t = 1 | is taken
            let a = sqrt(-1) | no square root
            param D = -1\\nlet a = D^0.5 | no fractional power
            let a = x/0 | divides by zero
            let a = log(0) | infinite
            let a = 2**3 | Write a power
            let a = dt | only in an equation
            let a = exp(1, 2) | takes 1 argument
            let a = 0 < x < 1 | do not chain
            d(x) = -x | one factor dt
            d(x) = dt*dW(a) | one factor dt
            d(x) = dt + 1 | one factor dt
            d(x) = dt\\nd(x) = dt | already an equation
            param k = 1\\nk -> x; 1 | not 'k', a parameter
            x -> | ';' and the reaction's rate
            param k = x | cannot depend on 'x', a state
            param k = -1 ~ lognormal(0, 1) | outside its prior
            param k ~ normal(0, -1) | sd must be positive
            param k ~ uniform(2, 1) | below its hi
            param k ~ beta(1, 1) in [2, 3] | leaves nothing
            param k ~ lognormla(0, 1) | Did you mean 'lognormal'?
            state z = 1\\nparam j ~ normal(z, 1) | a prior cannot depend on
            vary k ~ normal(x, 1) | cannot depend on 'x'
            at -1: x = 0 | before the start
            at x: x = 0 | cannot depend on 'x'
            observe time = x | a meaning of its own
            observe y ~ normal(x, -1) | cannot be negative
            for i in 0..2.5 { let a[i] = i } | whole number
            for i in 0..1 { let a = i } | more than once
            for i in 0..1 { | never closed
            for i in 0..1e9 { let a[i] = i } | repeats more than
            for i in 0..9999 { for j in 0..9999 { } } | expand to more than
            for i in 0..9999 { state y[i] = 0 } | more than 2000 states
            for i in 0..9999 { let a[i] = a[i+1] + 1 } | wait for later ones
            """)
    void refuses(String lines, String message) {
        assertThatThrownBy(() -> read("state x = 1\n" + lines.replace("\\n", "\n")))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void takesLongSumsButNotEndlessNesting() {
        assertThat(read("state x = 0" + " + 1".repeat(20_000))
                        .states()
                        .get(0)
                        .initial()
                        .arguments()
                        .get(0)
                        .value())
                .isEqualTo(20_000);
        for (String deep :
                List.of("(".repeat(9999) + "1" + ")".repeat(9999), "-".repeat(9999) + "1", "1^".repeat(9999) + "1")) {
            assertThatThrownBy(() -> read("state x = " + deep)).hasMessageContaining("nested more than");
        }
    }

    @Test
    void aDamagedModelIsReadOrRefusedButNeverCrashes() {
        String sound =
                """
                param N = 2
                param k = 1 ~ normal(1, 2) in [0, inf]
                vary v ~ lognormal(log(k), 0.1)
                for i in 0..N-1 { state x[i] ~ poisson(3) }
                r: 2 x[0] -> x[1]; sum(j in 0..1, x[j])
                d(x[0]) = if(t > 1 and not k < 2, v, -1)*dt + dW(a)
                at 2: x[0] = 1, x[1] = 2
                observe y ~ normal(x[1]^2, 1)
                """;
        SplittableRandom random = new SplittableRandom(1);
        int refused = 0;
        for (int trial = 0; trial < 1500; trial++) {
            StringBuilder damaged = new StringBuilder(sound);
            int at = random.nextInt(sound.length());
            int from = random.nextInt(sound.length() - 3);
            damaged.replace(at, at + random.nextInt(4), sound.substring(from, from + random.nextInt(4)));
            try {
                assertThat(read(damaged.toString()).states()).isNotEmpty();
            } catch (InputException refusal) {
                assertThat(refusal).hasMessageStartingWith("m.em");
                refused++;
            }
        }
        assertThat(refused).isBetween(1000, 1499);
    }
}
