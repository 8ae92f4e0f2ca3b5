package org.entromatch.inference.internal.store;

import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.entromatch.common.Estimate;
import org.entromatch.common.InputException;
import org.entromatch.common.internal.TextFiles;
import org.entromatch.common.internal.files.Csv;
import org.entromatch.common.internal.files.OutputFolder;
import org.entromatch.inference.internal.run.Run;
import org.entromatch.inference.internal.run.Start;
import org.entromatch.inference.internal.run.text.Records;
import org.entromatch.inference.internal.sample.mcmc.Chain;
import org.entromatch.inference.internal.sample.mcmc.Draws;
import org.entromatch.inference.internal.sample.mcmc.Statistics;

/** The tables of a run folder, both ways. An empty cell is a number that does not exist. */
final class RunTables {
    static final String SUMMARY = "summary.csv";
    static final String DRAWS = "draws.csv";
    static final String STATISTICS = "sampler.csv";
    static final String STARTS = "starts.csv";

    private static final List<String> DRAW_KEYS = List.of("chain", "draw");
    private static final List<String> STATISTICS_HEADER =
            List.of("lp", "accept_stat", "step_size", "tree_depth", "leapfrogs", "divergent", "energy");
    private static final List<String> START_KEYS = List.of("start", "log_posterior", "evaluations", "converged");

    private RunTables() {}

    static void write(Run run, OutputFolder folder) {
        folder.writeTable(SUMMARY, csv -> new Records<>(Estimate.class).write(run.summary(), csv));
        folder.writeTable(DRAWS, csv -> byDraw(csv, run.names(), run.draws(), Chain::draws));
        folder.writeTable(
                STATISTICS,
                csv -> byDraw(csv, STATISTICS_HEADER, run.draws(), chain -> chain.statistics().stream()
                        .map(RunTables::cells)
                        .toList()));
        folder.writeTable(STARTS, csv -> {
            csv.row(START_KEYS, run.names());
            int number = 0;
            for (Start start : run.starts()) {
                csv.row(
                        ++number,
                        start.logPosterior(),
                        start.evaluations(),
                        start.converged() ? 1 : 0,
                        start.parameters());
            }
        });
    }

    static List<Estimate> readEstimates(Path folder, List<String> names) {
        var records = new Records<>(Estimate.class);
        List<Estimate> rows = read(
                folder.resolve(SUMMARY),
                records.names(),
                i -> i < names.size() ? List.of(names.get(i)) : List.of(),
                records::parse);
        if (rows.size() < names.size()) {
            throw new InputException(folder.resolve(SUMMARY) + " should have at least " + names.size() + " rows");
        }
        return rows.subList(0, names.size());
    }

    static List<Chain> readChains(Path folder, List<String> names, int chains, int length) {
        int each = Math.max(1, length);
        IntFunction<List<String>> numbering = i -> List.of(String.valueOf(i / each + 1), String.valueOf(i % each + 1));
        List<double[]> draws = read(folder.resolve(DRAWS), DRAW_KEYS, names, 2, numbering);
        List<double[]> statistics = read(folder.resolve(STATISTICS), DRAW_KEYS, STATISTICS_HEADER, 2, numbering);
        long expected = (long) chains * length;
        if (draws.size() != expected || statistics.size() != expected || (chains != 0 && length < 1)) {
            throw new InputException(
                    folder + ": " + DRAWS + " and " + STATISTICS + " should each have " + expected + " rows");
        }
        return IntStream.range(0, chains)
                .mapToObj(i -> new Chain(
                        draws.subList(i * length, (i + 1) * length),
                        statistics.subList(i * length, (i + 1) * length).stream()
                                .map(s -> new Statistics(s[0], s[1], s[2], (int) s[3], (int) s[4], s[5] != 0, s[6]))
                                .toList()))
                .toList();
    }

    static List<Start> readStarts(Path folder, List<String> names) {
        return read(folder.resolve(STARTS), START_KEYS, names, 1, i -> List.of(String.valueOf(i + 1))).stream()
                .map(row -> new Start(row[0], (long) row[1], row[2] != 0, Arrays.copyOfRange(row, 3, row.length)))
                .toList();
    }

    private static void byDraw(Csv csv, List<String> names, Draws draws, Function<Chain, List<double[]>> rows) {
        csv.row(DRAW_KEYS, names);
        for (int chain = 0; chain < draws.chains().size(); chain++) {
            int draw = 0;
            for (double[] row : rows.apply(draws.chains().get(chain))) {
                csv.row(chain + 1, ++draw, row);
            }
        }
    }

    private static double[] cells(Statistics s) {
        return new double[] {
            s.lp(), s.acceptStat(), s.stepSize(), s.treeDepth(), s.leapfrogs(), s.divergent() ? 1 : 0, s.energy()
        };
    }

    /** The numbers of each row, after some leading labels. */
    private static List<double[]> read(
            Path file, List<String> keys, List<String> names, int labels, IntFunction<List<String>> labelsOfRow) {
        return read(file, Stream.concat(keys.stream(), names.stream()).toList(), labelsOfRow, cells -> cells.stream()
                .skip(labels)
                .mapToDouble(Records::number)
                .toArray());
    }

    /**
     * A table's rows. Their leading labels are checked, since a spreadsheet may have sorted them.
     *
     * @param parser throws {@link IllegalArgumentException} at cells that it cannot take
     */
    static <T> List<T> read(
            Path file, List<String> header, IntFunction<List<String>> labelsOfRow, Function<List<String>, T> parser) {
        List<T> rows = new ArrayList<>();
        long line = 0;
        try (var records = CSVFormat.DEFAULT.parse(new StringReader(TextFiles.read(file)))) {
            for (CSVRecord row : records) {
                List<String> due = ++line == 1 ? header : labelsOfRow.apply(rows.size());
                // A spreadsheet leaves blank rows under a table that it saves again.
                if (line > 1 && row.stream().allMatch(String::isBlank)) {
                    continue;
                }
                if (row.size() != header.size()
                        || !row.stream()
                                .limit(due.size())
                                .map(Csv::unguarded)
                                .toList()
                                .equals(due)) {
                    throw new IllegalArgumentException(
                            line == 1 || row.size() != header.size()
                                    ? "expected the columns " + String.join(",", header)
                                    : "expected the row " + String.join(",", due) + ". Were rows sorted or removed?");
                }
                if (line > 1) {
                    rows.add(parser.apply(Arrays.asList(row.values())));
                }
            }
        } catch (IllegalArgumentException failure) {
            throw new InputException(file + ":" + line + ": " + failure.getMessage(), failure);
        } catch (IOException | UncheckedIOException failure) {
            throw new InputException(file + " is not a table: " + failure.getMessage(), failure);
        }
        return rows;
    }
}
