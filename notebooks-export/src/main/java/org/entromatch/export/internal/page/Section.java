package org.entromatch.export.internal.page;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.entromatch.export.internal.figure.Figure;

/** A titled part of a {@link Page}. All text is plain, and the template escapes it. */
public final class Section {
    final String title;
    /** Each is a {@link Figure}, or the values of one of the template's blocks. */
    final List<Object> blocks = new ArrayList<>();

    /** How a statement should strike the reader. It is also said in words, for print and for colour-blind readers. */
    public enum Tone {
        GOOD,
        NEUTRAL,
        BAD
    }

    Section(String title) {
        this.title = title;
    }

    public Section text(String paragraph) {
        return block("paragraph", Map.of("text", paragraph));
    }

    public Section statement(Tone tone, String headline, String explanation) {
        return block(
                "statement",
                Map.of("tone", tone.name().toLowerCase(Locale.ROOT), "headline", headline, "text", explanation));
    }

    public Section warnings(List<String> warnings) {
        warnings.forEach(warning -> statement(Tone.BAD, "Warning.", warning));
        return this;
    }

    public Section list(List<String> items) {
        return items.isEmpty() ? this : block("list", Map.of("items", items));
    }

    /** The first row is the header. A table with no other row is left out. */
    public Section table(List<List<String>> rows) {
        return rows.size() < 2
                ? this
                : block("table", Map.of("header", rows.get(0), "rows", rows.subList(1, rows.size())));
    }

    public Section code(String text) {
        return block("code", Map.of("text", text));
    }

    /** A figure without panels is left out, and a tall one is split to fit on paper. */
    public Section figure(Figure figure) {
        blocks.addAll(figure.pages());
        return this;
    }

    private Section block(String kind, Map<String, Object> values) {
        blocks.add(Map.of(kind, values));
        return this;
    }
}
