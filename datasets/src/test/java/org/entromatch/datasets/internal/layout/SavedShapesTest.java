package org.entromatch.datasets.internal.layout;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.entromatch.common.Design;
import org.entromatch.datasets.Dataset;
import org.entromatch.datasets.ReadOptions;
import org.entromatch.forward.Model;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Shapes that programs and people save, each also with other separators, letter case, a title and empty rows. */
class SavedShapesTest {
    private static final String BOTH = "state a = 1\nobserve GFP ~ normal(a, 1)\nobserve RFP ~ normal(a, 1)";
    private static final String ONE = "state a = 1\nobserve GFP ~ normal(a, 1)";

    @TempDir
    Path folder;

    /** Lines are parted by bars. */
    private record Shape(String model, String wide, String text, String plain) {}

    static Stream<Shape> shapes() {
        String replicates = "time,GFP,RFP|1,5,15|1,6,16|2,7,17|2,8,18";
        String wells = "cell,time,GFP|A1,0,1|A1,5,5|A2,0,2|A2,5,6|B1,0,3|B1,5,7|B2,0,4|B2,5,8";
        return Stream.of(
                new Shape(BOTH, "", "Time (h),GFP,,RFP,|1,5,6,15,16|2,7,8,17,18", replicates),
                new Shape(BOTH, "", "time,GFP,GFP,RFP,RFP|1,5,6,15,16|2,7,8,17,18", replicates),
                new Shape(BOTH, "", "time,GFP,GFP.1,RFP,RFP.1|1,5,6,15,16|2,7,8,17,18", replicates),
                new Shape(BOTH, "", "time,GFP rep1,RFP rep1,GFP rep2,RFP rep2|1,5,15,6,16|2,7,17,8,18", replicates),
                new Shape(BOTH, "", ",GFP,GFP,RFP,RFP|,r1,r2,r1,r2|time,,,,|1,5,6,15,16|2,7,8,17,18", replicates),
                new Shape(BOTH, "", ",GFP,,RFP,|time,1,2,1,2|1,5,6,15,16|2,7,8,17,18", replicates),
                new Shape(BOTH, "", "time,GFP,RFP|1,5,15|,6,16|2,7,17|,8,18", replicates),
                new Shape(ONE, "", "time,GFP,GFP_2|1,5,9|2,7,9", "time,GFP|1,5|2,7"),
                new Shape(
                        ONE,
                        "GFP",
                        "time,GFP_1,GFP_2,RFP_1,RFP_2|1,5,6,15,16|2,7,8,17,18",
                        "cell,time,GFP|1,1,5|1,2,7|2,1,6|2,2,8"),
                new Shape(
                        ONE, "GFP", "time,GFP,,RFP,|1,5,6,15,16|2,7,8,17,18", "cell,time,GFP|1,1,5|1,2,7|2,1,6|2,2,8"),
                new Shape(
                        BOTH,
                        "GFP",
                        "time,A1 GFP,A1 RFP,A2 GFP,A2 RFP|1,5,15,6,16",
                        "cell,time,GFP,RFP|A1,1,5,15|A2,1,6,16"),
                new Shape(BOTH, "", "Time,GFP,Time,RFP|0,5,2,15|2,6,3,16", "time,GFP,RFP|0,5,|2,6,15|3,,16"),
                new Shape(
                        BOTH,
                        "",
                        "time_GFP,GFP,time_RFP,RFP|0,5,2,15|2,6,3,16|4,7,,",
                        "time,GFP,RFP|0,5,|2,6,15|3,,16|4,7,"),
                new Shape(ONE, "", "cell,time,GFP|7,1,5|,2,6|8,1,7|,2,8", "cell,time,GFP|7,1,5|7,2,6|8,1,7|8,2,8"),
                new Shape(
                        ONE,
                        "",
                        "ID,TRACK_ID,POSITION_T,GFP|Spot ID,Track ID,T,GFP|,,(sec),(counts)|1,0,0,5|2,1,30,6|3,0,61,7",
                        "cell,time,GFP|0,0,5|0,61,7|1,30,6"),
                new Shape(
                        ONE,
                        "",
                        ",GFP,GFP,GFP|,count,mean,std|time,,,|1,3,2,1|2,4,1,2",
                        "time,n,GFP.mean,GFP.sd|1,3,2,1|2,4,1,2"),
                new Shape(ONE, "GFP", "Well,GFP_0h,GFP_5h|A1,1,5|A2,2,6|B1,3,7|B2,4,8", wells),
                new Shape(ONE, "GFP", "Time [s],0|<>,1,2|A,1,2|B,3,4||Time [s],5|<>,1,2|A,5,6|B,7,8", wells),
                new Shape(ONE, "GFP", "Cycle 1 (0 h)|,1,2|A,1,2|B,3,4|Cycle 2 (5 h)|,1,2|A,5,6|B,7,8", wells));
    }

