package org.entromatch.inference.internal.sample.importance;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.entromatch.common.internal.Vectors;
import org.entromatch.inference.internal.density.Gaussian;
import org.entromatch.inference.internal.density.Mixture;
import org.entromatch.inference.internal.density.Reference;
import org.entromatch.inference.internal.density.Resampling;
import org.entromatch.inference.internal.density.Student;
import org.entromatch.inference.internal.search.Optimum;
import org.entromatch.inference.internal.search.Search;

/**
 * A heavy-tailed proposal that follows weighted points: a few Student distributions, fitted by weighted
 * expectation-maximisation (Cappé, Douc, Guillin, Marin and Robert 2008), over a wide one that bounds the weights where
 * they fall short.
 *
 * @param modes each keeps a share, however little the points say for it
 */
public record StudentMixture(List<Gaussian> shapes, double[] shares, Gaussian overall, List<Gaussian> modes) {
    private static final int FREEDOM = 8;
    private static final int MAX_PARTS = 5;
    private static final int ITERATIONS = 8;

    /** Once the points are worth so many, a round changes the fit little, and it goes on from where it was. */
    private static final double WELL_KNOWN = 200;

    private static final double HEDGE = 0.07;
    private static final double SMALLEST_SHARE = 0.02;

    /** With a part for each optimum of a search. */
    public static StudentMixture of(Search search, double widening) {
        return new StudentMixture(
                search.optima().stream()
                        .map(each -> each.gaussian().widened(widening))
                        .toList(),
                search.hedgedShares(),
                search.heaviest().gaussian().widened(widening),
                search.hasRivals()
                        ? search.contenders().stream().map(Optimum::gaussian).toList()
                        : List.of());
    }

    public static StudentMixture of(Gaussian shape) {
        return new StudentMixture(List.of(shape), new double[] {1}, shape, List.of());
    }

    /** With one more part, which takes a share from the others. */
    public StudentMixture with(Gaussian shape, double share) {
        double[] more = Arrays.copyOf(Vectors.times(1 - share, shares), shares.length + 1);
        more[shares.length] = share;
        return new StudentMixture(
                Stream.concat(shapes.stream(), Stream.of(shape)).toList(), more, share > 0.5 ? shape : overall, modes);
    }

    public Reference density() {
        List<Reference> parts = new ArrayList<>(
                shapes.stream().map(shape -> new Student(shape, FREEDOM)).toList());
        parts.add(new Student(overall.widened(Math.sqrt(1 + 6.0 / (2 + overall.dimension()))), 3));
        modes.forEach(mode -> parts.add(new Student(mode, FREEDOM)));
        double[] weights = Arrays.copyOf(Vectors.times(1 - (modes.isEmpty() ? 1 : 3) * HEDGE, shares), parts.size());
        weights[shares.length] = HEDGE;
        Arrays.fill(weights, shares.length + 1, weights.length, 2 * HEDGE / Math.max(1, modes.size()));
        return new Mixture(weights, parts);
    }

    /** Moved to the points, whose weights sum to one. It gains a part as they come to be worth enough for one. */
    public StudentMixture fitted(List<double[]> points, double[] weights) {
        int d = overall.dimension();
        double worth = Resampling.effectiveSize(weights);
        Gaussian whole = matched(overall, points, weights, worth);
        int wanted = (int) Math.max(1, Math.min(MAX_PARTS, worth / (20 + d * (d + 3))));
        if (wanted == 1 && shapes.size() == 1) {
            return new StudentMixture(List.of(whole), shares, whole, modes);
        }
        StudentMixture mixture = shapes.size() < wanted ? split() : this;
        for (int iteration = 0;
                iteration < (shapes.size() < wanted || worth < WELL_KNOWN ? ITERATIONS : 2);
                iteration++) {
            mixture = mixture.improved(points, weights, worth, whole);
        }
        return mixture;
    }

    /** Halves the heaviest part along its widest axis. */
    private StudentMixture split() {
        int heaviest = IntStream.range(0, shares.length)
                .reduce((a, b) -> shares[b] > shares[a] ? b : a)
                .orElseThrow();
        Gaussian shape = shapes.get(heaviest);
        double[] axis = new double[shape.dimension()];
        Arrays.setAll(axis, i -> 1 + 0.3 * Math.sin(i + 1));
        for (int i = 0; i < 20; i++) {
            axis = shape.whitenGradient(shape.move(new double[axis.length], 1, axis));
            axis = Vectors.times(1 / Math.sqrt(Vectors.dot(axis, axis)), axis);
        }
        List<Gaussian> halves = new ArrayList<>(shapes);
        halves.set(heaviest, shape.movedTo(shape.move(shape.mean(), -0.7, axis)));
        halves.add(shape.movedTo(shape.move(shape.mean(), 0.7, axis)));
        double[] more = Arrays.copyOf(shares, halves.size());
        more[heaviest] /= 2;
        more[shares.length] = more[heaviest];
        return new StudentMixture(halves, more, overall, modes);
    }

    private StudentMixture improved(List<double[]> points, double[] weights, double worth, Gaussian whole) {
        double[][] owned = new double[shapes.size()][points.size()];
        List<Student> parts =
                shapes.stream().map(shape -> new Student(shape, 4 * FREEDOM)).toList();
        double[] logs = new double[shapes.size()];
        for (int k = 0; k < weights.length; k++) {
            double[] point = points.get(k);
            Arrays.setAll(logs, part -> Math.log(shares[part]) + parts.get(part).at(point, null));
            double total = Vectors.logSumExp(logs);
            for (int part = 0; part < logs.length; part++) {
                owned[part][k] = weights[k] * Math.exp(logs[part] - total);
            }
        }
        int[] kept = IntStream.range(0, owned.length)
                .filter(part -> StatUtils.sum(owned[part]) >= SMALLEST_SHARE)
                .toArray();
        double[] masses = Arrays.stream(kept)
                .mapToDouble(part -> StatUtils.sum(owned[part]))
                .toArray();
        return new StudentMixture(
                IntStream.range(0, kept.length)
                        .mapToObj(i -> matched(
                                shapes.get(kept[i]),
                                points,
                                Vectors.times(1 / masses[i], owned[kept[i]]),
                                masses[i] * worth / ITERATIONS * 2))
                        .toList(),
                Vectors.times(1 / StatUtils.sum(masses), masses),
                whole,
                modes);
    }

    private static Gaussian matched(Gaussian former, List<double[]> points, double[] weights, double worth) {
        return former.matched(points, weights, 1 / (1 + former.dimension() / worth));
    }
}
