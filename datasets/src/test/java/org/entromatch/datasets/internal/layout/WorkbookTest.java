package org.entromatch.datasets.internal.layout;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.entromatch.common.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WorkbookTest {
    private static final String MAIN = " xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
    private static final String RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    private static final String TYPES = "application/vnd.openxmlformats-officedocument.spreadsheetml.";
    private static final String HEADER = row(1, text("A1", "Time"), text("B1", "y"));

    @TempDir
    Path folder;

    @Test
    void readsNumbersFormulasAndErrors() throws IOException {
        Path file = workbook(
                HEADER
                        + row(2, number("A2", 0, 0), number("B2", 1.234, 0))
                        + row(3, number("A3", 1, 0), "<c r='B3'><f>B2*2</f><v>2.468</v></c>")
                        + row(4, number("A4", 2, 0), "<c r='B4' t='e'><f>NA()</f><v>#N/A</v></c>")
                        + row(5, number("A5", 3, 0), "<c r='B5' t='e'><v>#DIV/0!</v></c>"),
                "");
        Reading reading = Sample.read("", file);
        assertThat(Sample.shown(reading)).isEqualTo("tracked time,y|0,1.234|1,2.468");
        assertThat(reading.warnings()).singleElement().asString().contains("1 value marked #DIV/0!", "row 5");
    }

    @ParameterizedTest
    @CsvSource({"1, 0", "2, 0", "3, 45000"})
    void readsDurationsPastADayAndDates(int style, double origin) throws IOException {
        Path file = workbook(
                HEADER
                        + row(2, number("A2", origin, style), number("B2", 5, 0))
                        + row(3, number("A3", origin + 25.5 / 24, style), number("B3", 6, 0)),
                "");
        assertThat(Sample.shown(Sample.read("unit=h", file))).isEqualTo("tracked time,y|0,5|25.5,6");
    }

    @Test
    void absentRowsPartBlocksAndSheetsCanBeChosen() throws IOException {
        String first = HEADER
                + row(2, number("A2", 0, 0), number("B2", 5, 0))
                + row(3, number("A3", 1, 0), number("B3", 6, 0));
        Path file = workbook(first, first + row(7, number("A7", 0, 0), number("B7", 7, 0)));
        assertThatThrownBy(() -> Sample.read("", file)).hasMessageContainingAll("`table(K)`", "S1", "S2");
        assertThatThrownBy(() -> Sample.read("sheet=S3", file)).hasMessageContaining("S1, S2");
        assertThat(Sample.shown(Sample.read("sheet=s2", file))).isEqualTo("tracked cell,time,y|1,0,5|1,1,6|2,0,7");
    }

    @Test
    void refusesWhatUnpacksPastTheLimit() throws IOException {
        Path file = folder.resolve("huge.xlsx");
        try (var zip = new ZipOutputStream(Files.newOutputStream(file))) {
            zip.setLevel(1);
            zip.putNextEntry(new ZipEntry("xl/worksheets/sheet1.xml"));
            byte[] megabyte = new byte[1_000_000];
            for (int i = 0; i < 401; i++) {
                zip.write(megabyte);
            }
        }
        assertThatThrownBy(() -> Sample.read("", file)).hasMessageContaining("limit of 400 MB");
    }

    @Test
    void refusesADamagedWorkbook() throws IOException {
        Path file = workbook(HEADER, "");
        Files.write(file, Arrays.copyOf(Files.readAllBytes(file), 300));
        assertThatThrownBy(() -> Sample.read("", file))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("damaged");
    }

    @Test
    void saysHowToSaveXlsAndOds() throws IOException {
        Path xls = Files.write(folder.resolve("data.xls"), HexFormat.of().parseHex("d0cf11e0a1b11ae1"));
        Path ods = folder.resolve("data.ods");
        try (var zip = new ZipOutputStream(Files.newOutputStream(ods))) {
            zip.putNextEntry(new ZipEntry("content.xml"));
        }
        assertThatThrownBy(() -> Sample.read("", xls))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("old .xls workbook", ".xlsx or CSV");
        assertThatThrownBy(() -> Sample.read("", ods))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("OpenDocument", ".xlsx or CSV");
    }

    private static String row(int number, String... cells) {
        return "<row r='" + number + "'>" + String.join("", cells) + "</row>";
    }

    private static String text(String place, String text) {
        return "<c r='" + place + "' t='inlineStr'><is><t>" + text + "</t></is></c>";
    }

    private static String number(String place, double value, int style) {
        return "<c r='" + place + "' s='" + style + "'><v>" + value + "</v></c>";
    }

    private Path workbook(String first, String second) throws IOException {
        String relations = "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>";
        Map<String, String> parts = Map.of(
                "[Content_Types].xml",
                "<Types><Override PartName='/xl/workbook.xml' ContentType='" + TYPES + "sheet.main+xml'/>"
                        + "<Override PartName='/xl/styles.xml' ContentType='" + TYPES + "styles+xml'/></Types>",
                "xl/workbook.xml",
                "<workbook" + MAIN + " xmlns:r='" + RELATIONS + "'><sheets><sheet name='S1' sheetId='1' r:id='a'/>"
                        + "<sheet name='S2' sheetId='2' r:id='b'/></sheets></workbook>",
                "xl/_rels/workbook.xml.rels",
                relations + "<Relationship Id='a' Target='worksheets/sheet1.xml'/>"
                        + "<Relationship Id='b' Target='worksheets/sheet2.xml'/></Relationships>",
                "xl/styles.xml",
                "<styleSheet" + MAIN + "><numFmts><numFmt numFmtId='164' formatCode='[$-409]h:mm;@'/>"
                        + "<numFmt numFmtId='165' formatCode='0.0 &quot;days&quot;;[Red]0.0'/></numFmts><cellXfs>"
                        + "<xf numFmtId='165'/><xf numFmtId='46'/><xf numFmtId='164'/><xf numFmtId='22'/></cellXfs></styleSheet>",
                "xl/worksheets/sheet1.xml",
                "<worksheet" + MAIN + "><sheetData>" + first + "</sheetData></worksheet>",
                "xl/worksheets/sheet2.xml",
                "<worksheet" + MAIN + "><sheetData>" + second + "</sheetData></worksheet>");
        Path file = folder.resolve("data.xlsx");
        try (var zip = new ZipOutputStream(Files.newOutputStream(file))) {
            for (var part : parts.entrySet()) {
                zip.putNextEntry(new ZipEntry(part.getKey()));
                zip.write(part.getValue().getBytes(StandardCharsets.UTF_8));
            }
        }
        return file;
    }
}
