package org.entromatch.forward.internal.compile;

import static org.entromatch.forward.internal.expression.Exprs.symbol;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.entromatch.forward.internal.compile.Bank.Cell;
import org.entromatch.forward.internal.compile.Program.Store;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.expression.Op;
import org.entromatch.forward.internal.expression.ReverseMode;

/**
 * A vector function of time, variables and {@link Slots}, as bytecode. Whatever depends on the slots alone is hoisted
 * into coefficients, which are computed only when the slots change. Each form is compiled on first use. Threads share
 * this object, and each {@linkplain #bind binds} it to slots of its own.
 */
public final class CompiledFunction {
    /** The same on every machine, because results depend on which cells share a solve. */
    public static final int LANES = 8;

    private final List<Expr> variables;
    private final List<Expr> slots;
    private final boolean weightsMayVanish;
    private final List<Expr> hoisted;
    private final List<Expr> coefficients;
    private final List<Expr> body;
    private final Map<Integer, Forward> forwards = new HashMap<>();
    private final Map<Integer, Reverse> reverses = new HashMap<>();

    /** The body, and what computes its coefficients. */
    record Forward(Program body, Program prepare) {}

    /** The transposed derivatives of the body and of the coefficients. */
    record Reverse(Program body, Program prepare, boolean setsEveryVariable) {}

    private CompiledFunction(List<Expr> outputs, List<Expr> variables, List<Expr> slots, boolean weightsMayVanish) {
        this.variables = variables;
        this.slots = slots;
        this.weightsMayVanish = weightsMayVanish;
        Set<Expr> fixed = Set.copyOf(slots);
        Hoisted split =
                Hoisted.from(StrengthReduction.apply(outputs), node -> node.op() == Op.SYMBOL && !fixed.contains(node));
        body = split.body();
        hoisted = split.values();
        coefficients = split.coefficients();
    }

    /** An output whose weight in a pullback is zero has no effect there, even if it is undefined. */
    public static CompiledFunction of(List<Expr> outputs, List<Expr> variables, List<Expr> slots) {
        return new CompiledFunction(outputs, variables, slots, true);
    }

    /** For outputs that are always all defined, which makes the pullback faster. */
    public static CompiledFunction total(List<Expr> outputs, List<Expr> variables, List<Expr> slots) {
        return new CompiledFunction(outputs, variables, slots, false);
    }

    public int outputCount() {
        return body.size();
    }

    /** The outputs at other variables, in terms of time and the {@link #coefficients}. */
    public List<Expr> at(List<Expr> arguments) {
        Map<Expr, Expr> replacements = new HashMap<>();
        for (int i = 0; i < variables.size(); i++) {
            replacements.put(variables.get(i), arguments.get(i));
        }
        return Graphs.substitute(body, replacements);
    }

    public List<Expr> coefficients() {
        return List.copyOf(coefficients);
    }

    /** Whether it is free of time, and has at most so many operations. */
    public boolean isAutonomousWithin(int operations) {
        List<Expr> nodes = Graphs.topological(body);
        return !nodes.contains(Exprs.TIME)
                && nodes.stream().filter(node -> !node.args().isEmpty()).count() <= operations;
    }

    public BoundFunction bind(Slots values) {
        return bind(values, 1);
    }

    /**
     * For one lane or {@link #LANES}, which share time and the slots. Element i of lane l lies at {@code i * lanes + l}
     * in every array.
     */
    public BoundFunction bind(Slots values, int lanes) {
        return new BoundFunction(this, values, lanes);
    }

    int coefficientCount() {
        return coefficients.size();
    }

    synchronized Forward forward(int lanes) {
        return forwards.computeIfAbsent(
                lanes,
                key -> new Forward(
                        Program.compile(Program.outputs(body), bodyCells(), lanes),
                        Program.compile(Program.outputs(hoisted), Bank.VARIABLES.holding(slots), 1)));
    }

    synchronized Reverse reverse(int lanes) {
        return reverses.computeIfAbsent(lanes, this::compileReverse);
    }

    private Map<Expr, Cell> bodyCells() {
        Map<Expr, Cell> cells = Bank.VARIABLES.holding(variables);
        cells.putAll(Bank.COEFFICIENTS.holding(coefficients));
        return cells;
    }

    private Reverse compileReverse(int lanes) {
        List<Expr> weights = weights(body.size());
        Map<Expr, Expr> adjoints = ReverseMode.adjoints(body, weights, weightsMayVanish);
        List<Store> stores = adjointStores(Bank.OUTPUTS, variables, adjoints);
        boolean setsEveryVariable = stores.size() == variables.size();
        List<Expr> summed = new ArrayList<>(coefficients);
        summed.add(Exprs.TIME);
        stores.addAll(adjointStores(Bank.SUMS, summed, adjoints));
        Map<Expr, Cell> cells = bodyCells();
        cells.putAll(Bank.WEIGHTS.holding(weights));

        List<Expr> coefficientWeights = weights(hoisted.size());
        Map<Expr, Cell> prepareCells = Bank.VARIABLES.holding(slots);
        prepareCells.putAll(Bank.WEIGHTS.holding(coefficientWeights));
        List<Store> prepareStores =
                adjointStores(Bank.SUMS, slots, ReverseMode.adjoints(hoisted, coefficientWeights, true));
        return new Reverse(
                Program.compile(stores, cells, lanes),
                Program.compile(prepareStores, prepareCells, 1),
                setsEveryVariable);
    }

    private static List<Expr> weights(int count) {
        return IntStream.range(0, count).mapToObj(i -> symbol("#weight" + i)).toList();
    }

    private static List<Store> adjointStores(Bank bank, List<Expr> symbols, Map<Expr, Expr> adjoints) {
        List<Store> stores = new ArrayList<>();
        for (int i = 0; i < symbols.size(); i++) {
            Expr adjoint = adjoints.getOrDefault(symbols.get(i), Exprs.ZERO);
            if (!adjoint.is(0)) {
                stores.add(new Store(bank.at(i), adjoint));
            }
        }
        return stores;
    }
}
