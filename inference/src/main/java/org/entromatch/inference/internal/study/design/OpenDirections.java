package org.entromatch.inference.internal.study.design;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.Vectors;
import org.entromatch.inference.internal.density.Matrices;

/** Names the changes of the parameters that no candidate's measurements would show. */
final class OpenDirections {
    /** Of the information, once each parameter's own is scaled to one. The differences behind it err by less. */
    private static final double NONE = 1e-6;

    private static final double PART = 0.02;

    private OpenDirections() {}

    /** A sentence for each, from the information of all candidates at a position. */
    static List<String> of(Belief belief, double[] position, DMatrixRMaj information) {
        List<String> names = belief.names();
        int d = names.size();
        double highest = IntStream.range(0, d)
                .mapToDouble(i -> information.get(i, i))
                .max()
                .orElseThrow();
        int[] seen = IntStream.range(0, d)
                .filter(i -> information.get(i, i) > 1e-12 * Math.max(1, highest))
                .toArray();
        List<String> sentences = new ArrayList<>(IntStream.range(0, d)
                .filter(i -> Arrays.binarySearch(seen, i) < 0)
                .mapToObj(i -> "No candidate can decide " + names.get(i) + ", since no measurement depends on it.")
                .toList());
        double[] roots = Arrays.stream(seen)
                .mapToDouble(i -> Math.sqrt(information.get(i, i)))
                .toArray();
        if (seen.length < 2) {
            return sentences;
        }
        var scaled = new DMatrixRMaj(seen.length, seen.length);
        Arrays.setAll(
                scaled.data,
                at -> information.get(seen[at / seen.length], seen[at % seen.length])
                        / roots[at / seen.length]
                        / roots[at % seen.length]);
        // Taking a column off the projector at a time keeps separate combinations apart.
        DMatrixRMaj open = Matrices.mapEigenvalues(scaled, value -> value < NONE ? 1 : 0);
        for (int j = 0; j < seen.length; j++) {
            if (open.get(j, j) > PART) {
                DMatrixRMaj column = CommonOps_DDRM.extractColumn(open, j, null);
                CommonOps_DDRM.multAddTransB(-1 / column.get(j), column, column, open);
                double[] direction = new double[d];
                IntStream.range(0, seen.length)
                        .filter(k -> Math.abs(column.get(k)) > PART * CommonOps_DDRM.elementMaxAbs(column))
                        .forEach(k -> direction[seen[k]] = column.get(k) / roots[k]);
                sentences.add(inWords(belief, position, direction));
            }
        }
        return sentences;
    }

    private static String inWords(Belief belief, double[] position, double[] direction) {
        double[] values = belief.priors().constrain(position);
        double[] changes = Vectors.plus(
                belief.priors()
                        .constrain(Vectors.plus(position, 1e-6 / Vectors.largestMagnitude(direction), direction)),
                -1,
                values);
        int[] moved =
                IntStream.range(0, values.length).filter(i -> direction[i] != 0).toArray();
        boolean relative = Arrays.stream(moved)
                .allMatch(i -> Objects.requireNonNull(
                                        belief.network().estimated().get(i).prior())
                                .lowest()
                        >= 0);
        IntToDoubleFunction size = i -> changes[i] / (relative ? values[i] : 1);
        List<String> parts = Arrays.stream(moved)
                .mapToObj(i -> {
                    String factor = Numbers.rounded(size.applyAsDouble(i) / size.applyAsDouble(moved[0]), 2);
                    return belief.names().get(i) + " by "
                            + (factor.equals("1") ? "c" : relative ? "c^" + factor : factor + " c");
                })
                .toList();
        return "No candidate can decide "
                + Arrays.stream(moved).mapToObj(belief.names()::get).collect(Collectors.joining(" or ")) + " alone: "
                + (relative ? "multiplying " : "raising ") + String.join(" and ", parts)
                + " changes no measurement, for any c near " + (relative ? 1 : 0) + ".";
    }
}
