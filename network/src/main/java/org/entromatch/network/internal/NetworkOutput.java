package org.entromatch.network.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.entromatch.common.InputException;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.files.Csv;
import org.entromatch.common.internal.files.OutputFolder;
import org.entromatch.common.internal.files.TextTable;
import org.entromatch.datasets.internal.course.PlainForm;

/** A reconstruction as files and as text. */
public final class NetworkOutput {
    public static final List<String> NAMES =
            List.of("edges.csv", "network.em", "data.csv", "score.csv", "report.html", "figures");
    private static final int MIN_SHOWN = 5;
    private static final double WORTH_SHOWING = 0.25;

    private NetworkOutput() {}

    /** Refuses a folder in which the results would replace one of the files that are being read. */
    public static void spare(List<Path> read, Path folder) {
        for (Path file : read) {
            if (NAMES.stream().anyMatch(name -> isSame(file, folder.resolve(name)))) {
                throw new InputException("the results would replace " + file + ". Choose another folder.");
            }
        }
    }

    private static boolean isSame(Path one, Path other) {
        try {
            return Files.isSameFile(one, other);
        } catch (IOException missing) {
            return false;
        }
    }

    public static void write(Reconstruction network, OutputFolder folder) {
        EdgeRanking score = network.score();
        folder.writeTable("edges.csv", csv -> writeEdges(network, csv));
        folder.write("network.em", network.model());
        var data = new StringBuilder();
        PlainForm.write(network.data(), data);
        folder.write("data.csv", data.toString());
        if (score == null) {
            folder.delete("score.csv");
        } else {
            folder.writeTable("score.csv", csv -> csv.row("aupr", "auroc", "chance")
                    .row(score.aupr(), score.auroc(), score.chance()));
        }
    }

    public static void writeEdges(Reconstruction network, Csv csv) {
        csv.row("regulator", "target", "probability", "sign", "strength", "probability_se", "sign_probability");
        for (EdgeEstimate edge : edges(network)) {
            csv.row(
                    network.regulator(edge),
                    network.target(edge),
                    edge.probability(),
                    edge.sign(),
                    edge.strength(),
                    edge.error(),
                    edge.signProbability());
        }
    }

    /** With the digits that mean something. */
    public static List<EdgeEstimate> edges(Reconstruction network) {
        return network.edges().stream()
                .map(edge -> new EdgeEstimate(
                        edge.edge(),
                        rounded(edge.probability(), 6),
                        rounded(edge.error(), 2),
                        edge.sign(),
                        rounded(edge.signProbability(), 3),
                        rounded(edge.strength(), 3),
                        edge.known()))
                .toList();
    }

    private static double rounded(double value, int digits) {
        return Double.parseDouble(Numbers.rounded(value, digits));
    }

    /** The leading edges for people to read, under a header. */
    public static List<List<String>> table(Reconstruction network) {
        EdgeRanking score = network.score();
        List<List<String>> rows = new ArrayList<>();
        rows.add(new ArrayList<>(List.of("regulator", "target", "probability", "effect", "strength")));
        if (score != null) {
            rows.get(0).add("true");
        }
        for (EdgeEstimate edge : network.edges()) {
            if (edge.probability() >= WORTH_SHOWING || (rows.size() <= MIN_SHOWN && edge.probability() > 0)) {
                List<String> row = new ArrayList<>(List.of(
                        network.regulator(edge),
                        network.target(edge),
                        edge.known() ? "known" : TextTable.fixed(edge.probability(), 2),
                        edge.sign() > 0 ? "activates" : "represses",
                        TextTable.fixed(edge.strength(), 2)));
                if (score != null) {
                    row.add(score.present().contains(edge.edge()) ? "yes" : "no");
                }
                rows.add(row);
            }
        }
        return rows;
    }

    /** A sentence on the network, and one on its score. */
    public static List<String> summary(Reconstruction network) {
        EdgeRanking score = network.score();
        List<String> lines = new ArrayList<>();
        lines.add(String.format(
                Locale.ROOT,
                "Edges above a probability of 0.5: %d of %d. Expected number of edges: %.1f. From %d chains of %d sweeps.",
                network.edges().stream().filter(EdgeEstimate::isLikely).count(),
                network.edges().size(),
                network.edges().stream().mapToDouble(EdgeEstimate::probability).sum(),
                NetworkSearch.CHAINS,
                network.sweeps()));
        if (score != null) {
            lines.add(String.format(
                    Locale.ROOT, "AUPR %.3f (chance %.3f), AUROC %.3f.", score.aupr(), score.chance(), score.auroc()));
        }
        return lines;
    }

    public static String text(Reconstruction network) {
        List<List<String>> rows = table(network);
        var table = new TextTable(rows.get(0));
        rows.stream().skip(1).forEach(table::add);
        return table + "\n" + String.join("\n", summary(network)) + "\n";
    }
}
