package org.entromatch.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;

/** A row of elsewhere.txt: commands of the manual that another file runs, and flags that shorten them, if any do. */
record Elsewhere(String page, String start, String runner, String shortening) {
    static List<Elsewhere> all() throws IOException {
        return Files.readAllLines(Runs.ROOT.resolve("src/test/resources/elsewhere.txt")).stream()
                .filter(line -> !line.isBlank() && !line.startsWith("#"))
                .map(line -> line.split(" *\\| *", -1))
                .map(cells -> new Elsewhere(cells[0], cells[1], cells[2], cells.length > 3 ? cells[3] : ""))
                .toList();
    }

    boolean covers(Page other, String command) {
        return page.equals(other.name()) && (start.equals("*") || command.startsWith(start));
    }

    boolean isLong() {
        return runner.equals("benchmarks/manual");
    }
}
