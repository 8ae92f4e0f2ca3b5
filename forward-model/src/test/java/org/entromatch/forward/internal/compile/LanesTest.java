package org.entromatch.forward.internal.compile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.entromatch.forward.internal.expression.Exprs.constant;
import static org.entromatch.forward.internal.expression.Exprs.exp;
import static org.entromatch.forward.internal.expression.Exprs.symbol;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.entromatch.common.internal.Seeds;
import org.entromatch.forward.internal.compile.Program.Store;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Op;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LanesTest {
    private static final int LANES = CompiledFunction.LANES;
    private static final Expr COEFFICIENT = symbol("c");
    private static final List<Expr> VARIABLES = List.of(symbol("x"), symbol("y"), symbol("z"));
    private static final double[] AWKWARD = {
        0, -0.0, 1, -1, 1e-60, 1e300, -800, 800, Double.NaN, Double.POSITIVE_INFINITY
    };

    private static Map<Expr, Bank.Cell> cells() {
        Map<Expr, Bank.Cell> cells = Bank.VARIABLES.holding(VARIABLES);
        cells.put(COEFFICIENT, Bank.COEFFICIENTS.at(0));
        return cells;
    }

    /** Every operation many times over, which takes several pieces. */
    private static List<Store> randomProgram(RandomGenerator random) {
        List<Expr> nodes = new ArrayList<>(VARIABLES);
        nodes.addAll(List.of(COEFFICIENT, Exprs.TIME, constant(1.5)));
        List<Store> stores = new ArrayList<>();
        for (int round = 0; round < 12; round++) {
            for (Op op : Op.values()) {
                int arity =
                        switch (op) {
                            case CONSTANT, SYMBOL -> 0;
                            case IF_LESS -> 4;
                            case IF, IF_NEGATIVE, LOWERED_POW -> 3;
                            case ADD, SUB, MUL, DIV, POW, SAFE_MUL, MIN, MAX, LESS, LESS_EQUAL, EQUAL -> 2;
                            default -> 1;
                        };
                // What an operation on bits makes of NaN is left to the processor. DrawsTest has those operations.
                if (arity > 0 && !op.isOnBits()) {
                    Expr node = Exprs.of(
                            op,
                            random.ints(arity, 0, nodes.size())
                                    .mapToObj(i -> nodes.get(i % 2 == 0 ? i : i % 6))
                                    .toArray(Expr[]::new));
                    nodes.add(node);
                    stores.add(new Store((round % 2 == 0 ? Bank.OUTPUTS : Bank.SUMS).at(stores.size()), node));
                }
            }
        }
        return stores;
    }

    private static double[] run(Program program, double[] variables, int length) {
        double[] results = new double[length];
        Arrays.fill(results, 0.25);
        program.kernel()
                .run(
                        0.7,
                        variables,
                        new double[] {2.5},
                        new double[0],
                        results,
                        results,
                        new double[program.scratchSize()],
                        LANES);
        return results;
    }

    private static double[] randomLanes(RandomGenerator random) {
        return DoubleStream.generate(
                        () -> random.nextInt(4) == 0 ? AWKWARD[random.nextInt(AWKWARD.length)] : random.nextGaussian())
                .limit(VARIABLES.size() * LANES)
                .toArray();
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 4, 8})
    void vectorsOfAnyLengthGiveTheBitsOfPlainArithmetic(int atOnce) {
        // Every JDK has the module, so a length of one means that the code has failed to load it.
        assertThat(VectorModule.LENGTH).isGreaterThan(1);
        RandomGenerator random = Seeds.stream(1, atOnce);
        List<Store> stores = Program.lowered(randomProgram(random));
        Program plain = Pieces.cut(stores, cells(), LANES, 1);
        Program vector = Pieces.cut(stores, cells(), LANES, atOnce);
        for (int trial = 0; trial < 30; trial++) {
            double[] variables = randomLanes(random);
            int length = stores.size() * LANES;
            assertThat(Arrays.mismatch(run(vector, variables, length), run(plain, variables, length)))
                    .isEqualTo(-1);
        }
    }

    @Test
    void eachLaneIsTheFunctionOfItsOwnVariables() {
        RandomGenerator random = Seeds.stream(2, 0);
        List<Store> stores = randomProgram(random);
        double[] variables = randomLanes(random);
        double[] together = run(Pieces.cut(stores, cells(), LANES, 1), variables, stores.size() * LANES);
        Program single = Pieces.cut(stores, cells(), 1, 1);
        for (int lane = 0; lane < LANES; lane++) {
            assertThat(Arrays.mismatch(ofLane(together, lane), run(single, ofLane(variables, lane), stores.size())))
                    .isEqualTo(-1);
        }
    }

    private static double[] ofLane(double[] values, int lane) {
        return IntStream.range(0, values.length / LANES)
                .mapToDouble(i -> values[i * LANES + lane])
                .toArray();
    }

    @Test
    void theExponentialInLanesIsRightToRounding() {
        Expr x = VARIABLES.get(0);
        BoundFunction function =
                CompiledFunction.of(List.of(exp(x)), List.of(x), List.of()).bind(new Slots(0), LANES);
        RandomGenerator random = Seeds.stream(3, 0);
        double[] values = new double[LANES];
        for (int trial = 0; trial < 2000; trial++) {
            double reach = trial % 2 == 0 ? 1 : 708;
            double[] arguments = random.doubles(LANES, -reach, reach).toArray();
            function.apply(0, arguments, values);
            for (int lane = 0; lane < LANES; lane++) {
                assertThat(values[lane] / Math.exp(arguments[lane])).isCloseTo(1, within(1e-15));
            }
        }
        double infinity = Double.POSITIVE_INFINITY;
        function.apply(0, new double[] {0, -750, -1e300, -infinity, 710, 1e300, infinity, Double.NaN}, values);
        assertThat(values).containsExactly(1, 0, 0, 0, infinity, infinity, infinity, Double.NaN);
    }
}
