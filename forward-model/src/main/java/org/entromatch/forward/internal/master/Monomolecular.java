package org.entromatch.forward.internal.master;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.entromatch.common.NumericalException;
import org.entromatch.common.internal.Vectors;
import org.entromatch.forward.internal.compile.CompiledFunction;
import org.entromatch.forward.internal.compile.Slots;
import org.entromatch.forward.internal.dynamics.Leg;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.network.Network;

/**
 * A network at rest whose molecules never meet (Jahnke and Huisinga 2007). They arrive singly or in bursts, and each changes form
 * and decays by itself. A cell then holds what is left of the arrivals of all ages. Threads share it.
 */
public final class Monomolecular {
    /**
     * Ages are {@code exp(x - exp(-x))} fastest waits, for even steps in x from here on. The trapezoidal rule in x converges faster
     * than any power (Takahasi and Mori 1974).
     */
    private static final double YOUNGEST = -3.5;

    /** In fastest waits. */
    private static final double OLDEST = 1e18;

    /** The chance of being left at which older arrivals no longer count. */
    private static final double GONE = 1e-16;

    /** So many terms of uniformisation are exact over so many waits. */
    private static final int TERMS = 12;

    private static final double SHORT = 0.25;

    private final MasterEquation equation;

    /** The species, and also the index of what has decayed. */
    private final int n;

    private final List<Route> routes;

    /** By route, its rate for one molecule and its mean burst. */
    private final CompiledFunction constants;

    private final int[] slotsRead;

    /** An arrival comes from a negative index. */
    private record Route(int from, int to, boolean bursts) {}

    private Monomolecular(MasterEquation equation, List<Route> routes) {
        this.equation = equation;
        this.routes = routes;
        n = equation.n;
        List<Expr> outputs = Graphs.substitute(
                equation.channels.stream()
                        .flatMap(each -> List.of(each.rate(), Exprs.max(Exprs.ZERO, each.mean())).stream())
                        .toList(),
                equation.model.network().stateSymbols().stream()
                        .collect(Collectors.toMap(state -> state, state -> Exprs.ONE)));
        constants = equation.model.compile(outputs, List.of());
        Set<Expr> read = Set.copyOf(Graphs.topological(outputs));
        List<Expr> slots = equation.model.slotSymbols();
        slotsRead = IntStream.range(0, slots.size())
                .filter(i -> read.contains(slots.get(i)))
                .toArray();
    }

    /** Empty for any other network. */
    public static Optional<Monomolecular> of(MasterEquation equation) {
        Network network = equation.model.network();
        if (!network.steady()
                || !network.isPureJump()
                || !network.events().isEmpty()
                || network.drawsOnTheWay()
                || Arrays.stream(network.molecules()).anyMatch(unit -> unit != 1)
                || Graphs.topological(network.rates()).contains(Exprs.TIME)) {
            return Optional.empty();
        }
        List<Route> routes = network.reactions().stream()
                .flatMap(reaction -> route(reaction, network.stateSymbols()).stream())
                .toList();
        return routes.size() == network.reactions().size()
                ? Optional.of(new Monomolecular(equation, routes))
                : Optional.empty();
    }

    private static Optional<Route> route(Network.Reaction reaction, List<Expr> states) {
        Map<Integer, Double> change = reaction.change();
        List<Integer> made = change.keySet().stream()
                .filter(i -> change.getOrDefault(i, 0.0) == 1)
                .toList();
        if (reaction.needs().isEmpty() && isFree(reaction.propensity(), states)) {
            return reaction.bursts().isEmpty()
                    ? made.stream().filter(i -> change.size() == 1).findFirst().map(i -> new Route(-1, i, false))
                    : reaction.bursts().stream()
                            .filter(burst -> change.isEmpty() && isFree(burst.mean(), states))
                            .findFirst()
                            .map(burst -> new Route(-1, burst.state(), true));
        }
        return change.keySet().stream()
                .filter(i -> change.getOrDefault(i, 0.0) == -1
                        && reaction.needs().equals(Map.of(i, 1.0))
                        && reaction.bursts().isEmpty()
                        && made.size() <= 1
                        && change.size() == 1 + made.size()
                        && isProportional(reaction.propensity(), states.get(i), states))
                .findFirst()
                .map(i -> new Route(i, made.isEmpty() ? states.size() : made.get(0), false));
    }

    private static boolean isFree(Expr formula, List<Expr> states) {
        return Collections.disjoint(Graphs.symbols(formula), states);
    }

    /** By its form, since a derivative would not see a step. */
    private static boolean isProportional(Expr rate, Expr amount, List<Expr> states) {
        return switch (rate.op()) {
            case MUL ->
                isFree(rate.arg(0), states)
                        ? isProportional(rate.arg(1), amount, states)
                        : isFree(rate.arg(1), states) && isProportional(rate.arg(0), amount, states);
            case DIV -> isFree(rate.arg(1), states) && isProportional(rate.arg(0), amount, states);
            case ADD, SUB -> rate.args().stream().allMatch(term -> isProportional(term, amount, states));
            default -> rate.equals(amount);
        };
    }

