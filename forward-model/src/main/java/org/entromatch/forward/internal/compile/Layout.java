package org.entromatch.forward.internal.compile;

import static org.entromatch.forward.internal.expression.Exprs.symbol;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.entromatch.forward.internal.expression.Expr;

/**
 * The columns of a {@link Bench}, and its settings. It is complete before the first bench is made, and threads then share
 * it.
 */
public final class Layout {
    /** A number for each lane. That of lane l lies at {@code offset + l}. */
    public record Column(Expr symbol, int offset) {}

    /** A number that all lanes share. */
    public record Setting(Expr symbol, int index) {}

    final List<Expr> slots;
    final List<Expr> columns = new ArrayList<>();
    final List<Expr> settings = new ArrayList<>();
    int sweeps;
    private final int width;

    /** For so many lanes: a multiple of {@link CompiledFunction#LANES}, and more than that. */
    public Layout(int width, List<Expr> slots) {
        this.width = width;
        this.slots = slots;
    }

    public int width() {
        return width;
    }

    /** The next column, which holds this symbol's values. */
    public Column column(Expr symbol) {
        columns.add(symbol);
        return new Column(symbol, (columns.size() - 1) * width);
    }

    public Column column() {
        return column(symbol("#column" + columns.size()));
    }

    public List<Column> columns(int count) {
        return Stream.generate(this::column).limit(count).toList();
    }

    public Setting setting() {
        settings.add(symbol("#setting" + settings.size()));
        return new Setting(settings.get(settings.size() - 1), settings.size() - 1);
    }

    public List<Setting> settings(int count) {
        return Stream.generate(this::setting).limit(count).toList();
    }

    /** Simultaneous assignments to columns, from formulas in the columns, the settings and the slots. */
    public Sweep sweep(Map<Column, Expr> assignments) {
        return new Sweep(this, sweeps++, assignments);
    }
}
