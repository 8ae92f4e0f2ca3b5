package org.entromatch.inference.internal.sample.transport;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.dense.row.CommonOps_DDRM;
import org.entromatch.common.internal.LogDensity;
import org.entromatch.common.internal.work.Work;
import org.entromatch.inference.internal.density.Counted;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.density.ToleranceFactor;

/**
 * A density in coordinates in which its curved ridges are straight. Parameters that trade off do so along a curve,
 * which no metric can follow. The change is exact, so it bears on a sampler's speed and not on its answer.
 *
 * @param approximation Laplace's approximation in the new coordinates
 * @param back from the new coordinates to the original ones
 * @param pull gives any density of the original coordinates in the new ones
 * @param ridges how many were straightened; with none, the coordinates are the original ones
 * @param gradients the gradient evaluations that it took
 */
public record Straightened(
        Supplier<LogDensity> density,
        Gaussian approximation,
        UnaryOperator<double[]> back,
        UnaryOperator<LogDensity> pull,
        int ridges,
        long gradients) {

    private static final int MAX_RIDGES = 3;
    private static final double REACH = 2.5;
    /** An axis is curved if, at the reach, the density lies this far below the Gaussian. */
    private static final double CURVED = 4;

    private static final int PROBES = 40;
    /** A ridge is kept if it raises the mean log density at the Gaussian's draws by this much. */
    private static final double WORTHWHILE = 0.25;

    private static final double GREATEST_FALL = 30;

    /** On a nearly Gaussian density this costs two values a dimension, and changes nothing. */
    public static Straightened of(Supplier<LogDensity> target, Gaussian approximation, Work work) {
        Straightened plain = untouched(target, approximation);
        if (approximation.dimension() < 2) {
            return plain;
        }
        PrincipalAxes basis = PrincipalAxes.of(approximation);
        double[] sds = basis.sds();
        var best = new Straightened(() -> basis.pull(target.get()), diagonal(sds), basis::apply, basis::pull, 0, 0);
        for (int axis : curvedAxes(best.density.get(), sds)) {
            work.progress().report("straightening", best.ridges, best.ridges + 1L);
            best = best.along(axis, sds, work);
        }
        return best.ridges > 0 ? best : plain.spending(best.gradients);
    }

    public static Straightened untouched(Supplier<LogDensity> target, Gaussian approximation) {
        return new Straightened(target, approximation, UnaryOperator.identity(), UnaryOperator.identity(), 0, 0);
    }

    /** The logarithm of the factor by which the way back stretches volumes at a point. */
    public double logJacobian(double[] position) {
        return pull.apply(LogDensity.of(position.length, (original, gradient) -> 0, factor -> {}))
                .at(position, null);
    }

    public Straightened loosened(ToleranceFactor tolerance) {
        return new Straightened(tolerance.applyTo(density), approximation, back, pull, ridges, gradients);
    }

    /** Widest first. */
    private static int[] curvedAxes(LogDensity density, double[] sds) {
        double floor = density.at(new double[sds.length], null) - 0.5 * REACH * REACH - CURVED;
        double[] centre = new double[sds.length - 1];
        return IntStream.range(0, sds.length)
                .filter(axis -> DoubleStream.of(-REACH, REACH)
                        .anyMatch(reach -> new Slice(density, axis, reach * sds[axis]).at(centre, null) < floor))
                .limit(MAX_RIDGES)
                .toArray();
    }

    private Straightened along(int axis, double[] sds, Work work) {
        double[] across = Slice.without(sds, axis);
        List<Counted> densities = List.of(new Counted(density.get()), new Counted(density.get()));
        double peak = densities.get(0).at(new double[sds.length], null);
        var centre =
                new CrossSection(0, diagonal(across), peak + diagonal(across).logVolume());
        List<List<CrossSection>> sides = work.runner()
                .map(2, side -> CrossSection.walk(densities.get(side), axis, centre, (2 * side - 1) * sds[axis]));
        long spent =
                gradients + densities.stream().mapToLong(Counted::gradients).sum();
        List<CrossSection> sections = Stream.concat(
                        Stream.of(centre), sides.stream().flatMap(List::stream))
                .sorted(Comparator.comparingDouble(CrossSection::place))
                .toList();
        if (sections.size() < 3) {
            return spending(spent);
        }
        var ridge = new Ridge(axis, across, sections);
        var next = new Straightened(
                () -> ridge.pull(density.get()),
                approximation,
                y -> back.apply(ridge.apply(y)),
                other -> ridge.pull(pull.apply(other)),
                ridges + 1,
                spent);
        return next.fit(peak, work) > fit(peak, work) + WORTHWHILE ? next : spending(spent);
    }

    /** The mean log density at draws from the approximation, which are the same at every call. */
    private double fit(double peak, Work work) {
        LogDensity evaluator = density.get();
        RandomGenerator random = work.random(0);
        double floor = peak - approximation.dimension() - GREATEST_FALL;
        double total = 0;
        for (int i = 0; i < PROBES; i++) {
            total += Math.max(floor, evaluator.at(approximation.draw(random), null));
        }
        return total / PROBES;
    }

    public Straightened spending(long spent) {
        return new Straightened(density, approximation, back, pull, ridges, spent);
    }

    private static Gaussian diagonal(double[] sds) {
        return Gaussian.of(
                new double[sds.length],
                CommonOps_DDRM.diag(Arrays.stream(sds).map(sd -> sd * sd).toArray()));
    }
}
