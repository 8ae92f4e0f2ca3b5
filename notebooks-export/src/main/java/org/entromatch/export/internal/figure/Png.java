package org.entromatch.export.internal.figure;

import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.geom.AffineTransform;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import javax.imageio.ImageIO;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/** Paints a drawing into a PNG. This is the one step that needs fonts. */
final class Png {
    private static final double MAGNIFICATION = 1.5;

    private Png() {}

    static byte[] of(Drawing drawing) {
        BufferedImage image = new BufferedImage(
                (int) (MAGNIFICATION * drawing.width()),
                (int) (MAGNIFICATION * drawing.height()),
                BufferedImage.TYPE_INT_RGB);
        Graphics2D graphics = image.createGraphics();
        graphics.setColor(Color.WHITE);
        graphics.fillRect(0, 0, image.getWidth(), image.getHeight());
        graphics.setRenderingHint(RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
        graphics.setRenderingHint(RenderingHints.KEY_FRACTIONALMETRICS, RenderingHints.VALUE_FRACTIONALMETRICS_ON);
        graphics.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
        graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
        graphics.scale(MAGNIFICATION, MAGNIFICATION);
        drawing.inks().forEach(ink -> paint(graphics, ink));
        graphics.dispose();
        var file = new ByteArrayOutputStream();
        // Given a plain stream, ImageIO would buffer in a temporary file.
        try (var out = new MemoryCacheImageOutputStream(file)) {
            ImageIO.write(image, "png", out);
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        return file.toByteArray();
    }

    private static void paint(Graphics2D graphics, Ink ink) {

        if (ink instanceof Ink.Stroke stroke) {
            graphics.setColor(Charts.colour(stroke.pen()));
            graphics.setStroke(Charts.stroke(stroke.pen()));
            graphics.draw(stroke.shape());
        } else if (ink instanceof Ink.Fill fill) {
            graphics.setColor(Charts.colour(fill.pen()));
            graphics.fill(fill.shape());
        } else if (ink instanceof Ink.Clipped clipped) {
            Graphics2D inside = (Graphics2D) graphics.create();
            inside.clip(clipped.area());
            inside.translate(clipped.area().getX(), clipped.area().getY());
            clipped.inks().forEach(each -> paint(inside, each));
            inside.dispose();
        } else if (ink instanceof Ink.Text text) {
            write(graphics, text);
        }
    }

    private static void write(Graphics2D graphics, Ink.Text text) {
        Font font = new Font(Font.SANS_SERIF, text.style() == Ink.Text.Style.BOLD ? Font.BOLD : Font.PLAIN, 1)
                .deriveFont((float) text.pen().size());
        double width = font.getStringBounds(text.text(), graphics.getFontRenderContext())
                .getWidth();
        AffineTransform before = graphics.getTransform();
        graphics.translate(text.x(), text.y());
        graphics.rotate(text.style() == Ink.Text.Style.UPWARDS ? -Math.PI / 2 : 0);
        graphics.setColor(Charts.colour(text.pen()));
        graphics.setFont(font);
        graphics.drawString(text.text(), (float) (-text.anchor() * width), 0);
        graphics.setTransform(before);
    }
}
