package org.entromatch.inference;

import java.util.List;
import org.entromatch.common.InputException;
import org.entromatch.common.internal.Counts;
import org.entromatch.common.internal.files.Csv;
import org.entromatch.inference.internal.store.job.Computation;
import org.entromatch.inference.internal.study.design.Belief;
import org.entromatch.inference.internal.study.design.Plan;
import org.entromatch.inference.result.Expectation;
import org.jspecify.annotations.Nullable;

/** What an experiment is expected to tell of each parameter, and how its cells are shared. */
public final class ExperimentPlan extends Result<Expectation> {
    private final Plan plan;

    private ExperimentPlan(Plan plan) {
        super(plan.expected(), plan::writeExpected, plan.text(), List.of());
        this.plan = plan;
    }

    /** Begins with candidates from {@link Problem#planned}. Their model's values are the truth, and its priors what is known. */
    public static Builder of(Problem candidates) {
        return new Builder(candidates);
    }

    /** Writes the chosen rows with their cells, as a CSV that {@link Problem#planned} reads. */
    public void writePlan(Appendable out) {
        plan.writePlan(new Csv(out));
    }

    /** The choices for a plan. Without {@link #cells} or {@link #total}, each candidate keeps the cells that it has. */
    public static final class Builder {
        private final Problem candidates;
        private @Nullable Fit pilot;
        private int each;
        private int total;
        private List<String> wanted = List.of();
        private long seed = 1;

        private Builder(Problem candidates) {
            this.candidates = candidates;
        }

        /** What is known is this fit's posterior, over which the plan is averaged. */
        public Builder after(Fit earlier) {
            pilot = earlier;
            return this;
        }

        /** So many in every candidate. */
        public Builder cells(int count) {
            each = Counts.checked("cells", count, 1, Counts.MAX_ITERATIONS);
            return this;
        }

        /** Shares so many cells, so that the determinant of the expected covariance is least. */
        public Builder total(int count) {
            total = Counts.checked("total", count, 1, Counts.MAX_ITERATIONS);
            return this;
        }

        /** The covariance is that of these parameters and {@code let}s alone. */
        public Builder targets(List<String> names) {
            wanted = List.copyOf(names);
            return this;
        }

        public Builder seed(long value) {
            seed = value;
            return this;
        }

        public Job<ExperimentPlan> job() {
            if (each > 0 && total > 0) {
                throw new InputException(
                        "give either `cells()` for every candidate, or the `total()` to share among them.");
            }
            Belief belief = pilot == null
                    ? Belief.ofPriors(candidates.definition().network())
                    : Belief.ofPosterior(pilot.run());
            var request = new Plan.Request(each, total, wanted);
            long own = seed;
            return Job.of(
                    Computation.of(
                            work -> Plan.of(candidates.definition(), belief, request, work.seeded(own)),
                            Plan.FILES,
                            Plan::write,
                            (result, wording) -> result),
                    ExperimentPlan::new);
        }
    }
}
