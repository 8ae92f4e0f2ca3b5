package org.entromatch.inference;

import java.util.List;
import org.entromatch.datasets.Dataset;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.datasets.internal.problem.ProblemDefinition;

/** Simulated values for a problem's experiments. */
public final class SyntheticData {
    private final ProblemDefinition problem;
    private final TimeCourses data;
    private final List<String> warnings;

    SyntheticData(ProblemDefinition problem, TimeCourses data, List<String> warnings) {
        this.problem = problem;
        this.data = data;
        this.warnings = warnings;
    }

    public Dataset data() {
        return Dataset.of(data);
    }

    public List<String> warnings() {
        return warnings;
    }

    /** Writes them as the problem's own data are written: a plain CSV, or a PEtab measurement table. */
    public void write(Appendable out) {
        problem.write(data, out);
    }
}
