package org.entromatch.export.internal.figure;

import java.awt.Shape;
import java.awt.geom.Ellipse2D;
import java.awt.geom.PathIterator;
import java.math.BigDecimal;

/** Writes a drawing as SVG, with text that stays editable. XChart's own SVG export needs a library under the LGPL. */
final class Svg {
    private final StringBuilder out = new StringBuilder();
    private int clips;

    private Svg() {}

    static String of(Drawing drawing, String title) {
        Svg svg = new Svg();
        svg.out
                .append("<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"")
                .append(drawing.width())
                .append("\" height=\"")
                .append(drawing.height());
        svg.out.append("\" viewBox=\"0 0 ").append(drawing.width()).append(' ').append(drawing.height());
        svg.out.append(
                "\" font-family=\"DejaVu Sans, Verdana, Helvetica, Arial, sans-serif\" stroke-linejoin=\"bevel\">\n<title>");
        svg.escaped(Ink.Text.fitted(title, 1, Double.POSITIVE_INFINITY));
        svg.out.append("</title>\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n");
        drawing.inks().forEach(svg::write);
        return svg.out.append("</svg>\n").toString();
    }

    private void write(Ink ink) {
        if (ink instanceof Ink.Stroke stroke) {
            open(stroke.shape());
            paint("stroke", stroke.pen());
            attribute("stroke-width", stroke.pen().size());
            if (stroke.pen().dashed()) {
                out.append(" stroke-dasharray=\"")
                        .append(Theme.DASH)
                        .append(' ')
                        .append(Theme.GAP)
                        .append('"');
            }
            out.append(" fill=\"none\"/>\n");
        } else if (ink instanceof Ink.Fill fill) {
            open(fill.shape());
            paint("fill", fill.pen());
            out.append("/>\n");
        } else if (ink instanceof Ink.Clipped clipped) {
            group(clipped);
        } else if (ink instanceof Ink.Text text) {
            text(text);
        }
    }

    private void group(Ink.Clipped clipped) {
        out.append("<clipPath id=\"area").append(++clips).append("\"><rect");
        attribute("width", clipped.area().getWidth());
        attribute("height", clipped.area().getHeight());
        out.append("/></clipPath>\n<g clip-path=\"url(#area").append(clips).append(")\" transform=\"translate(");
        pair(clipped.area().getX(), clipped.area().getY());
        out.append(")\">\n");
        clipped.inks().forEach(this::write);
        out.append("</g>\n");
    }

    private void text(Ink.Text text) {
        out.append("<text transform=\"translate(");
        pair(text.x(), text.y());
        out.append(text.style() == Ink.Text.Style.UPWARDS ? ") rotate(-90)\"" : ")\"");
        attribute("font-size", text.pen().size());
        paint("fill", text.pen());
        out.append(text.style() == Ink.Text.Style.BOLD ? " font-weight=\"bold\"" : "");
        out.append(
                text.anchor() == 0 ? ">" : text.anchor() == 1 ? " text-anchor=\"end\">" : " text-anchor=\"middle\">");
        escaped(text.text());
        out.append("</text>\n");
    }

    private void open(Shape shape) {
        if (shape instanceof Ellipse2D circle) {
            out.append("<circle");
            attribute("cx", circle.getCenterX());
            attribute("cy", circle.getCenterY());
            attribute("r", circle.getWidth() / 2);
            return;
        }
        out.append("<path d=\"");
        double[] point = new double[6];
        for (PathIterator path = shape.getPathIterator(null, 0.1); !path.isDone(); path.next()) {
            int step = path.currentSegment(point);
            if (step == PathIterator.SEG_CLOSE) {
                out.append('Z');
            } else {
                out.append(step == PathIterator.SEG_MOVETO ? 'M' : 'L');
                pair(point[0], point[1]);
            }
        }
        out.append('"');
    }

    private void paint(String property, Pen pen) {
        out.append(' ')
                .append(property)
                .append("=\"#")
                .append(Integer.toHexString(pen.rgb() | 1 << 24), 1, 7)
                .append('"');
        if (pen.opacity() < 1) {
            out.append(' ')
                    .append(property)
                    .append("-opacity=\"")
                    .append(Math.round(100 * pen.opacity()))
                    .append("e-2\"");
        }
    }

    private void attribute(String name, double value) {
        out.append(' ').append(name).append("=\"");
        number(value);
        out.append('"');
    }

    private void pair(double x, double y) {
        number(x);
        out.append(' ');
        number(y);
    }

    private void number(double pixels) {
        out.append(BigDecimal.valueOf(Math.round(10 * pixels), 1)
                .stripTrailingZeros()
                .toPlainString());
    }

    private void escaped(String text) {
        out.append(text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;"));
    }
}
