package org.entromatch.inference;

import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;
import org.entromatch.common.InputException;
import org.entromatch.common.Method;
import org.entromatch.common.Objective;
import org.entromatch.common.internal.Exhaustion;
import org.entromatch.common.internal.Spelling;
import org.entromatch.datasets.Dataset;
import org.entromatch.datasets.ReadOptions;
import org.entromatch.datasets.internal.groups.CountMatrix;
import org.entromatch.datasets.internal.groups.Group;
import org.entromatch.forward.Model;
import org.entromatch.inference.internal.job.BatchJob;

/** A model with data that fall into groups, such as genes or strains, each of which is to be fitted alone. */
public final class Groups {
    private final Model model;
    private final List<Group> groups;

    private Groups(Model model, List<Group> groups) {
        if (model.network().estimated().isEmpty()) {
            throw new InputException(
                    "the model has nothing to estimate. Give a parameter a prior, as in 'param k = 2 ~ lognormal(0, 1)'.");
        }
        this.model = model;
        this.groups = groups;
    }

    /** One group for each label in a column of a table. */
    public static Groups byColumn(Model model, Path file, String column, ReadOptions options) {
        return new Groups(
                model,
                Exhaustion.whileReading(
                        file.toString(), () -> Group.byColumn(file, column, model.network(), options.hints())));
    }

    /**
     * One group for each row of a matrix of genes by cells: a table, which may be gzipped, or 10x's folder.
     *
     * @param time when the cells were measured; empty for the start of a model that starts steady
     */
    public static Groups ofMatrix(Model model, Path source, String observable, OptionalDouble time) {
        return new Groups(
                model,
                Exhaustion.whileReading(
                        source.toString(),
                        () -> CountMatrix.read(source, model.network(), observable, time.orElse(Double.NaN))));
    }

    /** In the order of the file. */
    public List<String> labels() {
        return groups.stream().map(Group::label).toList();
    }

    /** One group alone. A fit of it gives the estimates that the batch does. */
    public Problem problem(String label) {
        Group group = groups.stream()
                .filter(each -> each.label().equals(label))
                .findFirst()
                .orElseThrow(() -> new InputException(
                        "there is no group '" + label + "'." + Spelling.suggestion(label, labels())));
        return Problem.of(model, Dataset.of(group.read(model.network())));
    }

    BatchJob job(FitOptions options) {
        return new BatchJob(
                model,
                groups,
                options.settings(Method.EM, Objective.POSTERIOR),
                options.isPredictive(),
                options.budget());
    }
}
