package org.entromatch.forward.internal.process;

import static org.entromatch.forward.internal.expression.Exprs.add;
import static org.entromatch.forward.internal.expression.Exprs.mul;
import static org.entromatch.forward.internal.expression.Exprs.square;
import static org.entromatch.forward.internal.expression.Exprs.sub;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.entromatch.forward.internal.compile.BoundFunction;
import org.entromatch.forward.internal.compile.CompiledFunction;
import org.entromatch.forward.internal.compile.Layout.Column;
import org.entromatch.forward.internal.compile.Layout.Setting;
import org.entromatch.forward.internal.compile.Slots;
import org.entromatch.forward.internal.compile.Sweep;
import org.entromatch.forward.internal.expression.Expr;

/** Turns the normals of a diffusion's step into {@link GuidedNormals}, in lanes. */
final class Bridge {
    private final int n;
    private final int m;
    private final List<Setting> settings;
    private final CompiledFunction columns;
    private final Sweep steer;

    Bridge(Frame frame, Wiener wiener, List<Column> normals) {
        n = frame.symbols.size();
        m = normals.size();
        columns = frame.model.compile(
                IntStream.range(0, n * m)
                        .mapToObj(at -> wiener.column(at % m).get(at / m))
                        .toList(),
                frame.symbols);
        // In the order of GuidedNormals.coefficients.
        settings = frame.layout.settings(m * (1 + n + m) + 1);
        IntFunction<Expr> setting = at -> settings.get(at).symbol();
        Expr logRatio = add(frame.logRatio.symbol(), setting.apply(settings.size() - 1));
        Map<Column, Expr> steered = new HashMap<>();
        for (int j = 0; j < m; j++) {
            Expr normal = setting.apply(j);
            for (int i = 0; i < n; i++) {
                normal = sub(normal, mul(setting.apply(m + j * n + i), frame.symbols.get(i)));
            }
            for (int k = j; k < m; k++) {
                normal = add(
                        normal,
                        mul(setting.apply(m + m * n + k * m + j), normals.get(k).symbol()));
            }
            steered.put(normals.get(j), normal);
            logRatio = add(logRatio, mul(0.5, sub(square(normals.get(j).symbol()), square(normal))));
        }
        steered.put(frame.logRatio, logRatio);
        steer = frame.layout.sweep(steered);
    }

    /** What steers the normals of each stretch, by its number. */
    LongConsumer along(Lanes lanes, Slots slots, List<? extends Stretch> stretches, double strength) {
        BoundFunction noise = columns.bind(slots);
        List<double[]> proposals = new ArrayList<>();
        for (Stretch stretch : stretches) {
            var spread = new DMatrixRMaj(n, m);
            noise.apply((stretch.from() + stretch.to()) / 2, stretch.about(), spread.data);
            CommonOps_DDRM.scale(Math.sqrt(stretch.to() - stretch.from()), spread);
            GuidedNormals proposal = GuidedNormals.of(spread, stretch.midway(), strength);
            proposals.add(proposal == null ? new double[0] : proposal.coefficients());
        }
        return k -> {
            double[] coefficients = proposals.get((int) k);
            for (int at = 0; at < coefficients.length; at++) {
                lanes.bench.set(settings.get(at), coefficients[at]);
            }
            if (coefficients.length > 0) {
                lanes.run(steer);
            }
        };
    }
}
