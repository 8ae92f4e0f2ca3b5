package org.entromatch.forward.internal.master;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.entromatch.common.InputException;
import org.entromatch.common.internal.Lagrange;
import org.entromatch.common.internal.Numbers;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.observation.ObservationModel;
import org.entromatch.forward.internal.observation.ObservationModels;

/**
 * The amounts that one state can have on a lattice, and how any other amount is shared among them.
 *
 * <p>On a graded axis one node stands for many molecules. What lands between nodes is shared as a polynomial of degree five
 * would interpolate there, so the average of any smooth function keeps that order. The shares may be negative.
 */
final class StateAxis {
    /** In squared spacings. A Gaussian at least this wide sums to one on the grid, wherever its mean lies. */
    private static final double BLUR = 0.6;

    private static final int BLUR_REACH = 6;

    /** A law is cut into cells of this share of its sd or of the spacing, out to so many sds. */
    private static final double CELL = 1 / 12.0;

    private static final double SDS = 40;

    /** What the nodes are. */
    enum Kind {
        /** Every number of molecules. */
        COUNTS,
        /** An even grid for a diffusion. */
        GRID,
        GRADED,
        /** An even grid for the standard normal behind a {@code vary}, which never moves. */
        EFFECT
    }

    /** Takes a node and its share. */
    interface Visitor {
        void visit(int node, double share);
    }

    final Kind kind;
    final double[] nodes;

    /** Of an even axis; of a graded one, the amount of a molecule or zero. */
    final double spacing;

    private final String name;

    StateAxis(String name, Kind kind, double[] nodes, double spacing) {
        this.name = name;
        this.kind = kind;
        this.nodes = nodes;
        this.spacing = spacing;
    }

    static StateAxis even(String name, Kind kind, double low, double high, double spacing) {
        long first = (long) Math.floor(low / spacing);
        return new StateAxis(
                name,
                kind,
                IntStream.rangeClosed(0, (int) (Math.ceil(high / spacing) - first))
                        .mapToDouble(k -> (first + k) * spacing)
                        .toArray(),
                spacing);
    }

    int width() {
        return nodes.length;
    }

    /** Where a jump takes a node. On an even axis its size is in nodes. Returns whether it stays within the axis. */
    boolean jump(int node, int size, Visitor visitor) {
        if (kind == Kind.GRADED) {
            return interpolate(nodes[node] + size * spacing, visitor);
        }
        boolean inside = node + size >= 0 && node + size < nodes.length;
        if (inside) {
            visitor.visit(node + size, 1);
        }
        return inside;
    }

    /** The rates between nodes that a unit speed upwards or downwards gives, from the side that it moves to. */
    boolean drift(int node, int direction, Visitor visitor) {
        int interval = direction > 0 ? node : node - 1;
        if (interval < 0 || interval == nodes.length - 1) {
            visitor.visit(node, -1 / Math.abs(nodes[node] - nodes[node - direction]));
            return false;
        }
        window(interval, nodes[node], 1, direction, visitor);
        return true;
    }

    /** Likewise for a unit variance. */
    boolean spread(int node, Visitor visitor) {
        if (node == 0 || node == nodes.length - 1) {
            return false;
        }
        window(node, nodes[node], 2, 0.25, visitor);
        window(node - 1, nodes[node], 2, 0.25, visitor);
        return true;
    }

    /** Past an end, the share falls to nothing over one spacing. */
    private boolean interpolate(double amount, Visitor visitor) {
        int interval = Lagrange.interval(nodes, amount);
        double beyond =
                Math.max(nodes[0] - amount, amount - nodes[nodes.length - 1]) / (nodes[interval + 1] - nodes[interval]);
        if (beyond <= 0) {
            window(interval, amount, 0, 1, visitor);
        } else if (beyond < 1) {
            visitor.visit(amount < nodes[0] ? 0 : nodes.length - 1, 1 - beyond);
        }
        return beyond <= 0;
    }

    /** A lopsided window is unstable where probability leaves, so it shrinks there. At zero, where much may lie, it keeps its order. */
    private void window(int interval, double amount, int derivative, double factor, Visitor visitor) {
        int reach = Math.min(
                Math.min(Lagrange.REACH, nodes.length - 1 - interval), nodes[0] == 0 ? nodes.length / 2 : interval + 1);
        int first = Math.max(0, interval + 1 - reach);
        double[] weights = Lagrange.weights(nodes, first, 2 * reach, amount, derivative);
        for (int k = 0; k < weights.length; k++) {
            if (weights[k] != 0) {
                visitor.visit(first + k, factor * weights[k]);
            }
        }
    }

