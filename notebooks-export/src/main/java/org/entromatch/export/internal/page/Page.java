package org.entromatch.export.internal.page;

import com.samskivert.mustache.Mustache;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.files.OutputFolder;
import org.entromatch.export.internal.figure.Figure;
import org.entromatch.export.internal.figure.Gallery;

/** A report: one HTML file that holds its figures, runs no script and needs no network. */
public final class Page {

    private final String title;
    private final String subtitle;
    private final List<Section> sections = new ArrayList<>();

    public Page(String title, String subtitle) {
        this.title = title;
        this.subtitle = subtitle;
    }

    /** Adds a section at the end. One that stays empty is left out. */
    public Section section(String heading) {
        Section section = new Section(heading);
        sections.add(section);
        return section;
    }

    /** Writes the page and {@code figures/}, and returns warnings about what could not be drawn. */
    public List<String> write(OutputFolder folder, TaskRunner runner) {
        List<Figure> figures = sections.stream()
                .flatMap(section -> section.blocks.stream())
                .filter(Figure.class::isInstance)
                .map(Figure.class::cast)
                .toList();
        Gallery gallery = Gallery.draw(figures, folder, runner);
        Map<String, String> svgs = gallery.pictures().stream()
                .collect(Collectors.toMap(picture -> picture.figure().name(), Gallery.Picture::svg));
        List<Object> parts = new ArrayList<>();
        for (Section section : sections) {
            List<Object> blocks = section.blocks.stream()
                    .flatMap(block -> block instanceof Figure figure
                            ? Stream.ofNullable(svgs.get(figure.name())).map(svg -> embedded(figure, svg))
                            : Stream.of(block))
                    .toList();
            if (!blocks.isEmpty()) {
                parts.add(Map.of("id", "part-" + (parts.size() + 1), "heading", section.title, "blocks", blocks));
            }
        }
        Map<String, Object> values = Map.of(
                "title",
                title,
                "subtitle",
                subtitle,
                "sections",
                parts,
                "undrawn",
                gallery.warnings(),
                "version",
                version());
        folder.write(
                OutputFolder.REPORT,
                Mustache.compiler().compile(Resources.text("report.mustache")).execute(values));
        return gallery.warnings();
    }

    public static String version() {
        return Objects.toString(Page.class.getPackage().getImplementationVersion(), "unpackaged");
    }

    private static Object embedded(Figure figure, String svg) {
        String data = Base64.getEncoder().encodeToString(svg.getBytes(StandardCharsets.UTF_8));
        return Map.of(
                "picture",
                Map.of("name", figure.name(), "title", figure.title(), "caption", figure.caption(), "base64", data));
    }
}
