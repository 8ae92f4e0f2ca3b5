package org.entromatch.cli;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Small valid files that use most of what each reader knows, for tests to spoil. */
final class Samples {
    private static final String MAIN = " xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
    private static final String TYPES = "application/vnd.openxmlformats-officedocument.spreadsheetml.";
    static final String SHEET = "xl/worksheets/sheet1.xml";

    private Samples() {}

    /** Models, SBML and two PEtab problems. */
    static void copyTo(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(Runs.ROOT.resolve("src/test/resources/org/entromatch/cli/samples"))) {
            for (Path file : files.toList()) {
                Files.copy(file, folder.resolve(file.getFileName()));
            }
        }
    }

    /** The parts of a workbook with a time and the observable y. */
    static Map<String, String> workbookParts() {
        return new TreeMap<>(Map.of(
                "[Content_Types].xml",
                "<Types><Override PartName='/xl/workbook.xml' ContentType='" + TYPES + "sheet.main+xml'/>"
                        + "<Override PartName='/xl/sharedStrings.xml' ContentType='" + TYPES + "sharedStrings+xml'/>"
                        + "<Override PartName='/xl/styles.xml' ContentType='" + TYPES + "styles+xml'/></Types>",
                "xl/workbook.xml",
                "<workbook" + MAIN + " xmlns:r='http://schemas.openxmlformats.org/officeDocument/2006/relationships'>"
                        + "<sheets><sheet name='S1' sheetId='1' r:id='a'/></sheets></workbook>",
                "xl/_rels/workbook.xml.rels",
                "<Relationships><Relationship Id='a' Target='worksheets/sheet1.xml'/></Relationships>",
                "xl/sharedStrings.xml",
                "<sst" + MAIN + "><si><t>Time</t></si></sst>",
                "xl/styles.xml",
                "<styleSheet" + MAIN + "><numFmts><numFmt numFmtId='164' formatCode='[h]:mm;@'/></numFmts>"
                        + "<cellXfs><xf numFmtId='0'/><xf numFmtId='164'/></cellXfs></styleSheet>",
                SHEET,
                """
                <worksheet%s><sheetData>
                <row r='1'><c r='A1' t='s'><v>0</v></c><c r='B1' t='inlineStr'><is><t>y</t></is></c></row>
                <row r='2'><c r='A2' s='1'><v>0</v></c><c r='B2'><v>1.25</v></c></row>
                <row r='3'><c r='A3' s='1'><v>0.5</v></c><c r='B3'><f>B2*2</f><v>2.5</v></c></row>
                <row r='4'><c r='A4' s='1'><v>1.5</v></c><c r='B4' t='e'><v>#N/A</v></c></row>
                </sheetData></worksheet>"""
                        .formatted(MAIN)));
    }

    static Path zip(Map<String, String> parts, Path file) throws IOException {
        try (var zip = new ZipOutputStream(Files.newOutputStream(file))) {
            for (Map.Entry<String, String> part : parts.entrySet()) {
                ZipEntry entry = new ZipEntry(part.getKey());
                entry.setTime(0);
                zip.putNextEntry(entry);
                zip.write(part.getValue().getBytes(StandardCharsets.UTF_8));
            }
        }
        return file;
    }
}