    /** Whether a cell comes to a rest that has forgotten its initial values, and stays there through all legs. */
    public boolean restsThrough(List<Leg> legs) {
        return legs.stream()
                .filter(leg -> leg.kind() == Leg.Kind.SETTLE)
                .limit(1)
                .anyMatch(rest -> drains(constants(rest))
                        && legs.stream()
                                .filter(leg -> leg.kind() == Leg.Kind.SETTLE || leg.kind() == Leg.Kind.MOVE)
                                .allMatch(leg ->
                                        Arrays.stream(slotsRead).allMatch(i -> leg.slots()[i] == rest.slots()[i])));
    }

    private boolean drains(double[] rates) {
        var leaving = new BitSet();
        leaving.set(n);
        for (int round = 0; round < n; round++) {
            for (int k = 0; k < routes.size(); k++) {
                if (routes.get(k).from >= 0 && rates[2 * k] > 0 && leaving.get(routes.get(k).to)) {
                    leaving.set(routes.get(k).from);
                }
            }
        }
        return leaving.cardinality() > n;
    }

    private double[] constants(Leg leg) {
        Slots slots = equation.model.newSlots();
        slots.set(0, leg.slots());
        double[] values = new double[constants.outputCount()];
        constants.bind(slots).apply(leg.from(), new double[0], values);
        return values;
    }

    /**
     * The counts in a cell that {@link #restsThrough} some legs.
     *
     * @param spacing of the ages, in about their logarithm
     */
    public CompoundPoisson counts(List<Leg> legs, double spacing) {
        double[] rates = constants(legs.stream()
                .filter(leg -> leg.kind() == Leg.Kind.SETTLE)
                .findFirst()
                .orElseThrow());
        double fastest = IntStream.range(0, routes.size())
                .mapToDouble(k -> routes.get(k).from < 0 ? 0 : rates[2 * k])
                .sum();
        List<DMatrixRMaj> powers = powers(rates, fastest);
        List<CompoundPoisson.Cohort> cohorts = new ArrayList<>();
        double left = 1;
        int ages = 0;
        for (; !(left < GONE); ages++) {
            double x = YOUNGEST + ages * spacing;
            double waits = Math.exp(x - Math.exp(-x));
            if (waits > OLDEST) {
                throw new NumericalException("start steady: the model has no stationary state here");
            }
            DMatrixRMaj fates = fates(powers, waits);
            double span = spacing * waits * (1 + Math.exp(-x)) / fastest;
            for (int k = 0; k < routes.size(); k++) {
                Route route = routes.get(k);
                if (route.from < 0) {
                    double[] forms = Arrays.copyOfRange(fates.data, route.to * (n + 1), route.to * (n + 1) + n);
                    cohorts.add(new CompoundPoisson.Cohort(
                            rates[2 * k] * span,
                            route.bursts,
                            Vectors.times(route.bursts ? rates[2 * k + 1] : 1, forms)));
                }
            }
            left = CommonOps_DDRM.elementSum(CommonOps_DDRM.extract(fates, 0, n, 0, n));
        }
        return new CompoundPoisson(cohorts, ages, ages * (500 + 5.0 * (n + 1) * (n + 1) * (n + 1)));
    }

    /** Of the matrix that takes a molecule from a row's form to a column's in one of the fastest waits. */
    private List<DMatrixRMaj> powers(double[] rates, double fastest) {
        DMatrixRMaj jump = CommonOps_DDRM.identity(n + 1);
        for (int k = 0; k < routes.size(); k++) {
            Route route = routes.get(k);
            if (route.from >= 0) {
                jump.add(route.from, route.to, rates[2 * k] / fastest);
                jump.add(route.from, route.from, -rates[2 * k] / fastest);
            }
        }
        List<DMatrixRMaj> powers = new ArrayList<>(List.of(CommonOps_DDRM.identity(n + 1)));
        while (powers.size() <= TERMS) {
            powers.add(CommonOps_DDRM.mult(powers.get(powers.size() - 1), jump, null));
        }
        return powers;
    }

    /** The same over some waits, squared up from a short time. */
    private DMatrixRMaj fates(List<DMatrixRMaj> powers, double waits) {
        int squarings = Math.max(0, 1 + Math.getExponent(waits / SHORT));
        var fates = new DMatrixRMaj(n + 1, n + 1);
        double weight = 1;
        for (int k = 0; k < powers.size(); k++) {
            Vectors.addScaled(fates.data, weight, powers.get(k).data);
            weight *= Math.scalb(waits, -squarings) / (k + 1);
        }
        for (int k = 0; k < squarings; k++) {
            fates = CommonOps_DDRM.mult(conserving(fates), fates, null);
        }
        return conserving(fates);
    }

    /** In place. Rounding in a row's sum would double at each squaring, and swamp a slow decay. */
    private DMatrixRMaj conserving(DMatrixRMaj fates) {
        CommonOps_DDRM.divideRows(CommonOps_DDRM.sumRows(fates, null).data, fates);
        return fates;
    }
}
