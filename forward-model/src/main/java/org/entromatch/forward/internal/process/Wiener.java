package org.entromatch.forward.internal.process;

import static org.entromatch.forward.internal.expression.Exprs.add;
import static org.entromatch.forward.internal.expression.Exprs.mul;
import static org.entromatch.forward.internal.expression.Exprs.neg;
import static org.entromatch.forward.internal.expression.Exprs.square;
import static org.entromatch.forward.internal.expression.Exprs.sub;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Graphs;

/** The Wiener processes of a diffusion, each with its coefficient in some equations. */
final class Wiener {
    private final Frame frame;
    private final List<Map<Integer, Expr>> noises;

    Wiener(Frame frame, List<Map<Integer, Expr>> noises) {
        this.frame = frame;
        this.noises = noises;
    }

    int count() {
        return noises.size();
    }

    /** One process's coefficient in each equation. */
    List<Expr> column(int process) {
        return IntStream.range(0, frame.symbols.size())
                .mapToObj(i -> frame.frozen(noises.get(process).getOrDefault(i, Exprs.ZERO)))
                .toList();
    }

    /** By state, for a unit of time. */
    List<Expr> variances() {
        List<Expr> variances = new ArrayList<>(Collections.nCopies(frame.symbols.size(), Exprs.ZERO));
        noises.forEach(noise ->
                noise.forEach((i, each) -> variances.set(i, add(variances.get(i), square(frame.frozen(each))))));
        return variances;
    }

    boolean isAdditive() {
        return noises.stream()
                .flatMap(noise -> noise.values().stream())
                .allMatch(each -> Collections.disjoint(Graphs.symbols(each), frame.symbols));
    }

    /**
     * The state after a step of noise alone. Each process in turn takes Platen's derivative-free step (Kloeden and Platen
     * 1992), and a step in the reverse order makes the pair symmetric.
     *
     * @param root of the step's length
     */
    List<Expr> platen(Expr root, List<Expr> normals, Expr time, boolean reversed) {
        List<Expr> x = frame.symbols;
        for (int turn = 0; turn < noises.size(); turn++) {
            int j = reversed ? noises.size() - 1 - turn : turn;
            List<Expr> here = frame.at(column(j), x, time);
            List<Expr> above = frame.at(column(j), Frame.moved(x, root, here), time);
            List<Expr> below = frame.at(column(j), Frame.moved(x, neg(root), here), time);
            List<Expr> kick = new ArrayList<>();
            for (int i = 0; i < x.size(); i++) {
                Expr level = add(add(above.get(i), below.get(i)), mul(2, here.get(i)));
                Expr tilt = sub(above.get(i), below.get(i));
                kick.add(mul(0.25, add(mul(level, normals.get(j)), mul(tilt, sub(square(normals.get(j)), Exprs.ONE)))));
            }
            x = Frame.moved(x, root, kick);
        }
        return x;
    }
}
