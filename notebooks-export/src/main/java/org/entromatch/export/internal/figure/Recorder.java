package org.entromatch.export.internal.figure;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.FontMetrics;
import java.awt.Graphics;
import java.awt.GraphicsConfiguration;
import java.awt.Image;
import java.awt.Shape;
import java.awt.geom.AffineTransform;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.image.ImageObserver;
import java.awt.image.RenderedImage;
import java.awt.image.renderable.RenderableImage;
import java.util.ArrayList;
import java.util.List;
import org.apache.xmlgraphics.java2d.AbstractGraphics2D;
import org.apache.xmlgraphics.java2d.GraphicContext;

/**
 * Takes down the shapes that a chart paints. XChart strokes each segment of a line by itself, which breaks dashes and
 * bloats vector files, so segments are joined again here.
 */
final class Recorder extends AbstractGraphics2D {
    private final List<Ink> inks = new ArrayList<>();

    Recorder() {
        super(true);
        gc = new GraphicContext();
    }

    List<Ink> inks() {
        return inks;
    }

    @Override
    public void draw(Shape shape) {
        BasicStroke stroke = (BasicStroke) getStroke();
        // XChart writes a solid stroke as dashes with no gap.
        float[] dashes = stroke.getDashArray();
        Pen pen = pen(stroke.getLineWidth(), dashes != null && dashes[dashes.length - 1] > 0);
        if (!(shape instanceof Line2D segment)) {
            inks.add(new Ink.Stroke(shape, pen));
        } else if (!inks.isEmpty()
                && inks.get(inks.size() - 1) instanceof Ink.Stroke last
                && last.pen().equals(pen)
                && last.shape() instanceof Path2D path
                && path.getCurrentPoint().equals(segment.getP1())) {
            path.lineTo(segment.getX2(), segment.getY2());
        } else {
            inks.add(new Ink.Stroke(new Path2D.Double(segment), pen));
        }
    }

    @Override
    public void fill(Shape shape) {
        if (getColor().getAlpha() > 0) {
            inks.add(new Ink.Fill(shape, pen(0, false)));
        }
    }

    private Pen pen(double width, boolean dashed) {
        return new Pen(getColor().getRGB() & 0xFFFFFF, getColor().getAlpha() / 255.0, width, dashed, "");
    }

    @Override
    public void dispose() {}

    @Override
    public Graphics create() {
        throw onlyShapes();
    }

    @Override
    public void drawString(String text, float x, float y) {
        throw onlyShapes();
    }

    @Override
    public FontMetrics getFontMetrics(Font font) {
        throw onlyShapes();
    }

    @Override
    public GraphicsConfiguration getDeviceConfiguration() {
        throw onlyShapes();
    }

    @Override
    public void setXORMode(Color colour) {
        throw onlyShapes();
    }

    @Override
    public void copyArea(int x, int y, int width, int height, int dx, int dy) {
        throw onlyShapes();
    }

    @Override
    public boolean drawImage(Image image, int x, int y, ImageObserver observer) {
        throw onlyShapes();
    }

    @Override
    public boolean drawImage(Image image, int x, int y, int width, int height, ImageObserver observer) {
        throw onlyShapes();
    }

    @Override
    public void drawRenderedImage(RenderedImage image, AffineTransform transform) {
        throw onlyShapes();
    }

    @Override
    public void drawRenderableImage(RenderableImage image, AffineTransform transform) {
        throw onlyShapes();
    }

    private static UnsupportedOperationException onlyShapes() {
        return new UnsupportedOperationException("only shapes are recorded");
    }
}
