package org.entromatch.inference.internal.analysis.parameters;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.Quantiles;
import org.entromatch.common.internal.Vectors;
import org.entromatch.inference.internal.analysis.draws.Average;
import org.entromatch.inference.internal.density.Matrices;
import org.entromatch.inference.internal.run.findings.Combination;

/**
 * Finds the products of powers, or the sums, that a posterior fixes far better than their factors. Each parameter is
 * regressed on all others; as many as can be spared are dropped, and the coefficients rounded as far as costs little.
 */
public final class Combinations {
    private static final double NOTABLE = 3;
    private static final int MAX_MEMBERS = 4;
    private static final int MAX = 5;
    private static final int DRAWS_PER_PARAMETER = 20;

    /** By how much rounding may widen a combination. */
    private static final double FOR_ROUNDNESS = 1.3;

    /** A product is the more natural for rates, so a sum must be this much tighter to be preferred. */
    private static final double FOR_A_SUM = 1.5;

    private final List<String> names;
    private final double[][] columns;
    private final boolean logarithms;
    private final DMatrixRMaj precision;

    private Combinations(List<String> names, double[][] columns, boolean logarithms) {
        this.names = names;
        this.columns = columns;
        this.logarithms = logarithms;
        precision =
                Matrices.mapEigenvalues(new DMatrixRMaj(Correlations.of(columns)), value -> 1 / Math.max(value, 1e-12));
    }

    /** The simplest first. Too few draws give none. */
    public static List<Combination> of(List<String> names, List<double[]> draws) {
        if (draws.size() < DRAWS_PER_PARAMETER * names.size()) {
            return List.of();
        }
        double[][] columns = Correlations.columns(draws);
        int[] positive = IntStream.range(0, names.size())
                .filter(i -> Arrays.stream(columns[i]).allMatch(value -> value > 0))
                .toArray();
        double[][] logs = Arrays.stream(positive)
                .mapToObj(i -> Arrays.stream(columns[i]).map(Math::log).toArray())
                .toArray(double[][]::new);
        List<Combination> products =
                find(Arrays.stream(positive).mapToObj(names::get).toList(), logs, true);
        List<Combination> found = new ArrayList<>(products);
        found.addAll(find(names, columns, false));
        found.sort(
                Comparator.<Combination>comparingInt(each -> each.parameters().size())
                        .thenComparingDouble(each -> -each.tightening() * (products.contains(each) ? FOR_A_SUM : 1)));
        List<Combination> kept = new ArrayList<>();
        for (Combination next : found) {
            // Each further member must earn its place.
            if (kept.size() < MAX
                    && next.tightening() >= NOTABLE * (next.parameters().size() - 1)
                    && isNew(next, kept)) {
                kept.add(next);
            }
        }
        return kept;
    }

    /** With a/b and b/c fixed, a/c says nothing new. */
    private static boolean isNew(Combination next, List<Combination> kept) {
        Set<String> linked = new HashSet<>(next.parameters().subList(0, 1));
        for (int pass = 0; pass < kept.size(); pass++) {
            kept.stream()
                    .map(Combination::parameters)
                    .filter(members -> !Collections.disjoint(members, linked))
                    .forEach(linked::addAll);
        }
        return !linked.containsAll(next.parameters())
                && kept.stream().noneMatch(each -> next.parameters().containsAll(each.parameters()));
    }

    private static List<Combination> find(List<String> names, double[][] columns, boolean logarithms) {
        if (names.size() < 2) {
            return List.of();
        }
        var search = new Combinations(names, columns, logarithms);
        return IntStream.range(0, names.size())
                .mapToObj(search::around)
                .flatMap(Optional::stream)
                .toList();
    }

    private Optional<Combination> around(int target) {
        DMatrixRMaj swept = precision.copy();
        List<Integer> others = new ArrayList<>(IntStream.range(0, names.size())
                .filter(i -> i != target)
                .boxed()
                .toList());
        // A diagonal entry of the precision is the square of how much the others narrow that parameter.
        while (others.size() > 1 && swept.get(target, target) >= NOTABLE * NOTABLE) {
            ToDoubleFunction<Integer> loss = j -> swept.get(target, j) * swept.get(target, j) / swept.get(j, j);
            Integer least = Collections.min(others, Comparator.comparingDouble(loss));
            double left = swept.get(target, target) - loss.applyAsDouble(least);
            // A pair is easier to think about than a tighter triple.
            if (others.size() < MAX_MEMBERS && left < Math.pow(NOTABLE * (others.size() - 1), 2)) {
                break;
            }
            others.remove(least);
            DMatrixRMaj column = CommonOps_DDRM.extractColumn(swept, least, null);
            CommonOps_DDRM.multAddTransB(-1 / column.get(least), column, column, swept);
        }
        if (swept.get(target, target) < NOTABLE * NOTABLE) {
            return Optional.empty();
        }
        int[] members = IntStream.concat(IntStream.of(target), others.stream().mapToInt(i -> i))
                .toArray();
        double[] weights = Arrays.stream(members)
                .mapToDouble(
                        j -> swept.get(target, j) / swept.get(target, target) * sd(columns[target]) / sd(columns[j]))
                .toArray();
        return Optional.of(describe(members, rounded(members, weights)));
    }

    private double[] rounded(int[] members, double[] weights) {
        double allowed = FOR_ROUNDNESS * sd(combined(members, weights));
        for (int digits = 0; digits <= 6; digits++) {
            int kept = digits;
            double[] round = Arrays.stream(weights)
                    .map(weight -> kept == 0
                            ? Math.copySign(Math.max(1, Math.rint(Math.abs(weight))), weight)
                            : Double.parseDouble(Numbers.rounded(weight, kept)))
                    .toArray();
            if (sd(combined(members, round)) <= allowed) {
                return round;
            }
        }
        return weights;
    }

    private Combination describe(int[] members, double[] weights) {
        double[] values = combined(members, weights);
        Quantiles quantiles =
                Quantiles.of(logarithms ? Arrays.stream(values).map(Math::exp).toArray() : values);
        var expression = new StringBuilder(names.get(members[0]));
        for (int i = 1; i < members.length; i++) {
            String size = Numbers.rounded(Math.abs(weights[i]), 6);
            String name = names.get(members[i]);
            if (logarithms) {
                expression.append(weights[i] > 0 ? "*" : "/").append(size.equals("1") ? name : name + "^" + size);
            } else {
                expression.append(weights[i] > 0 ? " + " : " - ").append(size.equals("1") ? name : size + "*" + name);
            }
        }
        return new Combination(
                Arrays.stream(members).mapToObj(names::get).toList(),
                expression.toString(),
                quantiles.q5(),
                quantiles.q50(),
                quantiles.q95(),
                sd(columns[members[0]]) / sd(values));
    }

    private double[] combined(int[] members, double[] weights) {
        double[] values = new double[columns[0].length];
        for (int i = 0; i < members.length; i++) {
            Vectors.addScaled(values, weights[i], columns[members[i]]);
        }
        return values;
    }

    private static double sd(double[] values) {
        return Average.of(values).sd();
    }
}
