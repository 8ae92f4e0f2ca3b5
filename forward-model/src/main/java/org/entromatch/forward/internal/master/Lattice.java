package org.entromatch.forward.internal.master;

import java.util.Comparator;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.LongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.entromatch.common.internal.TooExpensive;
import org.entromatch.forward.internal.compile.BoundFunction;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.observation.Law;

/**
 * The points of an {@link Extent}, each named by one number. The widest coordinate changes slowest, so that neighbours are near
 * each other in that order.
 *
 * <p>A long burst is unfolded: it is made one molecule at a time, in points that take no time to pass. That needs one edge from
 * each point, where the burst itself would need one for each size.
 */
final class Lattice {
    /** A burst is unfolded where its axis is longer than this, and than this multiple of all others together. */
    private static final int LONG_BURST = 40;

    private static final int LONGER_THAN_OTHERS = 8;

    /** The axis of a promoter, with its margins, is no wider. */
    private static final int NARROW = 12;

    final int n;
    final List<StateAxis> axes;

    /** The channels whose bursts are unfolded. A point's phase is one more than the place of the one that is under way, or zero. */
    final List<Integer> unfolded;

    private final long[] strides;
    private final MasterEquation equation;

    /** Takes a point and its share. */
    interface Visitor {
        void visit(long point, double share);
    }

    Lattice(MasterEquation equation, Extent extent) {
        this.equation = equation;
        n = equation.n;
        List<Expr> states = equation.model.network().stateSymbols();
        boolean mayGrade = equation.channels.stream().allMatch(channel -> channel.canUnfold(states));
        axes = IntStream.range(0, n)
                .mapToObj(i -> extent.axis(equation, i, mayGrade)
                        .orElseThrow(() -> tooLarge(IntStream.range(0, n)
                                .mapToLong(k -> (long) ((extent.high()[k] - extent.low()[k]) / extent.spacing()[k])))))
                .toList();
        if (isGraded() && !mayGrade) {
            throw new TooExpensive(
                    "beside equations, `method(fsp)` takes no burst whose mean reads what it changes. Use `method(particle)`.");
        }
        double points = axes.stream().mapToDouble(StateAxis::width).reduce(1, (a, b) -> a * b);
        unfolded = IntStream.range(0, equation.channels.size())
                .filter(k -> {
                    Channel channel = equation.channels.get(k);
                    int width =
                            channel.burst() < 0 ? 0 : axes.get(channel.burst()).width();
                    return width > 0
                            && channel.canUnfold(states)
                            && (isGraded() || width > Math.max(LONG_BURST, LONGER_THAN_OTHERS * points / width));
                })
                .boxed()
                .toList();
        if (points * (1 + unfolded.size()) > Long.MAX_VALUE / 2.0) {
            throw tooLarge();
        }
        strides = new long[n];
        long stride = 1L + unfolded.size();
        for (int i : IntStream.range(0, n)
                .boxed()
                .sorted(Comparator.comparingInt(this::rank))
                .toList()) {
            strides[i] = stride;
            stride *= axes.get(i).width();
        }
    }

    /** An effect never changes, and so comes last. A burst reaches along its whole axis, which so comes before any other wide one. */
    private int rank(int state) {
        boolean sized = IntStream.range(0, equation.channels.size())
                .anyMatch(k -> equation.channels.get(k).burst() == state && !unfolded.contains(k));
        int width = axes.get(state).width();
        return axes.get(state).kind == StateAxis.Kind.EFFECT
                ? Integer.MAX_VALUE
                : sized ? Math.min(width, NARROW) : width;
    }

    boolean isGraded() {
        return axes.stream().anyMatch(axis -> axis.kind == StateAxis.Kind.GRADED);
    }

    TooExpensive tooLarge() {
        return tooLarge(axes.stream().mapToLong(StateAxis::width));
    }

    private TooExpensive tooLarge(LongStream widths) {
        return new TooExpensive("this model has too many states for `method(fsp)`: they span "
                + widths.limit(12).mapToObj(Long::toString).collect(Collectors.joining(" × "))
                + (n > 12 ? " × ..." : "") + " values. Use `method(particle)` or `method(mixture)`.");
    }

    int coordinate(long point, int state) {
        return (int) (point / strides[state] % axes.get(state).width());
    }

    int phase(long point) {
        return (int) (point % (1 + unfolded.size()));
    }

    long stride(int state) {
        return strides[state];
    }

    /** The states' amounts, and then the spacings. */
    double[] variables(long point) {
        double[] variables = new double[2 * n];
        for (int i = 0; i < n; i++) {
            variables[i] = axes.get(i).nodes[coordinate(point, i)];
            variables[n + i] = axes.get(i).spacing;
        }
        return variables;
    }

    /** Visits where a channel's motion takes a point, and tells of each side by which some of it leaves. */
    void move(long point, Channel.Motion motion, int[] step, Visitor visitor, IntConsumer leaves) {
        move(0, point, 1, motion, step, visitor, leaves);
    }

    private void move(
            int from,
            long point,
            double share,
            Channel.Motion motion,
            int[] step,
            Visitor visitor,
            IntConsumer leaves) {
        int state = from;
        while (state < n && step[state] == 0) {
            state++;
        }
        if (state == n) {
            visitor.visit(point, share);
            return;
        }
        int moving = state;
        int node = coordinate(point, state);
        StateAxis axis = axes.get(state);
        StateAxis.Visitor next = (target, own) ->
                move(moving + 1, point + (target - node) * strides[moving], share * own, motion, step, visitor, leaves);
        boolean stays =
                switch (motion) {
                    case JUMP -> axis.jump(node, step[state], next);
                    case DRIFT -> axis.drift(node, step[state], next);
                    case SPREAD -> axis.spread(node, next);
                };
        if (!stays) {
            leaves.accept(side(state, motion == Channel.Motion.SPREAD && node == 0 ? -1 : step[state]));
        }
    }

    static int side(int state, int direction) {
        return 2 * state + (direction > 0 ? 1 : 0);
    }

    /**
     * Visits the initial distribution. Each value may read those before it.
     *
     * @param possible whether to visit every point that other parameters could give, too
     */
    void initial(BoundFunction arguments, double time, boolean possible, Visitor visitor) {
        draw(equation.initial, 0, 0, 1, point -> arguments(arguments, time, point), possible, visitor);
    }

    /** Visits where an event takes a point. Its draws all read the state before it. */
    void assigned(long point, int event, BoundFunction arguments, double time, boolean possible, Visitor visitor) {
        double[] given = arguments(arguments, time, point);
        draw(equation.events.get(event), 0, point, 1, ignored -> given, possible, visitor);
    }

    private double[] arguments(BoundFunction function, double time, long point) {
        double[] given = new double[function.outputCount()];
        function.apply(time, variables(point), given);
        return given;
    }

    private void draw(
            MasterEquation.Laws laws,
            int turn,
            long point,
            double share,
            LongFunction<double[]> arguments,
            boolean possible,
            Visitor visitor) {
        if (turn == laws.states().size()) {
            visitor.visit(point, share);
            return;
        }
        int state = laws.states().get(turn);
        Law law = laws.laws().get(turn);
        long base = point - coordinate(point, state) * strides[state];
        StateAxis.Visitor next = (node, own) ->
                draw(laws, turn + 1, base + node * strides[state], share * own, arguments, possible, visitor);
        if (possible && equation.isFree(law)) {
            axes.get(state).anywhere(next);
        } else {
            axes.get(state)
                    .distribute(
                            law.family(),
                            laws.layout().arguments(turn, arguments.apply(point)),
                            equation.countsMolecules(state),
                            next);
        }
    }
}
