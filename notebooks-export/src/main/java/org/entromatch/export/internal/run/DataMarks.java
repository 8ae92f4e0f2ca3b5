package org.entromatch.export.internal.run;

import java.util.List;
import java.util.stream.IntStream;
import org.entromatch.common.internal.Thinning;
import org.entromatch.datasets.internal.course.Experiment;
import org.entromatch.export.internal.figure.Panel;
import org.entromatch.export.internal.figure.Pen;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.observation.Observable;
import org.entromatch.inference.internal.run.Run;
import org.entromatch.inference.internal.run.findings.Smoothed;

/** Marks for what a plain dot would misrepresent or leave out: limits, doses, and measurements behind a state. */
final class DataMarks {
    private static final int MAX_MARKS = 200;

    private DataMarks() {}

    /** A limit is no measurement, so it has a colour for the side on which the value lies. */
    static void limits(Panel panel, List<Experiment> series, int observable) {
        for (int side : new int[] {-1, 1}) {
            List<double[]> marks = series.stream()
                    .filter(Experiment::isCensored)
                    .flatMap(each -> IntStream.range(0, each.times().length)
                            .filter(row -> each.censoring()[observable][row].side() == side)
                            .mapToObj(row -> List.of(each.times()[row], each.values()[observable][row])))
                    .distinct()
                    .map(mark -> new double[] {mark.get(0), mark.get(1)})
                    .toList();
            List<double[]> shown = Thinning.evenly(marks, MAX_MARKS);
            panel.points(
                    Rows.numbers(shown, mark -> mark[0]),
                    Rows.numbers(shown, mark -> mark[1]),
                    (side < 0 ? Pen.VERMILION.named("below this limit") : Pen.PURPLE.named("above this limit"))
                            .sized(7));
        }
    }

    static void doses(Panel panel, List<Experiment> series, Network network) {
        List<Double> times = IntStream.range(0, network.inputs().size())
                .filter(input -> network.inputs().get(input).kind() == Network.Input.Kind.DOSE)
                .boxed()
                .flatMap(input -> series.stream().flatMap(each -> IntStream.range(0, each.times().length)
                        .filter(row -> each.inputs()[input][row] != 0)
                        .mapToObj(row -> each.times()[row])))
                .distinct()
                .toList();
        Thinning.evenly(times, MAX_MARKS)
                .forEach(time -> panel.verticalRule(
                        time, Pen.ORANGE.withDashes().sized(1.2).named("dose")));
    }

    /** The cell's measurements of each observable that reads this variable and nothing else. */
    static void ofState(Panel panel, Run run, Smoothed state) {
        Network network = run.problem().network();
        List<Experiment> cell = run.data().experiments().stream()
                .filter(each ->
                        each.cell().equals(state.cell()) && each.condition().equals(state.condition()))
                .limit(1)
                .toList();
        doses(panel, cell, network);
        for (int i = 0; i < network.observables().size(); i++) {
            Observable observable = network.observables().get(i);
            if (!cell.isEmpty()
                    && (observable.law().typical().equals(Exprs.symbol(state.variable()))
                            || Smoothed.expected(observable.name()).equals(state.variable()))) {
                panel.points(
                        cell.get(0).times(),
                        cell.get(0).values()[i],
                        FitFigure.dots(cell.get(0).times().length).named("data"));
                limits(panel, cell, i);
            }
        }
    }
}
