package org.entromatch.export.internal.figure;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import org.entromatch.common.internal.Seeds;
import org.entromatch.common.internal.Vectors;

/** Places a diagram's nodes so that their distances follow those along its links (stress majorisation), then parts any that overlap. */
final class GraphLayout {
    private static final int SWEEPS = 120;
    private static final double LONGEST_LINK = 170;
    private static final double TALLEST = 1050;
    private static final double CLEARANCE = 20;

    final int height;
    double[] x = {};
    double[] y = {};

    private final List<Diagram.Node> nodes;
    private final int n;

    GraphLayout(Diagram diagram, int width) {
        nodes = diagram.nodes();
        n = nodes.size();
        double[][] apart = distances(diagram);
        double least = Double.POSITIVE_INFINITY;
        for (int attempt = 0; attempt < (n > 30 ? 3 : 8); attempt++) {
            RandomGenerator random = Seeds.stream(0, attempt);
            double[] xs = Curves.of(n, i -> random.nextGaussian());
            double[] ys = Curves.of(n, i -> random.nextGaussian());
            double stress = relax(xs, ys, apart);
            if (stress < least) {
                least = stress;
                x = xs;
                y = ys;
            }
        }
        layFlat();
        double side = nodes.stream().mapToDouble(Diagram.Node::halfWidth).max().orElse(0);
        double end = nodes.stream().mapToDouble(Diagram.Node::halfHeight).max().orElse(0);
        double across = Math.min(LONGEST_LINK, (width - 2 * side) / span(x));
        double down = Math.min(Math.max(60, 0.5 * across), TALLEST / span(y));
        height = (int) (down * span(y) + 2 * end + CLEARANCE);
        x = centred(x, across, width / 2.0);
        y = centred(y, down, height / 2.0);
        for (int sweep = 0; sweep < 4 * SWEEPS; sweep++) {
            separate(width);
        }
    }

    private double[][] distances(Diagram diagram) {
        double[][] apart = new double[n][n];
        Arrays.stream(apart).forEach(row -> Arrays.fill(row, n));
        for (Diagram.Link link : diagram.links()) {
            apart[link.from()][link.to()] = 1;
            apart[link.to()][link.from()] = 1;
        }
        for (int via = 0; via < n; via++) {
            for (double[] row : apart) {
                for (int j = 0; j < n; j++) {
                    row[j] = Math.min(row[j], row[via] + apart[via][j]);
                }
            }
        }
        double unconnected = 1 + Math.sqrt(n) / 2;
        return Arrays.stream(apart)
                .map(row -> Curves.map(row, steps -> steps >= n ? unconnected : steps))
                .toArray(double[][]::new);
    }

    /** Returns the stress that remains. */
    private double relax(double[] xs, double[] ys, double[][] apart) {
        double stress = 0;
        for (int sweep = 0; sweep < SWEEPS && n > 1; sweep++) {
            stress = 0;
            for (int i = 0; i < n; i++) {
                double weights = 0;
                double toX = 0;
                double toY = 0;
                for (int j = 0; j < n; j++) {
                    double dx = xs[i] - xs[j];
                    double dy = ys[i] - ys[j];
                    double length = Math.sqrt(dx * dx + dy * dy) + 1e-9;
                    double weight = j == i ? 0 : 1 / (apart[i][j] * apart[i][j]);
                    toX += weight * (xs[j] + apart[i][j] * dx / length);
                    toY += weight * (ys[j] + apart[i][j] * dy / length);
                    weights += weight;
                    stress += weight * (length - apart[i][j]) * (length - apart[i][j]);
                }
                xs[i] = toX / weights;
                ys[i] = toY / weights;
            }
        }
        return stress;
    }

    /** Turns the longest direction horizontal, with the first node on the left. */
    private void layFlat() {
        double[] xs = centred(x, 1, 0);
        double[] ys = centred(y, 1, 0);
        double angle = Math.atan2(2 * Vectors.dot(xs, ys), Vectors.dot(xs, xs) - Vectors.dot(ys, ys)) / 2;
        double cos = Math.cos(angle);
        double sin = Math.sin(angle);
        double flip = cos * xs[0] + sin * ys[0] > 0 ? -1 : 1;
        x = Curves.of(n, i -> flip * (cos * xs[i] + sin * ys[i]));
        y = Curves.of(n, i -> cos * ys[i] - sin * xs[i]);
    }

    private void separate(int width) {
        for (int i = 0; i < n; i++) {
            Diagram.Node node = nodes.get(i);
            for (int j = 0; j < n; j++) {
                double roomX = node.halfWidth() + nodes.get(j).halfWidth() + CLEARANCE;
                double roomY = node.halfHeight() + nodes.get(j).halfHeight() + CLEARANCE;
                double apartX = (x[i] - x[j]) / roomX;
                double apartY = (y[i] - y[j]) / roomY;
                double apart = Math.max(Math.abs(apartX), Math.abs(apartY));
                if (j != i && apart < 1) {
                    // Also sideways, so that a crowded chain can fold.
                    double push = (1 - apart) / 2;
                    x[i] += push * roomX * (apartX + 0.4 * Math.signum(apartX));
                    y[i] += push * roomY * (apartY + 0.4 * Math.signum(apartY));
                }
            }
            x[i] = Math.max(node.halfWidth(), Math.min(width - node.halfWidth(), x[i]));
            y[i] = Math.max(node.halfHeight(), Math.min(height - node.halfHeight(), y[i]));
        }
    }

    private static double span(double[] values) {
        var range = Arrays.stream(values).summaryStatistics();
        return range.getMax() - range.getMin() + 1e-9;
    }

    private static double[] centred(double[] values, double stretch, double centre) {
        double middle = Arrays.stream(values).min().orElse(0) + span(values) / 2;
        return Curves.map(values, value -> centre + stretch * (value - middle));
    }
}
