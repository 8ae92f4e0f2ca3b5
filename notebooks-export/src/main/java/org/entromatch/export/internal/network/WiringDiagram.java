package org.entromatch.export.internal.network;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.entromatch.export.internal.figure.Figure;
import org.entromatch.export.internal.figure.Panel;
import org.entromatch.export.internal.figure.Pen;
import org.entromatch.network.internal.EdgeEstimate;
import org.entromatch.network.internal.Reconstruction;

/** Genes on a circle, joined by arcs that end in an arrow for activation and a bar for repression. */
final class WiringDiagram {
    static final double FAINTEST = 0.25;

    private static final double NODE = 9;
    private static final double CLEARANCE = NODE + 5;
    private static final double HEAD = 12;
    private static final double BEND = 0.16;
    private static final double FONT = 13;
    private static final int LONGEST_NAME = 18;
    private static final int SEGMENTS = 200;

    private final int genes;
    private final int height;
    private final Panel panel;

    private record Point(double x, double y) {
        Point towards(Point other, double share) {
            return new Point(x + share * (other.x - x), y + share * (other.y - y));
        }

        double distance(Point other) {
            return Math.hypot(x - other.x, y - other.y);
        }

        /** Beside this point, square to the line to another, by a share of the distance to it. */
        Point beside(Point other, double share) {
            return new Point(x - share * (other.y - y), y + share * (other.x - x));
        }
    }

    private WiringDiagram(int genes) {
        this.genes = genes;
        height = genes <= 5 ? 400 : genes <= 15 ? 560 : 720;
        panel = Panel.blank(Figure.WIDTH, height);
    }

    static Figure of(Reconstruction network) {
        var diagram = new WiringDiagram(network.genes().size());
        network.edges().stream()
                .filter(edge -> edge.probability() >= FAINTEST)
                .sorted(Comparator.comparingDouble(EdgeEstimate::probability))
                .forEach(diagram::edge);
        for (int gene = 0; gene < diagram.genes; gene++) {
            diagram.node(gene, network.genes().get(gene));
        }
        return new Figure(
                "network",
                "The network",
                "An arrow activates and a bar represses. Wider edges are stronger. Solid edges have a probability above 0.5, and dashed ones of at least "
                        + FAINTEST + ".",
                1,
                diagram.height,
                List.of(diagram.panel));
    }

    private Point place(int gene, double outwards) {
        double angle = 2 * Math.PI * gene / genes;
        double radius = height / 2.0 - 45 + outwards;
        return new Point(Figure.WIDTH / 2.0 + radius * Math.sin(angle), height / 2.0 + radius * Math.cos(angle));
    }

    private void node(int gene, String name) {
        Point at = place(gene, 0);
        panel.point(at.x, at.y, Pen.BLACK.sized(2 * NODE));
        int letters = name.codePointCount(0, name.length());
        String shown =
                letters > LONGEST_NAME ? name.substring(0, name.offsetByCodePoints(0, LONGEST_NAME - 1)) + "…" : name;
        Point label = place(gene, NODE + FONT);
        double sideways = Math.sin(2 * Math.PI * gene / genes) * 0.3 * FONT * Math.min(letters, LONGEST_NAME);
        panel.label(label.x + sideways, label.y, shown, Pen.BLACK.sized(FONT));
    }

    /** Every arc bends to its own left, which keeps an edge apart from its reverse. */
    private void edge(EdgeEstimate edge) {
        Point from = place(edge.edge().regulator(), 0);
        Point to = place(edge.edge().target(), 0);
        Point control = from.towards(to, 0.5).beside(to, 2 * BEND);
        List<Point> arc = IntStream.rangeClosed(0, SEGMENTS)
                .mapToDouble(step -> (double) step / SEGMENTS)
                .mapToObj(share -> from.towards(control, share).towards(control.towards(to, share), share))
                .toList();
        // Neighbours on a crowded circle leave less room.
        double room = Math.min(1, from.distance(to) / (4 * CLEARANCE));
        Point tip = trimmed(arc, room * CLEARANCE).get(0);
        List<Point> shaft = trimmed(arc, room * (edge.sign() > 0 ? CLEARANCE + HEAD : CLEARANCE));
        Pen colour = (edge.sign() > 0 ? Pen.BLUE : Pen.VERMILION).faded(edge.isLikely() ? 1 : 0.45);
        Pen pen = colour.sized(1.2 + 3 * Math.min(1, edge.strength()));
        String effect = edge.sign() > 0 ? "activates" : "represses";
        panel.line(
                xs(shaft),
                ys(shaft),
                edge.isLikely() ? pen.named(effect) : pen.withDashes().named("perhaps " + effect));
        if (edge.sign() > 0) {
            List<Point> head =
                    List.of(tip, shaft.get(0).beside(tip, 0.5), shaft.get(0).beside(tip, -0.5));
            panel.polygon(xs(head), ys(head), colour);
        } else {
            List<Point> bar = List.of(tip.beside(to, 0.55), tip.beside(to, -0.55));
            panel.line(xs(bar), ys(bar), colour.sized(3));
        }
    }

    /** The arc from its end backwards, without the part near the end. */
    private static List<Point> trimmed(List<Point> arc, double gap) {
        return IntStream.rangeClosed(0, SEGMENTS)
                .mapToObj(step -> arc.get(SEGMENTS - step))
                .filter(point -> point.distance(arc.get(SEGMENTS)) >= gap)
                .toList();
    }

    private static double[] xs(List<Point> points) {
        return points.stream().mapToDouble(Point::x).toArray();
    }

    private static double[] ys(List<Point> points) {
        return points.stream().mapToDouble(Point::y).toArray();
    }
}
