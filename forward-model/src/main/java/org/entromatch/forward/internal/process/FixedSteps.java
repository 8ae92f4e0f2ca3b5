package org.entromatch.forward.internal.process;

import static org.entromatch.forward.internal.expression.Exprs.add;
import static org.entromatch.forward.internal.expression.Exprs.constant;
import static org.entromatch.forward.internal.expression.Exprs.div;
import static org.entromatch.forward.internal.expression.Exprs.exp;
import static org.entromatch.forward.internal.expression.Exprs.mul;
import static org.entromatch.forward.internal.expression.Exprs.neg;
import static org.entromatch.forward.internal.expression.Exprs.sqrt;
import static org.entromatch.forward.internal.expression.Exprs.sub;
import static org.entromatch.forward.internal.expression.Exprs.sum;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.entromatch.forward.internal.compile.Layout;
import org.entromatch.forward.internal.compile.Layout.Column;
import org.entromatch.forward.internal.compile.Slots;
import org.entromatch.forward.internal.compile.Sweep;
import org.entromatch.forward.internal.expression.Bits;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.network.Exits;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.network.Timing;
import org.entromatch.forward.internal.observation.Variates;

/**
 * The scheme of a model that moves in steps (Bretó, He, Ionides and King 2009). Reactions that compete for a species' molecules
 * share them by a multinomial draw, which is a binomial one for each in turn. Any other fires a Poisson number of times, and an
 * equation takes an Euler-Maruyama step.
 */
final class FixedSteps implements MarkovProcess.Compiled {
    private static final double COST_OF_A_SMALL_DRAW = 12;

    private final Frame frame;
    private final Layout.Setting time;
    private final Layout.Setting length;
    private final GammaDraws gammas;

    /** By reaction: its chance for each molecule that is left or its mean, its trials, and how often it fires. */
    private final List<Column> chances;

    private final List<Column> trials;
    private final List<Column> counts;

    /** For each gamma noise, each reaction that does not compete, and each Wiener process. */
    private final List<Column> normals;

    /** Works out the chances, the first trials, and the counts of reactions that do not compete. */
    private final Sweep begin;

    /** In the order in which they are drawn, two at a time, since normals come in pairs. */
    private final List<Exit> exits = new ArrayList<>();

    private final BitSet competing = new BitSet();
    private final List<Made> bursts = new ArrayList<>();
    private final Sweep commit;

    /** A reaction that competes, after another for the same molecules or -1. */
    private record Exit(int reaction, int earlier, Sweep draw) {}

    /** A burst's mean size, and the molecules that all of a step's bursts make. */
    private record Made(int reaction, Column mean, Column total) {}

    FixedSteps(Frame frame) {
        this.frame = frame;
        List<Network.Reaction> reactions = frame.network.reactions();
        time = frame.layout.setting();
        length = frame.layout.setting();
        gammas = new GammaDraws(
                frame,
                formula -> Graphs.substitute(formula, Map.of(Exprs.TIME, time.symbol(), Timing.STEP, length.symbol())));
        chances = frame.layout.columns(reactions.size());
        trials = frame.layout.columns(reactions.size());
        counts = frame.layout.columns(reactions.size());
        List<Expr> rates =
                Propensities.of(frame.model).stream().map(this::inStep).toList();
        Map<Column, Expr> first = new HashMap<>();
        Map<Integer, List<Integer>> bySpecies = Exits.of(frame.network);
        bySpecies.forEach((state, own) -> share(state, own, rates, first));
        normals = new ArrayList<>(gammas.normals);

        List<Expr> after = new ArrayList<>(frame.symbols);
        for (int k = 0; k < reactions.size(); k++) {
            if (!competing.get(k)) {
                first.put(chances.get(k), mul(length.symbol(), rates.get(k)));
                first.put(counts.get(k), LaneDraws.poisson(mul(length.symbol(), rates.get(k)), newNormal()));
            }
            for (Network.Burst burst : reactions.get(k).bursts()) {
                var made = new Made(k, frame.layout.column(), frame.layout.column());
                bursts.add(made);
                first.put(made.mean, inStep(burst.mean()));
                after.set(burst.state(), add(after.get(burst.state()), mul(burst.unit(), made.total.symbol())));
            }
        }
        begin = frame.layout.sweep(first);
        listExits(bySpecies.values());
        commit = frame.layout.sweep(commit(after, sum(Frame.symbols(chances))));
    }

