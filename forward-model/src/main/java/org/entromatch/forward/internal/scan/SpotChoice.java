package org.entromatch.forward.internal.scan;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.entromatch.forward.stability.ScanPoint;

/**
 * Picks the nodes of a grid at which a Gaussian is most in doubt: at the borders of regimes, and where noise is
 * largest.
 */
final class SpotChoice {
    private SpotChoice() {}

    /** The nodes, each with the reason for it. There are none where nothing is random. */
    static Map<Integer, String> of(List<ScanPoint> points, int width, int count) {
        double[] noise = noise(points);
        List<Integer> noisiest = IntStream.range(0, points.size())
                .filter(node -> noise[node] > 0)
                .boxed()
                .sorted(Comparator.comparingDouble(node -> -noise[node]))
                .toList();
        Map<Integer, String> chosen = new LinkedHashMap<>();
        noisiest.stream().limit(Math.min(1, count)).forEach(node -> chosen.put(node, "largest noise"));
        Set<String> borders = new HashSet<>();
        for (int node : noisiest) {
            for (int neighbour : neighbours(node, width, points.size())) {
                String border = points.get(node).regime() + ", next to "
                        + points.get(neighbour).regime();
                if (chosen.size() < count
                        && !chosen.containsKey(node)
                        && points.get(node).regime() != points.get(neighbour).regime()
                        && borders.add(border)) {
                    chosen.put(node, border);
                }
            }
        }
        for (int node : noisiest) {
            if (chosen.size() < count
                    && neighbours(node, width, points.size()).stream().noneMatch(chosen::containsKey)) {
                chosen.putIfAbsent(node, "large noise");
            }
        }
        return chosen;
    }

    /** Each state's sd as a share of its largest on the grid, summed over the states. */
    private static double[] noise(List<ScanPoint> points) {
        double[] noise = new double[points.size()];
        for (int each = 0; each < points.get(0).sd().length; each++) {
            int state = each;
            double largest = points.stream()
                    .mapToDouble(point -> point.sd()[state])
                    .filter(Double::isFinite)
                    .max()
                    .orElse(0);
            if (largest > 0) {
                Arrays.setAll(noise, node -> noise[node] + points.get(node).sd()[state] / largest);
            }
        }
        return noise;
    }

    private static List<Integer> neighbours(int node, int width, int size) {
        return Stream.of(
                        node % width == 0 ? -1 : node - 1,
                        (node + 1) % width == 0 ? -1 : node + 1,
                        node - width,
                        node + width)
                .filter(other -> other >= 0 && other < size)
                .toList();
    }
}
