package org.entromatch.export.internal.network;

import java.util.List;
import java.util.stream.Stream;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.files.OutputFolder;
import org.entromatch.export.internal.figure.Gallery;
import org.entromatch.export.internal.page.Page;
import org.entromatch.network.internal.EdgeRanking;
import org.entromatch.network.internal.NetworkOutput;
import org.entromatch.network.internal.Reconstruction;

/** The report of an inferred network. */
public final class NetworkReport {
    private NetworkReport() {}

    /** Returns warnings about what could not be drawn. */
    public static List<String> write(Reconstruction network, OutputFolder folder, TaskRunner runner) {
        EdgeRanking score = network.score();
        Page page = new Page(
                "A network of " + network.genes().size() + " genes",
                "From " + network.data().design() + " data.");
        page.section("The answer")
                .text(String.join(" ", NetworkOutput.summary(network)))
                .warnings(network.warnings())
                .figure(WiringDiagram.of(network));
        page.section("The edges")
                .table(NetworkOutput.table(network))
                .text(
                        "Strength is how far the target's steady level moves, as a share of its high level, while the regulator crosses the range that it was seen in. "
                                + "A low probability may only mean that the regulator hardly varied. edges.csv lists every edge.")
                .figure(NetworkFigures.probabilities(network, score));
        if (score == null) {
            // An earlier run's score must not outlive it.
            Stream.of(".svg", ".png").forEach(kind -> folder.delete(Gallery.FOLDER + NetworkFigures.SCORE + kind));
        } else {
            page.section("The score").figure(NetworkFigures.precisionAndRecall(score));
        }
        page.section("The best network")
                .text(
                        "network.em holds the edges with a probability above 0.5. To estimate its rates, run this in the report's folder:")
                .code("entromatch fit network.em data.csv --out fit");
        return page.write(folder, runner);
    }
}