    private Expr newNormal() {
        normals.add(frame.layout.column());
        return normals.get(normals.size() - 1).symbol();
    }

    private Expr inStep(Expr formula) {
        Map<Expr, Expr> values = new HashMap<>(Map.of(Exprs.TIME, time.symbol(), Timing.STEP, length.symbol()));
        IntStream.range(0, gammas.values.size())
                .forEach(g ->
                        values.put(Timing.gammaNoise(g), gammas.values.get(g).symbol()));
        return Graphs.substitute(formula, values);
    }

    private static Expr whole(Expr amount, double each) {
        return Frame.larger(Bits.nearest(sub(mul(1 / each, amount), constant(0.499))), Exprs.ZERO);
    }

    /** Each reaction's chance for a molecule that the ones before it have left. */
    private void share(int state, List<Integer> own, List<Expr> rates, Map<Column, Expr> assignments) {
        Expr molecules = whole(
                frame.symbols.get(state),
                frame.network.reactions().get(own.get(0)).molecule());
        Expr total =
                Frame.larger(constant(1e-100), sum(own.stream().map(rates::get).toList()));
        Expr leaving = sub(Exprs.ONE, exp(neg(div(mul(length.symbol(), total), Frame.larger(molecules, Exprs.ONE)))));
        Expr perRate = div(leaving, total);
        Expr left = Exprs.ONE;
        for (int k : own) {
            Expr chance = mul(perRate, rates.get(k));
            assignments.put(
                    chances.get(k),
                    left.is(1) ? chance : Frame.smaller(Exprs.ONE, div(chance, Frame.larger(left, constant(1e-100)))));
            left = sub(left, chance);
            competing.set(k);
        }
        assignments.put(trials.get(own.get(0)), molecules);
    }

    /** Each species' first exit comes before any second one. Those are mostly rare, and so share their pairs of normals. */
    private void listExits(Collection<List<Integer>> bySpecies) {
        for (int turn = 0; exits.size() < competing.cardinality(); turn++) {
            for (List<Integer> own : bySpecies) {
                if (turn < own.size()) {
                    int k = own.get(turn);
                    Expr normal = (exits.size() % 2 == 0 ? frame.draws.first : frame.draws.second).symbol();
                    exits.add(new Exit(
                            k,
                            turn == 0 ? -1 : own.get(turn - 1),
                            frame.layout.sweep(Map.of(
                                    counts.get(k),
                                    LaneDraws.binomial(
                                            trials.get(k).symbol(),
                                            chances.get(k).symbol(),
                                            normal,
                                            counts.get(k).symbol())))));
                }
            }
        }
    }

    /** Reactions that do not compete get what the others have left of their reactants, in the model's order. */
    private Map<Column, Expr> commit(List<Expr> withBursts, Expr ofRates) {
        List<Expr> fired = new ArrayList<>(Frame.symbols(counts));
        List<Expr> left = new ArrayList<>(frame.symbols);
        for (int k : IntStream.concat(
                        competing.stream(), IntStream.range(0, fired.size()).filter(each -> !competing.get(each)))
                .toArray()) {
            Map<Integer, Double> removed =
                    new TreeMap<>(frame.network.reactions().get(k).change());
            removed.values().removeIf(change -> change >= 0);
            if (!competing.get(k)) {
                removed.forEach((i, change) -> fired.set(k, Frame.smaller(fired.get(k), whole(left.get(i), -change))));
            }
            removed.forEach((i, change) -> left.set(i, add(left.get(i), mul(change, fired.get(k)))));
        }
        List<Expr> state = Frame.moved(
                frame.fired(withBursts, fired),
                length.symbol(),
                frame.network.states().stream()
                        .map(each -> inStep(each.drift()))
                        .toList());
        var wiener = new Wiener(
                frame,
                frame.network.noises().stream().map(Network.Noise::coefficients).toList());
        for (int j = 0; j < wiener.count(); j++) {
            state = Frame.moved(
                    state,
                    mul(sqrt(length.symbol()), newNormal()),
                    wiener.column(j).stream().map(this::inStep).toList());
        }
        Map<Column, Expr> after = Frame.assigning(frame.states, state);
        after.put(
                frame.check,
                add(frame.check.symbol(), add(sum(state.stream().map(Exprs::abs).toList()), ofRates)));
        return after;
    }

    @Override
    public boolean takesSteps() {
        return false;
    }