    private Dataset read(String model, String wide, String text) throws IOException {
        Path file = Files.writeString(folder.resolve("data.csv"), text.replace('|', '\n') + "\n");
        return Dataset.read(
                List.of(file),
                Model.parse(model, "m.em"),
                wide.isEmpty() ? new ReadOptions() : new ReadOptions().wide(wide));
    }

    private static String plain(Dataset data) {
        var text = new StringBuilder(data.design() + "\n");
        data.writeCsv(text);
        return text.toString().toLowerCase(Locale.ROOT);
    }

    @ParameterizedTest
    @MethodSource("shapes")
    void readsAsThePlainForm(Shape shape) throws IOException {
        String expected = plain(read(shape.model, "", shape.plain));
        for (String text : List.of(
                shape.text,
                shape.text.replace(',', ';'),
                shape.text.replace(',', '\t'),
                shape.text.toUpperCase(Locale.ROOT),
                shape.text.toLowerCase(Locale.ROOT),
                "Experiment of the week||" + shape.text,
                "||" + shape.text + "||,,|")) {
            assertThat(plain(read(shape.model, shape.wide, text))).as(text).isEqualTo(expected);
        }
    }

    @Test
    void alignedColumnsMayHoldSpacesOrNothing() throws IOException {
        String text =
                "Run 4||Cell    Time [s]   GFP   RFP|------  --------  ----  ----|wild 1         0   0.1   5.5|wild 1        30         6.5|wild 2         0   0.3";
        assertThat(plain(read(BOTH, "", text)))
                .isEqualTo(plain(read(BOTH, "", "cell,time,GFP,RFP|wild 1,0,0.1,5.5|wild 1,30,,6.5|wild 2,0,0.3,")));
    }

    @Test
    void cellsAtTimesOfTheirOwnAreNoTrack() throws IOException {
        assertThat(read(ONE, "", "mouse,time,GFP|a,1.1,5|b,1.3,6|c,2.2,7|d,2.4,8")
                        .design())
                .isEqualTo(Design.SNAPSHOT);
        assertThat(read(ONE, "", "time,GFP|1,5|2,5|3,5|1.1,5|2.1,5|3.1,5|1.2,5|2.2,5|3.2,5")
                        .warnings())
                .anyMatch(warning -> warning.contains("one tracked cell"));
    }

    private Dataset workbook(String rows) throws IOException {
        String main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
        String relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        Map<String, String> parts = Map.of(
                "[Content_Types].xml",
                "<Types><Override PartName='/xl/workbook.xml' ContentType='application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml'/>"
                        + "<Override PartName='/xl/styles.xml' ContentType='application/vnd.openxmlformats-officedocument.spreadsheetml.styles+xml'/></Types>",
                "xl/styles.xml",
                "<styleSheet xmlns='" + main + "'/>",
                "xl/workbook.xml",
                "<workbook xmlns='" + main + "' xmlns:r='" + relations
                        + "'><sheets><sheet name='s' sheetId='1' r:id='a'/></sheets></workbook>",
                "xl/_rels/workbook.xml.rels",
                "<Relationships><Relationship Id='a' Target='worksheets/sheet1.xml'/></Relationships>",
                "xl/worksheets/sheet1.xml",
                "<worksheet xmlns='" + main
                        + "'><sheetData><row r='1'><c r='A1' t='str'><v>time</v></c><c r='B1' t='str'><v>GFP</v></c></row>"
                        + rows + "</sheetData></worksheet>");
        Path file = folder.resolve("data.xlsx");
        try (var zip = new ZipOutputStream(Files.newOutputStream(file))) {
            for (Map.Entry<String, String> part : parts.entrySet()) {
                zip.putNextEntry(new ZipEntry(part.getKey()));
                zip.write(part.getValue().replace('\'', '"').getBytes(StandardCharsets.UTF_8));
            }
        }
        return Dataset.read(List.of(file), Model.parse(ONE, "m.em"), new ReadOptions().timeUnit("h"));
    }

    @Test
    void workbooksMayHoldIsoDatesHiddenRowsAndEmptyFormulas() throws IOException {
        Dataset data = workbook(
                "<row r='2'><c r='A2' t='d'><v>2024-03-01T08:00:00</v></c><c r='B2'><v>5</v></c></row>"
                        + "<row r='3' hidden='1'><c r='A3' t='d'><v>2024-03-02T09:30:00Z</v></c><c r='B3'><v>6</v></c></row>"
                        + "<row r='4'><c r='A4' t='d'><v>2024-03-03T09:30:00</v></c><c r='B4' t='str'><f>T(1)</f><v></v></c></row>");
        assertThat(plain(data)).isEqualTo(plain(read(ONE, "", "time,GFP|0,5|25.5,6")));
        assertThat(data.warnings()).anyMatch(warning -> warning.contains("1 hidden or filtered row"));
        assertThatThrownBy(() -> workbook("<row r='2'><c r='A2'><v>1</v></c><c r='B2'><f>A2*2</f><v/></c></row>"))
                .hasMessageContaining("formula whose value was not stored");
    }
}
