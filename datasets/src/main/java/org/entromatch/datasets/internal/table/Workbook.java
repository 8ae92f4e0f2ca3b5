package org.entromatch.datasets.internal.table;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.entromatch.common.InputException;
import org.entromatch.common.internal.Limits;
import org.entromatch.common.internal.Numbers;
import org.jspecify.annotations.Nullable;

/**
 * The sheets of an xlsx file as text cells. Only this class touches the workbook library, so text files never load it.
 */
final class Workbook {

    private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|[\\\\_*].|\\[(?![hms]+\\])[^\\]]*\\]|general");
    private static final Pattern EMPTY_RESULT =
            Pattern.compile("( t=\"str\"[^<>]{0,99}><f(?:[^<>]*+>[^<>]*+</f>|[^<>]*+>))<v(?: ?/>|></v>)");
    private static final int FIRST_REAL_DATE = 367;

    private Workbook() {}

    static List<Grid> read(byte[] bytes, String source, @Nullable String wanted) {
        try {
            checkArchive(bytes, source);
            try (var workbook = new ReadableWorkbook(
                    new ByteArrayInputStream(legible(bytes, source)), new ReadingOptions(true, true))) {
                List<Grid> grids = new ArrayList<>();
                long cells = 0;
                for (Sheet sheet : choose(workbook.getSheets().toList(), wanted, source)) {
                    grids.add(grid(sheet, source, workbook.isDate1904(), cells));
                    cells += grids.get(grids.size() - 1).cells();
                }
                return grids;
            }
        } catch (InputException clear) {
            throw clear;
        } catch (IOException | RuntimeException failure) {
            throw new InputException(
                    source + " is damaged, or is not an xlsx workbook. Save it again as .xlsx or CSV.", failure);
        }
    }

    /** The stated sizes refuse an honest giant at once; counting catches one that understates them. */
    private static void checkArchive(byte[] bytes, String source) throws IOException {
        try (ZipFile zip = ZipFile.builder().setByteArray(bytes).get()) {
            List<ZipArchiveEntry> entries = Collections.list(zip.getEntries());
            checkSize(entries.stream().mapToDouble(ZipArchiveEntry::getSize).sum(), source);
            byte[] buffer = new byte[1 << 16];
            double unpacked = 0;
            for (ZipArchiveEntry entry : entries) {
                try (InputStream in = zip.getInputStream(entry)) {
                    for (int read = in.read(buffer); read >= 0; read = in.read(buffer)) {
                        unpacked += read;
                        checkSize(unpacked, source);
                    }
                }
            }
        }
    }

    /**
     * The library fails on a cell with an ISO date, and cannot tell a formula that gave empty text from one never run.
     */
    private static byte[] legible(byte[] bytes, String source) throws IOException {
        Map<String, String> parts = new LinkedHashMap<>();
        boolean changed = false;
        try (ZipFile zip = ZipFile.builder().setByteArray(bytes).get()) {
            if (zip.getEntry("content.xml") != null) {
                throw new InputException(
                        source + " is an OpenDocument file. In LibreOffice, choose File, Save As, and .xlsx or CSV.");
            }
            for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
                try (InputStream in = zip.getInputStream(entry)) {
                    String part = new String(in.readAllBytes(), StandardCharsets.ISO_8859_1);
                    String plain = entry.getName().endsWith(".xml")
                            ? EMPTY_RESULT
                                    .matcher(part)
                                    .replaceAll("$1<v> </v>")
                                    .replace(" t=\"d\"", " t=\"str\"")
                            : part;
                    changed |= !plain.equals(part);
                    parts.put(entry.getName(), plain);
                }
            }
        }
        if (!changed) {
            return bytes;
        }
        var copy = new ByteArrayOutputStream();
        try (var zip = new ZipOutputStream(copy)) {
            for (Map.Entry<String, String> part : parts.entrySet()) {
                zip.putNextEntry(new ZipEntry(part.getKey()));
                zip.write(part.getValue().getBytes(StandardCharsets.ISO_8859_1));
            }
        }
        return copy.toByteArray();
    }

    private static void checkSize(double unpacked, String source) {
        if (unpacked > Limits.WORKBOOK_MB * Limits.MEGABYTE) {
            throw new InputException(source + " unpacks to more than the limit of " + Limits.WORKBOOK_MB
                    + " MB for a workbook. Save the sheet as CSV.");
        }
    }

    private static List<Sheet> choose(List<Sheet> sheets, @Nullable String wanted, String source) {
        if (wanted == null) {
            return sheets;
        }
        return sheets.stream()
                .filter(sheet -> sheet.getName().strip().equalsIgnoreCase(wanted.strip()))
                .findFirst()
                .map(List::of)
                .orElseThrow(() -> new InputException(source + " has no sheet '" + wanted + "'. It has: "
                        + sheets.stream().map(Sheet::getName).collect(Collectors.joining(", "))));
    }

    private static Grid grid(Sheet sheet, String source, boolean from1904, long earlierCells) throws IOException {
        Grid grid = new Grid(source, Objects.requireNonNull(sheet.getName()), Grid.Kind.WORKBOOK, 1 << 12);
        Map<String, String> formats = new HashMap<>();

        int last = 0;
        int hidden = 0;
        try (Stream<Row> rows = sheet.openStream()) {
            for (var each = rows.iterator(); each.hasNext(); ) {
                Row row = each.next();
                if (row.getRowNum() > last + 1) {
                    grid.addRow(last + 1, List.of(), false);
                }
                last = row.getRowNum();
                hidden += row.isHidden() ? 1 : 0;
                if (earlierCells + grid.cells() + row.getCellCount() > Limits.WORKBOOK_CELLS) {
                    throw new InputException(grid.source() + ", row " + last
                            + ": the workbook spans more than the limit of " + Limits.WORKBOOK_CELLS + " cells");
                }
                List<String> cells =
                        row.stream().map(cell -> text(cell, formats, from1904)).toList();
                grid.addRow(last, cells, !cells.isEmpty() && Grid.opensComment(cells.get(0)));
            }
        }
        if (hidden > 0) {
            grid.warnings()
                    .add(grid.source() + " has " + hidden + " hidden or filtered row" + (hidden > 1 ? "s" : "")
                            + ". Such rows are read like any other: delete them to leave them out.");
        }
        if (sheet.getVisibility() != SheetVisibility.VISIBLE) {
            grid.warnings().add(grid.source() + " is hidden, and is read all the same");
        }
        return grid;
    }

    private static String text(@Nullable Cell cell, Map<String, String> formats, boolean from1904) {
        if (cell != null && cell.getFormula() != null && cell.getValue() == null && cell.getType() != CellType.ERROR) {
            return "=" + cell.getFormula();
        }
        if (cell == null || cell.getType() == CellType.EMPTY) {
            return "";
        }
        if (cell.getValue() instanceof BigDecimal number) {
            String format = formats.computeIfAbsent(
                    cell.getDataFormatString() == null ? builtIn(cell.getDataFormatId()) : cell.getDataFormatString(),
                    written ->
                            LITERALS.matcher(written.toLowerCase(Locale.ROOT)).replaceAll(""));
            return text(number.doubleValue(), format, from1904);
        }

        return cell.getType() == CellType.ERROR && cell.getRawValue() != null ? cell.getRawValue() : cell.getText();
    }

    private static String builtIn(@Nullable Integer id) {
        return id != null
                        && ((id >= 14 && id <= 22)
                                || (id >= 27 && id <= 36)
                                || (id >= 45 && id <= 47)
                                || (id >= 50 && id <= 58))
                ? "h"
                : "";
    }

    /** A spreadsheet keeps durations and dates as days, and only the cell's format tells them from numbers. */
    private static String text(double value, String format, boolean from1904) {
        if (format.chars().noneMatch(c -> "ymdhs".indexOf(c) >= 0)) {
            String text = Numbers.exact(value);
            // A fourth decimal keeps the point from being taken for a thousands mark.
            return Numerals.isAmbiguous(text) ? text + "0" : text;
        }
        long millis = Math.round(Math.abs(value) * 86_400_000);
        if (format.contains("[") || value < FIRST_REAL_DATE) {
            return String.format(
                    Locale.ROOT,
                    "%s%d:%02d:%06.3f",
                    value < 0 ? "-" : "",
                    millis / 3_600_000,
                    millis / 60_000 % 60,
                    millis % 60_000 / 1000.0);
        }
        LocalDate origin = from1904 ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, 30);
        return origin.atStartOfDay().plus(millis, ChronoUnit.MILLIS).format(DateTimeFormatter.ISO_LOCAL_DATE_TIME);
    }
}
