package org.entromatch.export.internal.figure;

import java.nio.file.Files;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.entromatch.common.InputException;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.common.internal.files.OutputFolder;

/**
 * Figures that were drawn into a folder, each as SVG and PNG. A machine that cannot draw gives warnings, never a
 * failure.
 *
 * @param pictures those that could be drawn
 */
public record Gallery(List<Picture> pictures, List<String> warnings) {
    public static final String FOLDER = "figures/";

    private static final String INSTALL =
            " Install a Java with desktop support, and fonts (Debian or Ubuntu: apt install default-jre fontconfig fonts-dejavu-core), then draw again.";

    /** A figure and its SVG text. */
    public record Picture(Figure figure, String svg) {}

    private record Outcome(Optional<Picture> picture, Optional<String> warning) {}

    public static Gallery draw(List<Figure> figures, OutputFolder folder, TaskRunner runner) {
        List<Outcome> outcomes = runner.map(figures.size(), i -> draw(figures.get(i), folder));
        return new Gallery(
                outcomes.stream().flatMap(outcome -> outcome.picture().stream()).toList(),
                outcomes.stream()
                        .flatMap(outcome -> outcome.warning().stream())
                        .distinct()
                        .toList());
    }

    /**
     * Removes earlier figures of these names, with their further pages, so that none outlives the results it showed.
     */
    public static void clear(List<String> names, OutputFolder folder) {
        for (String name : names) {
            String stem = FOLDER + name;
            for (int page = 2; Files.exists(folder.path().resolve(stem + ".svg")); page++) {
                folder.delete(stem + ".png");
                folder.delete(stem + ".svg");
                stem = FOLDER + name + "-" + page;
            }
        }
    }

    private static Outcome draw(Figure figure, OutputFolder folder) {
        Picture picture = null;
        try {
            Drawing drawing = Drawing.of(figure);
            picture = new Picture(figure, Svg.of(drawing, figure.title()));
            folder.write(FOLDER + figure.name() + ".svg", picture.svg());
            folder.write(FOLDER + figure.name() + ".png", Png.of(drawing));
            return new Outcome(Optional.of(picture), Optional.empty());
        } catch (InputException unwritable) {
            throw unwritable;
        } catch (LinkageError | InternalError | RuntimeException failure) {
            // The JDK reports missing fonts and graphics libraries as any of these.
            String warning;
            if (failure instanceof Error
                    || failure.toString().toLowerCase(Locale.ROOT).contains("font")) {
                warning = (picture == null
                                ? "figures were not drawn: this Java lacks its graphics libraries."
                                : "figures are in SVG only, since PNG needs fonts and none could be loaded.")
                        + INSTALL;
            } else {
                warning = "the figure '" + figure.name() + "' could not be drawn: " + failure;
            }
            return new Outcome(Optional.ofNullable(picture), Optional.of(warning));
        }
    }
}
