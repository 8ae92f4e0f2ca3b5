package org.entromatch.export.internal.figure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.awt.geom.Ellipse2D;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.random.RandomGenerator;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilderFactory;
import org.entromatch.common.internal.Seeds;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.xml.sax.InputSource;

class FigureTest {
    private static Scale scale(boolean log, double low, double high) {
        return Scale.of(Axis.linearOrLog("", log).between(low, high), List.of());
    }

    @ParameterizedTest
    @CsvSource({
        "false, 0, 1, 0 0.2 0.4 0.6 0.8 1",
        "false, -3, 2.5, −3 −2 −1 0 1 2",
        "false, 0, 3e-9, 0 10⁻⁹ 2×10⁻⁹ 3×10⁻⁹",
        "true, 0.014, 0.027, 0.015 0.02 0.025",
        "true, 0.9, 25, 1 2 5 10 20",
        "true, 1e-8, 1e8, 10⁻⁶ 10⁻³ 1 10³ 10⁶"
    })
    void ticksAreRound(boolean log, double low, double high, String expected) {
        assertThat(Tick.along(scale(log, low, high), 245, true))
                .extracting(Tick::label)
                .containsExactly(expected.split(" ", -1));
    }

    @Test
    void anyRangeGetsDistinctTicksInsideIt() {
        RandomGenerator random = Seeds.stream(3, 0);
        for (int trial = 0; trial < 2000; trial++) {
            double low = Math.pow(10, random.nextDouble(-30, 30));
            Scale scale = scale(random.nextBoolean(), low, low * (1 + Math.pow(10, random.nextDouble(-8, 12))));
            List<Tick> ticks = Tick.along(scale, random.nextDouble(80, 800), random.nextBoolean());
            assertThat(ticks)
                    .as("%s", scale)
                    .hasSizeBetween(2, 12)
                    .extracting(Tick::label)
                    .doesNotHaveDuplicates();
            assertThat(ticks)
                    .allSatisfy(tick -> assertThat(scale.share(tick.value())).isBetween(-1e-5, 1 + 1e-5));
        }
    }

    @Test
    void aPointLandsWhereItsAxesSay() {
        Mark point = new Mark(Mark.Shape.POINTS, new double[] {10}, new double[] {1}, Pen.BLUE);
        Ink.Fill drawn = (Ink.Fill) Charts.plot(List.of(point), scale(true, 1, 1e4), scale(false, 0, 5), 400, 200)
                .get(0);
        assertThat(((Ellipse2D) drawn.shape()).getCenterX()).isCloseTo(100, within(1e-9));
        assertThat(((Ellipse2D) drawn.shape()).getCenterY()).isCloseTo(160, within(1e-9));
    }

    @Test
    void oddNumbersAndNamesStillGiveWellFormedSvg() throws Exception {
        double[] odd = {Double.NaN, 0, -1, Double.POSITIVE_INFINITY, 1e308, Double.MIN_VALUE};
        List<Panel> panels = new ArrayList<>();
        for (double[] values : List.of(odd, new double[] {2, 2}, new double[] {Double.NaN}, new double[0])) {
            panels.add(new Panel("<a>&\u0001", Axis.linearOrLog("$x$", true), Axis.linear("y".repeat(5000)))
                    .line(values, values, Pen.BLUE)
                    .band(values, values, values, Pen.SKY)
                    .points(values, values, Pen.BLACK));
        }
        String svg = Svg.of(Drawing.of(Figure.of("odd", "]]>", "", panels)), "]]>");
        String text = DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(new InputSource(new StringReader(svg)))
                .getDocumentElement()
                .getTextContent();
        assertThat(text).contains("<a>&", "$x$", "…");
    }

    @Test
    void pngShowsWhatWasDrawn() throws IOException {
        Panel panel = Panel.blank(1, 1).verticalBand(0, 0.5, Pen.VERMILION);
        BufferedImage image =
                ImageIO.read(new ByteArrayInputStream(Png.of(Drawing.of(Figure.of("half", "", "", List.of(panel))))));
        assertThat(image.getRGB(image.getWidth() / 4, image.getHeight() / 2) & 0xFFFFFF)
                .isEqualTo(Pen.VERMILION.rgb());
        assertThat(image.getRGB(3 * image.getWidth() / 4, image.getHeight() / 2) & 0xFFFFFF)
                .isEqualTo(0xFFFFFF);
    }

    @Test
    void fiftyPanelsAreSplitToFitOnPaper() {
        List<Figure> pages = Figure.of("many", "", "", Collections.nCopies(50, Panel.blank(1, 1)))
                .pages();
        assertThat(pages).extracting(Figure::name).containsExactly("many", "many-2");
        assertThat(pages.stream().mapToInt(page -> page.panels().size()).sum()).isEqualTo(50);
    }
}
