package org.entromatch.inference.internal.sample.mcmc;

import java.util.function.UnaryOperator;

/** Judges draws by what is reported of them. Several stages ask about the same draws, so it keeps its last answer. */
public final class ConvergenceMonitor {
    private final UnaryOperator<double[]> reported;
    private Draws last = Draws.NONE;
    private Convergence answer = Convergence.of(last);

    /** The function leads from a draw to the quantities whose convergence counts. */
    public ConvergenceMonitor(UnaryOperator<double[]> reported) {
        this.reported = reported;
    }

    public Convergence of(Draws draws) {
        if (!draws.equals(last)) {
            answer = Convergence.of(draws.map(reported));
            last = draws;
        }
        return answer;
    }
}
