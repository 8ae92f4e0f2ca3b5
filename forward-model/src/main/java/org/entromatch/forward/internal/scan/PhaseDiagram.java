package org.entromatch.forward.internal.scan;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.entromatch.common.internal.Numbers;
import org.entromatch.forward.internal.check.MomentAgreement;
import org.entromatch.forward.stability.ScanPoint;

/**
 * A network's stability class, mean and sd over a grid of one or two parameters.
 *
 * @param points with the first axis changing fastest
 * @param time when the means and sds are taken
 */
public record PhaseDiagram(
        List<GridAxis> axes, List<String> names, double time, List<ScanPoint> points, List<SpotCheck> checks) {

    /**
     * A node at which the method was held against stochastic simulation.
     *
     * @param reason why this node was picked
     * @param outcome a word on the agreement, or why there is none to tell
     */
    public record SpotCheck(int point, String reason, MomentAgreement agreement, String outcome) {}

    /** A node's values, as people write them. */
    public String place(int point) {
        return IntStream.range(0, axes.size())
                .mapToObj(k -> axes.get(k).name() + " = "
                        + Numbers.rounded(points.get(point).values()[k], 4))
                .collect(Collectors.joining(", "));
    }
}
