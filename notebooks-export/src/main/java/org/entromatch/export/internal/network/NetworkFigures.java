package org.entromatch.export.internal.network;

import java.util.List;
import org.entromatch.export.internal.figure.Axis;
import org.entromatch.export.internal.figure.Curves;
import org.entromatch.export.internal.figure.Figure;
import org.entromatch.export.internal.figure.Panel;
import org.entromatch.export.internal.figure.Pen;
import org.entromatch.network.internal.Edge;
import org.entromatch.network.internal.EdgeEstimate;
import org.entromatch.network.internal.EdgeRanking;
import org.entromatch.network.internal.Reconstruction;
import org.jspecify.annotations.Nullable;

/** The figures of an inferred network. */
final class NetworkFigures {
    static final String SCORE = "precision-recall";

    private NetworkFigures() {}

    static Figure probabilities(Reconstruction network, @Nullable EdgeRanking score) {
        int genes = network.genes().size();
        var panel = new Panel("", axis("target", network), axis("regulator", network));
        for (EdgeEstimate estimate : network.edges()) {
            double half = 0.47 * Math.sqrt(estimate.probability());
            int x = estimate.edge().target();
            int y = estimate.edge().regulator();
            if (half > 0) {
                panel.band(
                        new double[] {x - half, x + half},
                        new double[] {y - half, y - half},
                        new double[] {y + half, y + half},
                        estimate.sign() > 0 ? Pen.BLUE.named("activates") : Pen.VERMILION.named("represses"));
            }
        }
        if (score != null) {
            for (EdgeEstimate estimate : network.edges()) {
                Edge edge = estimate.edge();
                if (score.present().contains(edge)) {
                    panel.point(edge.target(), edge.regulator(), Pen.WHITE.sized(9))
                            .point(
                                    edge.target(),
                                    edge.regulator(),
                                    Pen.BLACK.sized(6).named("true edge"));
                }
            }
        }
        return new Figure(
                "probabilities",
                "Every edge's probability",
                "Each row is a regulator, and each column a target. A box has the likelier sign, and an area in proportion to the probability.",
                1,
                genes <= 15 ? 480 : 720,
                List.of(panel));
    }

    private static Axis axis(String title, Reconstruction network) {
        return new Axis(title, Axis.Kind.LINEAR, -0.5, network.genes().size() - 0.5, network.genes());
    }

    /** As steps, whose area is the average precision. */
    static Figure precisionAndRecall(EdgeRanking score) {
        int corners = 2 * score.recall().length;
        var panel = new Panel(
                        "",
                        Axis.linear("recall").between(0, 1),
                        Axis.linear("precision").between(0, 1.03))
                .horizontalRule(score.chance(), Pen.GREY.withDashes().named("chance"))
                .line(
                        Curves.of(corners, i -> i == 0 ? 0 : score.recall()[(i - 1) / 2]),
                        Curves.of(corners, i -> score.precision()[i / 2]),
                        Pen.BLUE.named("edges by probability"));
        return new Figure(
                SCORE,
                "Against the true network",
                "Going down the list of edges: the share of them that is true (precision), against the share of true edges found (recall).",
                1,
                340,
                List.of(panel));
    }
}
