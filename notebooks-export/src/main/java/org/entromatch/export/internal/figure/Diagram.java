package org.entromatch.export.internal.figure;

import java.util.List;

/**
 * Labelled boxes joined by arrows, placed by {@link GraphLayout}.
 *
 * @param links between indexes of the nodes
 */
public record Diagram(List<Node> nodes, List<Link> links) {
    private static final double FONT = 11.5;
    private static final double LINE = 14;
    private static final double HEAD = 8;
    private static final int WIDTH = Figure.WIDTH - 22;

    /** A box with lines of text, filled by a pen. */
    public record Node(List<String> lines, Pen fill) {
        double halfWidth() {
            return 7
                    + lines.stream()
                                    .mapToDouble(line -> Ink.Text.width(shown(line), FONT))
                                    .max()
                                    .orElse(0)
                            / 2;
        }

        double halfHeight() {
            return 5 + LINE * lines.size() / 2;
        }
    }

    /** An arrow. */
    public record Link(int from, int to, Pen pen) {}

    public Figure figure(String name, String title, String caption) {
        GraphLayout layout = new GraphLayout(this, WIDTH);
        Panel panel = Panel.blank(WIDTH, layout.height);
        links.forEach(link -> arrow(panel, layout, link));
        for (int i = 0; i < nodes.size(); i++) {
            Node node = nodes.get(i);
            double x = layout.x[i];
            double y = layout.y[i];
            double[] sides = {x - node.halfWidth(), x + node.halfWidth()};
            double[] bottom = {y - node.halfHeight(), y - node.halfHeight()};
            double[] top = {y + node.halfHeight(), y + node.halfHeight()};
            panel.band(sides, bottom, top, Pen.WHITE).band(sides, bottom, top, node.fill());
            for (int line = 0; line < node.lines().size(); line++) {
                panel.label(
                        x,
                        y + LINE * ((node.lines().size() - 1) / 2.0 - line),
                        shown(node.lines().get(line)),
                        Pen.BLACK.sized(FONT));
            }
        }
        return new Figure(name, title, caption, 1, layout.height + 8, List.of(panel));
    }

    private void arrow(Panel panel, GraphLayout layout, Link link) {
        double dx = layout.x[link.to()] - layout.x[link.from()];
        double dy = layout.y[link.to()] - layout.y[link.from()];
        double length = Math.max(1e-9, Math.hypot(dx, dy));
        double ux = dx / length;
        double uy = dy / length;
        Node target = nodes.get(link.to());
        double gap = 2 + Math.min(target.halfWidth() / Math.abs(ux), target.halfHeight() / Math.abs(uy));
        double tipX = layout.x[link.to()] - gap * ux;
        double tipY = layout.y[link.to()] - gap * uy;
        double baseX = tipX - HEAD * ux;
        double baseY = tipY - HEAD * uy;
        double half = 0.45 * HEAD;
        panel.segment(layout.x[link.from()], layout.y[link.from()], baseX, baseY, link.pen());
        panel.polygon(
                new double[] {tipX, baseX - half * uy, baseX + half * uy},
                new double[] {tipY, baseY + half * ux, baseY - half * ux},
                link.pen().named(""));
    }

    private static String shown(String line) {
        return Ink.Text.fitted(line, FONT, 190);
    }
}