    /** Every node that a value could be given. */
    void anywhere(Visitor visitor) {
        IntStream.range(0, nodes.length)
                .filter(node -> kind != Kind.COUNTS || nodes[node] >= 0)
                .forEach(node -> visitor.visit(node, 0));
    }

    /** Shares out a law's values. Molecules are rounded at random, and a diffusion is blurred. */
    void distribute(ObservationModel family, double[] given, boolean countsMolecules, Visitor visitor) {
        if (family.equals(ObservationModels.EXACT)) {
            near(given[0], countsMolecules, visitor);
        } else if (kind == Kind.GRADED) {
            inCells(family, given, visitor);
        } else {
            double[] shares = Arrays.stream(nodes)
                    .map(amount -> share(family, given, amount))
                    .toArray();
            double total = kind == Kind.EFFECT ? StatUtils.sum(shares) : 1;
            IntStream.range(0, shares.length)
                    .filter(node -> shares[node] > 0)
                    .forEach(node -> visitor.visit(node, shares[node] / total));
        }
    }

    private void inCells(ObservationModel family, double[] given, Visitor visitor) {
        double mean = family.mean(given);
        double sd = Math.sqrt(family.variance(given));
        if (sd == 0) {
            interpolate(mean, visitor);
            return;
        }
        double[] shares = new double[nodes.length];
        double half = family.isCount() ? 0.5 : 0;
        double from = Math.max(nodes[0], Double.isFinite(sd) ? mean - SDS * sd : nodes[0]);
        from = family.isCount() ? Math.floor(from) - half : from;
        for (double below = Math.exp(family.logCdf(from, given)); from < nodes[nodes.length - 1] && below < 1; ) {
            int interval = Lagrange.interval(nodes, from);
            double width =
                    CELL * Math.min(Double.isFinite(sd) ? sd : Double.MAX_VALUE, nodes[interval + 1] - nodes[interval]);
            double to = from + (family.isCount() ? Math.ceil(width) : width);
            double upTo = Math.exp(family.logCdf(to, given));
            double mass = upTo - below;
            interpolate((from + to) / 2, (node, share) -> shares[node] += mass * share);
            below = upTo;
            from = to;
        }
        IntStream.range(0, shares.length)
                .filter(node -> shares[node] != 0)
                .forEach(node -> visitor.visit(node, shares[node]));
    }

    private double share(ObservationModel family, double[] given, double amount) {
        double h = spacing;
        if (family.isCount() && (kind != Kind.COUNTS || h != 1)) {
            throw new InputException(
                    "`method(fsp)` draws a count only in a model that counts molecules. Use `method(particle)`.");
        }
        if (family.isCount() || kind == Kind.EFFECT) {
            return Math.exp(family.logDensity(amount, given));
        }
        if (kind == Kind.GRID) {
            return h
                    * Math.exp(family.logDensity(
                            amount,
                            family.isGaussian()
                                    ? new double[] {given[0], Math.sqrt(given[1] * given[1] + BLUR * h * h)}
                                    : given));
        }
        // Rounding at random gives a point the mean of the distribution function above it, less that below it.
        return IntStream.range(0, 16)
                        .mapToDouble(k -> Math.exp(family.logCdf(amount + h * (k + 0.5) / 16, given))
                                - Math.exp(family.logCdf(amount + h * (k - 15.5) / 16, given)))
                        .sum()
                / 16;
    }

    private void near(double amount, boolean countsMolecules, Visitor visitor) {
        if (kind == Kind.GRADED) {
            interpolate(amount, visitor);
            return;
        }
        double place = (amount - nodes[0]) / spacing;
        boolean whole = kind == Kind.COUNTS && Network.isWhole(place);
        if (!whole && kind == Kind.COUNTS && !countsMolecules) {
            throw new InputException("`method(fsp)` does not apply: " + name + " is " + Numbers.rounded(amount, 6)
                    + ", which is not a whole number of molecules. Use `method(particle)`.");
        }
        int reach = kind == Kind.GRID ? BLUR_REACH : whole ? 0 : 1;
        for (int offset = -reach; offset <= reach; offset++) {
            double node = Math.rint(place) + offset;
            double distance = Math.abs(node - place);
            double share = whole
                    ? 1
                    : kind == Kind.GRID
                            ? Math.exp(-0.5 * distance * distance / BLUR) / Math.sqrt(2 * Math.PI * BLUR)
                            : 1 - distance;
            if (share > 0 && node >= 0 && node < nodes.length) {
                visitor.visit((int) node, share);
            }
        }
    }
}
