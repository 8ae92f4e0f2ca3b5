package org.entromatch.forward.internal.master;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.entromatch.common.InputException;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.TooExpensive;
import org.entromatch.forward.internal.compile.BoundFunction;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.observation.Law;
import org.entromatch.forward.internal.observation.ObservationModel;

/**
 * The points of an {@link Extent}, each named by one number. The widest coordinate changes slowest, so that neighbours
 * are near each other in that order.
 */
final class Lattice {
    static final long OUTSIDE = -1;

    /** In squared spacings. A Gaussian at least this wide sums to one on the grid, wherever its mean lies. */
    private static final double BLUR = 0.6;

    private static final int BLUR_REACH = 6;

    final int n;
    final int[] firsts;
    final int[] widths;
    final long[] strides;
    final double[] spacing;
    private final MasterEquation equation;

    /** Takes a point and its probability. */
    interface Visitor {
        void visit(long point, double probability);
    }

    Lattice(MasterEquation equation, Extent extent) {
        this.equation = equation;
        n = equation.n;
        spacing = extent.spacing();
        firsts = IntStream.range(0, n).map(extent::first).toArray();
        widths = IntStream.range(0, n).map(extent::width).toArray();
        strides = new long[n];
        long stride = 1;
        for (int i : IntStream.range(0, n)
                .boxed()
                .sorted(Comparator.comparingInt(each -> widths[each]))
                .toList()) {
            strides[i] = stride;
            if (stride > Long.MAX_VALUE / 2 / widths[i]) {
                throw tooLarge();
            }
            stride *= widths[i];
        }
    }

    TooExpensive tooLarge() {
        return new TooExpensive("this model has too many states for `method(fsp)`: they span "
                + Arrays.stream(widths).limit(12).mapToObj(Integer::toString).collect(Collectors.joining(" × "))
                + (n > 12 ? " × ..." : "") + " values. Use `method(particle)` or `method(mixture)`.");
    }

    int coordinate(long point, int state) {
        return (int) (point / strides[state] % widths[state]);
    }

    /** The states' amounts, and then the spacings. */
    double[] variables(long point) {
        double[] variables = new double[2 * n];
        for (int i = 0; i < n; i++) {
            variables[i] = (firsts[i] + coordinate(point, i)) * spacing[i];
            variables[n + i] = spacing[i];
        }
        return variables;
    }

    long moved(long point, int[] step) {
        long moved = point;
        for (int i = 0; i < n; i++) {
            if (step[i] != 0) {
                int target = coordinate(point, i) + step[i];
                if (target < 0 || target >= widths[i]) {
                    return OUTSIDE;
                }
                moved += step[i] * strides[i];
            }
        }
        return moved;
    }

    /**
     * Visits the initial distribution.
     *
     * @param possible whether to visit every point that other parameters could give, too
     */
    void initial(BoundFunction arguments, double time, boolean possible, Visitor visitor) {
        initial(
                0,
                0,
                1,
                new double[n],
                row -> {
                    double[] out = new double[arguments.outputCount()];
                    arguments.apply(time, row, out);
                    return out;
                },
                possible,
                visitor);
    }

    private void initial(
            int state,
            long point,
            double probability,
            double[] amounts,
            UnaryOperator<double[]> arguments,
            boolean possible,
            Visitor visitor) {
        if (state == n) {
            visitor.visit(point, probability);
            return;
        }
        Law law = equation.model.network().states().get(state).initial();
        double[] given = equation.initialLaws.arguments(state, arguments.apply(amounts));
        Visitor next = (index, share) -> {
            amounts[state] = (firsts[state] + index) * spacing[state];
            initial(
                    state + 1,
                    point + index * strides[state],
                    probability * share,
                    amounts,
                    arguments,
                    possible,
                    visitor);
        };
        if (possible && law.arguments().stream().anyMatch(equation::isFree)) {
            anywhere(state, next);
        } else if (law.isExact()) {
            near(state, given[0], next);
        } else {
            for (int index = 0; index < widths[state]; index++) {
                double share = share(law.family(), given, state, index);
                if (share > 0) {
                    next.visit(index, share);
                }
            }
        }
    }

    private double share(ObservationModel family, double[] given, int state, int index) {
        double h = spacing[state];
        double amount = (firsts[state] + index) * h;
        if (family.isCount() && (equation.diffuses || h != 1)) {
            throw new InputException(
                    "`method(fsp)` takes a count for an initial value only in a model that counts molecules. Use `method(particle)`.");
        }
        if (family.isCount()) {
            return Math.exp(family.logDensity(amount, given));
        }
        if (equation.diffuses) {
            return h
                    * Math.exp(
                            family.isGaussian()
                                    ? family.logDensity(
                                            amount,
                                            new double[] {given[0], Math.sqrt(given[1] * given[1] + BLUR * h * h)})
                                    : family.logDensity(amount, given));
        }
        // Rounding at random gives a point the mean of the distribution function above it, less that below it.
        return IntStream.range(0, 16)
                        .mapToDouble(k -> Math.exp(family.logCdf(amount + h * (k + 0.5) / 16, given))
                                - Math.exp(family.logCdf(amount + h * (k - 15.5) / 16, given)))
                        .sum()
                / 16;
    }

    /** Visits where an event takes a point. */
    void assigned(long point, int event, double[] after, boolean possible, Visitor visitor) {
        assigned(
                List.copyOf(equation.model
                        .network()
                        .events()
                        .get(event)
                        .assignments()
                        .entrySet()),
                point,
                1,
                after,
                possible,
                visitor);
    }

    private void assigned(
            List<Map.Entry<Integer, Expr>> left,
            long point,
            double probability,
            double[] after,
            boolean possible,
            Visitor visitor) {
        if (left.isEmpty()) {
            visitor.visit(point, probability);
            return;
        }
        int state = left.get(0).getKey();
        long base = point - coordinate(point, state) * strides[state];
        Visitor next = (index, share) -> assigned(
                left.subList(1, left.size()),
                base + index * strides[state],
                probability * share,
                after,
                possible,
                visitor);
        if (possible && equation.isFree(left.get(0).getValue())) {
            anywhere(state, next);
        } else {
            near(state, after[state], next);
        }
    }

    private void anywhere(int state, Visitor visitor) {
        int lowest = equation.diffuses ? 0 : Math.max(0, -firsts[state]);
        IntStream.range(lowest, widths[state]).forEach(index -> visitor.visit(index, 0));
    }

    /** Puts an amount on the lattice: molecules are rounded at random, and a diffusion is blurred. */
    private void near(int state, double amount, Visitor visitor) {
        double place = amount / spacing[state];
        boolean whole = !equation.diffuses && Network.isWhole(place);
        if (!whole && !equation.diffuses && equation.model.network().molecules()[state] == 0) {
            throw new InputException("`method(fsp)` does not apply: "
                    + equation.model.network().states().get(state).name() + " is " + Numbers.rounded(amount, 6)
                    + ", which is not a whole number of molecules. Use `method(particle)`.");
        }
        int reach = equation.diffuses ? BLUR_REACH : whole ? 0 : 1;
        for (int offset = -reach; offset <= reach; offset++) {
            double node = Math.rint(place) + offset;
            double distance = Math.abs(node - place);
            double share = whole
                    ? 1
                    : equation.diffuses
                            ? Math.exp(-0.5 * distance * distance / BLUR) / Math.sqrt(2 * Math.PI * BLUR)
                            : 1 - distance;
            if (share > 0 && node >= firsts[state] && node < firsts[state] + widths[state]) {
                visitor.visit((long) node - firsts[state], share);
            }
        }
    }
}
