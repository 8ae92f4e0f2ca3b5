package org.entromatch.forward.internal.network;

import static org.entromatch.forward.internal.expression.Exprs.symbol;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.entromatch.common.InputException;
import org.entromatch.common.internal.Limits;
import org.entromatch.common.internal.Numbers;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.network.Network.Input;

/**
 * The inputs by which {@link Infusions} run, and their values on a cell's rows. A pump runs one infusion at a time. Its
 * settings are the start, the end, the share of the dose that it gives in unit time, and a copy of the dose's row.
 */
public final class Pumps {
    private static final List<String> OWN_SETTINGS = List.of("start", "end", "speed");

    private final List<Input> inputs;
    private final int[] copied;
    private final int[] doses;
    private final int[] settings;
    private final int duration;

    /** One pump's inputs, and by each input of the dose's row the copy of it. */
    record Pump(List<Input> settings, Map<Expr, Expr> copies) {
        Expr start() {
            return symbol(settings.get(0).name());
        }

        Expr end() {
            return symbol(settings.get(1).name());
        }

        Expr speed() {
            return symbol(settings.get(2).name());
        }
    }

    /** For a network with these inputs. */
    public Pumps(List<Input> inputs) {
        this.inputs = inputs;
        copied = indexes(input -> input.isSettable() || input.kind() == Input.Kind.DOSE);
        doses = indexes(input -> input.kind() == Input.Kind.DOSE);
        settings = indexes(input -> input.kind() == Input.Kind.PUMP);
        duration = inputs.stream().map(Input::kind).toList().indexOf(Input.Kind.DURATION);
    }

    private int[] indexes(Predicate<Input> wanted) {
        return IntStream.range(0, inputs.size())
                .filter(i -> wanted.test(inputs.get(i)))
                .toArray();
    }

    List<Pump> first(int count) {
        return IntStream.rangeClosed(1, count).mapToObj(this::pump).toList();
    }

    private Pump pump(int number) {
        List<Input> own = new ArrayList<>();
        Map<Expr, Expr> copies = new HashMap<>();
        OWN_SETTINGS.forEach(name -> own.add(new Input("#pump" + number + " " + name, 0, Input.Kind.PUMP, false)));
        for (int i : copied) {
            Input original = inputs.get(i);
            String name = "#pump" + number + " of " + original.name();
            own.add(new Input(name, original.value(), Input.Kind.PUMP, false));
            copies.put(symbol(original.name()), symbol(name));
        }
        return new Pump(own, copies);
    }

    /** The most infusions that run at once under some rows of inputs. */
    public int needed(double[] times, double[][] rows) {
        return 1 + Arrays.stream(assigned(times, rows)).max().orElse(-1);
    }

    /** By row, the pump that it starts, which is the first that is idle; or -1. */
    private int[] assigned(double[] times, double[][] rows) {
        int[] pumps = new int[times.length];
        double[] ends = new double[Limits.INFUSIONS];
        Arrays.fill(ends, Double.NEGATIVE_INFINITY);
        for (int row = 0; row < times.length; row++) {
            double[] given = rows[row];
            double time = times[row];
            pumps[row] = -1;
            if (duration >= 0 && given[duration] > 0 && Arrays.stream(doses).anyMatch(i -> given[i] != 0)) {
                pumps[row] = IntStream.range(0, ends.length)
                        .filter(pump -> ends[pump] <= time)
                        .findFirst()
                        .orElseThrow(() -> tooMany(time, "the limit of " + ends.length));
                ends[pumps[row]] = time + given[duration];
            }
        }
        return pumps;
    }

    /** Writes the pumps' settings into rows of inputs, from their doses and durations. */
    public void set(double[] times, double[][] rows) {
        int[] pumps = assigned(times, rows);
        int width = OWN_SETTINGS.size() + copied.length;
        double[] current =
                Arrays.stream(settings).mapToDouble(i -> inputs.get(i).value()).toArray();
        for (int row = 0; row < times.length; row++) {
            int at = pumps[row] * width;
            if (at >= current.length) {
                throw tooMany(times[row], "the " + current.length / width + " that the fitted data have");
            }
            if (at >= 0) {
                current[at++] = times[row];
                current[at++] = times[row] + rows[row][duration];
                current[at++] = 1 / rows[row][duration];
                for (int i : copied) {
                    current[at++] = rows[row][i];
                }
            }
            for (int k = 0; k < settings.length; k++) {
                rows[row][settings[k]] = current[k];
            }
        }
    }

    private static InputException tooMany(double time, String most) {
        return new InputException("at the time " + Numbers.exact(time) + ", more infusions run at once than " + most);
    }
}