    @Override
    public MarkovProcess bind(Slots slots, Steps steps, Assignments assignments) {
        var lanes = new Lanes(frame, slots, assignments);
        return new MarkovProcess() {
            @Override
            public void advance(Swarm paths, double from, double to) {
                cross(lanes, paths, from, to, List.of(), 0);
            }

            /** Each stretch is one step. */
            @Override
            public void advance(Swarm paths, List<? extends Stretch> stretches, double strength) {
                cross(
                        lanes,
                        paths,
                        stretches.get(0).from(),
                        stretches.get(stretches.size() - 1).to(),
                        stretches,
                        strength);
            }
        };
    }

    private void cross(
            Lanes lanes, Swarm paths, double from, double to, List<? extends Stretch> stretches, double strength) {
        long count = frame.network.timing().steps(to - from);
        lanes.bench.set(length, (to - from) / count);
        for (int next = 0; next < paths.size() && from < to; ) {
            next = lanes.load(paths, next, from, to);
            lanes.fill(frame.check, 0);
            for (int done = 0; done < count && lanes.count > 0; done++) {
                lanes.bench.set(time, from + (to - from) * done / count);
                if (frame.tilt != null && !gammas.values.isEmpty()) {
                    lanes.fill(frame.clock, from + (to - from) * done / count);
                    frame.tilt.set(lanes.bench, stretches.isEmpty() ? null : stretches.get(done), strength);
                }
                step(lanes);
                if (frame.watch != null) {
                    lanes.fill(frame.clock, from + (to - from) * (done + 1) / count);
                    frame.watch.fireDue(lanes);
                }
            }
            lanes.fill(frame.clock, to);
            lanes.retire(to);
        }
    }

    private void step(Lanes lanes) {
        frame.draws.normals(lanes.bench, normals, lanes.count);
        gammas.draw(lanes);
        lanes.run(begin);
        for (int k = competing.nextClearBit(0); k < counts.size(); k = competing.nextClearBit(k + 1)) {
            LaneDraws.mendSmall(lanes, chances.get(k), counts.get(k));
        }
        boolean hasNormals = false;
        for (int e = 0; e < exits.size(); e++) {
            if (drawSmall(lanes, exits.get(e))) {
                if (!hasNormals) {
                    lanes.run(frame.draws.normals);
                }
                hasNormals = true;
                lanes.run(exits.get(e).draw);
            }
            if (e % 2 == 1 || e + 1 == exits.size()) {
                // A path's numbers must not depend on whether another on its bench needed them.
                if (!hasNormals) {
                    lanes.run(frame.draws.skip);
                }
                hasNormals = false;
            }
        }
        bursts.forEach(made -> burst(lanes, made));
        lanes.run(commit);
    }

    /** Draws the binomial counts whose variance is too small for lanes, and says whether any others are left. */
    private boolean drawSmall(Lanes lanes, Exit exit) {
        double[] values = lanes.values;
        int count = counts.get(exit.reaction).offset();
        int trial = trials.get(exit.reaction).offset();
        int chance = chances.get(exit.reaction).offset();
        if (exit.earlier >= 0) {
            int before = trials.get(exit.earlier).offset();
            int taken = counts.get(exit.earlier).offset();
            for (int lane = 0; lane < lanes.count; lane++) {
                values[trial + lane] = values[before + lane] - values[taken + lane];
            }
        }
        int small = 0;
        for (int lane = 0; lane < lanes.count; lane++) {
            double share = values[chance + lane];
            if (values[trial + lane] * (share * (1 - share)) < LaneDraws.SMALL_MEAN) {
                values[count + lane] = Variates.binomialAt(values[trial + lane], share, lanes.uniform(lane));
                small++;
            }
        }
        lanes.spend(lanes.count + COST_OF_A_SMALL_DRAW * small);
        return small < lanes.count;
    }

    /** A sum of geometric numbers is a Poisson one whose mean is gamma-distributed. */
    private void burst(Lanes lanes, Made made) {
        for (int lane = 0; lane < lanes.count; lane++) {
            double fired = lanes.values[counts.get(made.reaction).offset() + lane];
            lanes.values[made.total.offset() + lane] = fired > 0
                    ? Variates.poisson(
                            lanes.values[made.mean.offset() + lane] * Variates.gamma(fired, lanes.random(lane)),
                            lanes.random(lane))
                    : 0;
        }
        lanes.spend(100.0 * lanes.count);
    }
}
