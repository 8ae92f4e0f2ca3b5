package org.entromatch.export.internal.figure;

import java.awt.Shape;
import java.awt.geom.Rectangle2D;
import java.util.List;

/** One step in drawing a figure, in pixels from the top left. Both file formats are made from the same steps. */
sealed interface Ink {
    record Stroke(Shape shape, Pen pen) implements Ink {}

    record Fill(Shape shape, Pen pen) implements Ink {}

    /** Steps relative to the corner of an area, and clipped to it. */
    record Clipped(Rectangle2D area, List<Ink> inks) implements Ink {}

    /**
     * Text on a baseline, in the pen's colour and size.
     *
     * @param anchor the share of its width that lies before x: 0, 0.5 or 1
     */
    record Text(String text, double x, double y, double anchor, Style style, Pen pen) implements Ink {
        enum Style {
            PLAIN,
            BOLD,
            UPWARDS
        }

        /** An estimate for a wide font, so that a layout is the same on every machine. */
        static double width(String text, double size) {
            return size
                    * text.codePoints()
                            .mapToDouble(c -> c >= 0x2E80
                                    ? 1
                                    : ".,:;iljtfr() []".indexOf(c) >= 0
                                            ? 0.37
                                            : Character.isUpperCase(c) || c == 'm' || c == 'w' ? 0.8 : 0.63)
                            .sum();
        }

        /** Without control characters, and shortened in the middle to fit. */
        static String fitted(String text, double size, double room) {
            int[] letters = text.codePoints()
                    .map(c -> Character.isISOControl(c) || !Character.isDefined(c) ? ' ' : c)
                    .toArray();
            String shown = new String(letters, 0, letters.length);
            for (int kept = Math.min(letters.length - 1, 300); kept > 2 && width(shown, size) > room; kept--) {
                shown = new String(letters, 0, kept - kept / 3) + "…"
                        + new String(letters, letters.length - kept / 3, kept / 3);
            }
            return shown;
        }
    }
}
