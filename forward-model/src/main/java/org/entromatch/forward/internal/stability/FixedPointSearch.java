package org.entromatch.forward.internal.stability;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.entromatch.common.internal.Seeds;
import org.entromatch.forward.stability.FixedPoint;
import org.entromatch.forward.stability.Stability;

/** Looks for fixed points from the initial state, from starts scattered over six decades, and between those found. */
final class FixedPointSearch {
    /** Relative to the largest eigenvalue: a smaller part is rounding. */
    private static final double NEGLIGIBLE = 1e-12;

    /** A repeated real eigenvalue splits into a complex pair under rounding. */
    private static final double NEGLIGIBLE_ROTATION = 1e-4;

    private static final int STARTS = 48;
    private static final int STARTS_WHEN_LARGE = 12;
    private static final int LARGE = 40;
    private static final int MAX_POINTS = 64;
    private static final int MAX_PAIRED = 8;

    private final Drift.Field field;
    private final RandomGenerator random = Seeds.stream(0, 0);
    private final double[] initial;
    private final double[] scale;
    private final boolean[] counts;
    private final Conservation laws;
    private final RootFinder finder;
    private final List<FixedPoint> found = new ArrayList<>();

    FixedPointSearch(Drift.Field field) {
        this.field = field;
        initial = field.initial();
        counts = field.counts();
        double largest = Arrays.stream(initial).map(Math::abs).max().orElse(0);
        scale = Arrays.stream(initial)
                .map(value -> value != 0 ? Math.abs(value) : largest > 0 ? largest : 1)
                .toArray();
        List<double[]> probes = IntStream.range(0, 3 * initial.length + 24)
                .mapToObj(k -> scattered(initial, k))
                .toList();
        laws = Conservation.of(field.directions(probes), initial.length);
        finder = new RootFinder(field, laws, scale);
    }

    Stability run(List<String> names) {
        if (initial.length == 0) {
            return new Stability(names, List.of(), 0, false);
        }
        tryFrom(initial);
        for (int k = 0; k < (initial.length > LARGE ? STARTS_WHEN_LARGE : STARTS); k++) {
            tryFrom(scattered(
                    k % 3 == 2 && !found.isEmpty()
                            ? found.get(k / 3 % found.size()).state()
                            : initial,
                    k));
        }
        tryFrom(new double[initial.length]);
        tryBeyondRepellers();
        int paired = Math.min(MAX_PAIRED, found.size());
        for (int a = 0; a < paired; a++) {
            for (int b = 0; b < a; b++) {
                tryBetween(found.get(a).state(), found.get(b).state());
            }
        }
        List<FixedPoint> degenerate =
                found.stream().filter(FixedPointSearch::isDegenerate).toList();
        boolean continuum = degenerate.size() > 2;
        List<FixedPoint> points = found.stream()
                .filter(point -> !continuum
                        || !isDegenerate(point)
                        || Arrays.equals(point.state(), degenerate.get(0).state()))
                .sorted(Comparator.comparing((FixedPoint point) -> !point.isStable())
                        .thenComparing(FixedPoint::state, Arrays::compare))
                .toList();
        return new Stability(names, points, initial.length - laws.independent().length, continuum);
    }

    /** Every other start keeps to positive values, where most models live. */
    private double[] scattered(double[] centre, int index) {
        double decades = 0.75 * (1 + index / 2 % 4);
        double common = random.nextDouble(-decades, decades);
        double[] start = new double[centre.length];
        for (int i = 0; i < start.length; i++) {
            double size = Math.abs(centre[i]) > 1e-6 * scale[i] ? Math.abs(centre[i]) : scale[i];
            boolean negative = !counts[i] && index % 2 == 1 && random.nextBoolean();
            start[i] = (negative ? -size : size) * Math.pow(10, (common + random.nextDouble(-decades, decades)) / 1.5);
        }
        return start;
    }

    /** The far side of a saddle, seen from an attractor, often belongs to another that random starts seldom reach. */
    private void tryBeyondRepellers() {
        List<FixedPoint> stable =
                found.stream().filter(FixedPoint::isStable).limit(2).toList();
        for (FixedPoint repeller : found.stream()
                .filter(point -> point.growthRate() > 0)
                .limit(MAX_PAIRED)
                .toList()) {
            for (FixedPoint attractor : stable) {
                double[] from = repeller.state();
                double[] start = new double[from.length];
                Arrays.setAll(
                        start,
                        i -> Math.max(
                                from[i] + 0.5 * (from[i] - attractor.state()[i]),
                                counts[i] ? 0.1 * from[i] : Double.NEGATIVE_INFINITY));
                finder.from(start, true).ifPresent(this::keep);
            }
        }
    }

    private void tryBetween(double[] a, double[] b) {
        for (double share : new double[] {0.1, 0.3, 0.5, 0.7, 0.9}) {
            finder.from(
                            IntStream.range(0, a.length)
                                    .mapToDouble(i -> a[i] + share * (b[i] - a[i]))
                                    .toArray(),
                            false)
                    .ifPresent(this::keep);
        }
    }

    private void tryFrom(double[] start) {
        finder.from(start, true).ifPresent(this::keep);
        finder.from(start, false).ifPresent(this::keep);
    }

    private void keep(double[] root) {
        int n = root.length;
        DMatrixRMaj jacobian = new DMatrixRMaj(n, n);
        if (found.size() == MAX_POINTS
                || found.stream().anyMatch(point -> coincide(point.state(), root))
                || !field.evaluate(root, new double[n], jacobian)) {
            return;
        }
        int rank = laws.independent().length;
        EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(rank, false, false);
        DMatrixRMaj reduced = laws.reduced(jacobian);
        if (rank == 0 || CommonOps_DDRM.elementMaxAbs(reduced) == 0) {
            found.add(fixedPoint(root, Collections.nCopies(rank, new Complex_F64(0, 0))));
        } else if (eigen.decompose(reduced)) {
            found.add(fixedPoint(
                    root,
                    IntStream.range(0, rank).mapToObj(eigen::getEigenvalue).toList()));
        }
    }

    private boolean coincide(double[] a, double[] b) {
        return IntStream.range(0, a.length)
                .allMatch(i -> Math.abs(a[i] - b[i]) <= 1e-5 * Math.abs(a[i]) + 1e-9 * scale[i]);
    }

    /** Clears the parts of eigenvalues that are only rounding, and orders them. */
    private static FixedPoint fixedPoint(double[] state, List<Complex_F64> raw) {
        double floor = NEGLIGIBLE
                * raw.stream().mapToDouble(Complex_F64::getMagnitude).max().orElse(0);
        return new FixedPoint(
                state,
                raw.stream()
                        .map(value -> new FixedPoint.Eigenvalue(
                                Math.abs(value.real) <= floor + 1e-9 * Math.abs(value.imaginary) ? 0 : value.real,
                                Math.abs(value.imaginary) <= floor + NEGLIGIBLE_ROTATION * Math.abs(value.real)
                                        ? 0
                                        : value.imaginary))
                        .sorted(Comparator.<FixedPoint.Eigenvalue>comparingDouble(value -> -value.real())
                                .thenComparingDouble(value -> -value.imaginary()))
                        .toList());
    }

    /** Whether it may be one of a continuum. */
    private static boolean isDegenerate(FixedPoint point) {
        return point.eigenvalues().stream().anyMatch(value -> value.magnitude() == 0);
    }
}
