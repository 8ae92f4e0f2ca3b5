package org.entromatch.forward.internal.master;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.entromatch.common.internal.Vectors;

/**
 * The counts that a Poisson stream of arrivals leaves behind (Singh and Bokes 2012). What is seen of a geometric burst is geometric
 * too, so a count's probability needs only those of smaller counts, however many molecules go unseen. Nothing is subtracted.
 */
public final class CompoundPoisson {
    /** Arithmetic on subnormal numbers is very slow. */
    private static final double NEGLIGIBLE = 1e-280;

    /** Probabilities are held over that of seeing nothing, and scaled down when they pass this. */
    private static final double LARGE = 1e150;

    private final List<Cohort> cohorts;
    private final int ages;
    private final double work;

    /**
     * The arrivals of one kind and age.
     *
     * @param means by species, the molecules that one of them has left
     */
    record Cohort(double expected, boolean bursts, double[] means) {}

    CompoundPoisson(List<Cohort> cohorts, int ages, double work) {
        this.cohorts = cohorts;
        this.ages = ages;
        this.work = work;
    }

    public int ages() {
        return ages;
    }

    /** About the nanoseconds that it took to make. */
    public double work() {
        return work;
    }

    /** Likewise for {@link #seen}. */
    public double work(int[] most) {
        double points = Arrays.stream(most).mapToDouble(count -> count + 1).reduce(1, (a, b) -> a * b);
        double pairs = Arrays.stream(most).mapToDouble(count -> count / 2.0 + 1).reduce(points, (a, b) -> a * b);
        return cohorts.size() * (20 + points * most.length) + pairs;
    }

    /**
     * The log probability of counts of some species.
     *
     * @param shares of each one's molecules that are seen
     * @param most the largest count of each that will be asked for
     */
    public ToDoubleFunction<int[]> seen(int[] species, double[] shares, int[] most) {
        var box = new Box(most);
        double[] arrivals = new double[box.size];
        double[] means = new double[species.length];
        double[] burst = new double[box.size];
        double visible = 0;
        for (Cohort cohort : cohorts) {
            double total = 0;
            for (int a = 0; a < means.length; a++) {
                means[a] = shares[a] * cohort.means[species[a]];
                total += means[a];
            }
            double nothing = cohort.bursts ? 1 / (1 + total) : 1;
            visible += cohort.expected * total * nothing;
            if (cohort.bursts) {
                box.geometric(cohort.expected * nothing, Vectors.times(nothing, means), burst);
                Vectors.addScaled(arrivals, 1, burst);
            }
            for (int a = 0; !cohort.bursts && a < means.length; a++) {
                if (most[a] > 0) {
                    arrivals[box.strides[a]] += cohort.expected * means[a];
                }
            }
        }
        double[] p = new double[box.size];
        double logScale = box.compound(arrivals, p) - visible;
        return counts -> logScale + Math.log(p[box.index(counts)]);
    }

    /** All counts up to some, in rows along the first. */
    private static final class Box {
        final int[] strides;
        final int size;
        final int width;

        /** By row, the counts at its start. */
        final int[][] rows;

        Box(int[] most) {
            strides = new int[most.length];
            int points = 1;
            for (int a = 0; a < most.length; a++) {
                strides[a] = points;
                points *= most[a] + 1;
            }
            size = points;
            width = most[0] + 1;
            rows = new int[size / width][most.length];
            for (int row = 0; row < rows.length; row++) {
                for (int a = 1; a < most.length; a++) {
                    rows[row][a] = row * width / strides[a] % (most[a] + 1);
                }
            }
        }

        int index(int[] counts) {
            int index = 0;
            for (int a = 0; a < counts.length; a++) {
                index += counts[a] * strides[a];
            }
            return index;
        }

        /** The coefficients of {@code first / (1 - Σ ratio z)}. */
        void geometric(double first, double[] ratios, double[] terms) {
            Arrays.fill(terms, 0);
            terms[0] = first;
            for (int row = 0; row < rows.length; row++) {
                int start = row * width;
                for (int a = 1; a < ratios.length; a++) {
                    for (int at = start; rows[row][a] > 0 && at < start + width; at++) {
                        terms[at] += ratios[a] * terms[at - strides[a]];
                    }
                }
                double term = 0;
                for (int at = start; at < start + width; at++) {
                    term = terms[at] + ratios[0] * term;
                    term = term < NEGLIGIBLE ? 0 : term;
                    terms[at] = term;
                }
            }
        }

        /**
         * Panjer's (1981) recursion {@code |m| p(m) = Σ |k| λ(k) p(m - k)}, where λ is the expected number of arrivals that show the
         * counts k. Returns the logarithm of the unit of p, over the probability of seeing nothing.
         */
        double compound(double[] arrivals, double[] p) {
            int[] totals =
                    Arrays.stream(rows).mapToInt(row -> IntStream.of(row).sum()).toArray();
            double[] weights = new double[size];
            Arrays.setAll(weights, at -> (totals[at / width] + at % width) * arrivals[at]);
            double logUnit = 0;
            p[0] = 1;
            for (int at = 1; at < size; at++) {
                int row = at / width;
                int count = at % width;
                double sum = 0;
                for (int part = 0; part <= row; part++) {
                    if (isWithin(rows[part], rows[row])) {
                        for (int k = part * width, end = k + count; k <= end; k++) {
                            sum += weights[k] * p[at - k];
                        }
                    }
                }
                p[at] = sum / (totals[row] + count);
                if (p[at] > LARGE) {
                    Arrays.setAll(p, k -> p[k] / LARGE);
                    logUnit += Math.log(LARGE);
                }
            }
            return logUnit;
        }

        private static boolean isWithin(int[] part, int[] whole) {
            for (int a = 1; a < part.length; a++) {
                if (part[a] > whole[a]) {
                    return false;
                }
            }
            return true;
        }
    }
}
