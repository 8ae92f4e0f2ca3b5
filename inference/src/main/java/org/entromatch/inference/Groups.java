package org.entromatch.inference;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.entromatch.common.InputException;
import org.entromatch.common.Method;
import org.entromatch.common.Objective;
import org.entromatch.common.internal.Exhaustion;
import org.entromatch.common.internal.Spelling;
import org.entromatch.datasets.Dataset;
import org.entromatch.datasets.ReadOptions;
import org.entromatch.datasets.internal.groups.Group;
import org.entromatch.datasets.internal.groups.GroupedData;
import org.entromatch.forward.Model;
import org.entromatch.inference.internal.store.job.BatchJob;
import org.jspecify.annotations.Nullable;

/** A model with data that fall into groups, such as genes or strains, each of which is to be fitted alone. */
public final class Groups {
    private final Model model;
    private final GroupedData data;
    private final List<String> description;

    private Groups(Model model, GroupedData data, List<String> notes) {
        if (model.network().estimated().isEmpty()) {
            throw new InputException(
                    "the model has nothing to estimate. Give a parameter a prior, as in 'param k = 2 ~ lognormal(0, 1)'.");
        }
        this.model = model;
        this.data = data;
        description = Stream.concat(data.description().stream(), notes.stream()).toList();
    }

    /** One group for each label in a column of a table. */
    public static Groups byColumn(Model model, Path file, String column, ReadOptions options) {
        return new Groups(
                model,
                Exhaustion.whileReading(
                        file.toString(), () -> GroupedData.byColumn(file, column, model.network(), options.hints())),
                List.of());
    }

    /**
     * One group for each row of a matrix of genes by cells: a table, which may be gzipped, or 10x's folder or its
     * .mtx file. Of 10x's features, only the genes are taken.
     *
     * @param time when the cells were measured; empty for the start of a model that starts steady
     */
    public static Groups ofMatrix(Model model, Path source, String observable, OptionalDouble time) {
        return ofMatrix(model, source, observable, time, null);
    }

    /** The same for 10x's features of one type, such as {@code Antibody Capture}; or with null, for the genes. */
    public static Groups ofMatrix(
            Model model, Path source, String observable, OptionalDouble time, @Nullable String featureType) {
        return ofMatrices(model, Map.of(observable, source), null, time, featureType);
    }

    /**
     * The same from a matrix for each observable. Genes are matched by name, and so are cells where the files name them.
     *
     * @param inputs a table with a row for each cell, and a column for each input such as its sequencing depth; or null
     */
    public static Groups ofMatrices(
            Model model,
            Map<String, Path> sources,
            @Nullable Path inputs,
            OptionalDouble time,
            @Nullable String featureType) {
        GroupedData data = Exhaustion.whileReading(
                sources.values().stream().map(Path::toString).collect(Collectors.joining(", ")),
                () -> GroupedData.ofMatrices(sources, inputs, model.network(), time.orElse(Double.NaN), featureType));
        return new Groups(model, data, data.defaultsOfAMatrix(model.network()));
    }

    /** What was read of a matrix and what was passed over, in sentences. */
    public List<String> description() {
        return description;
    }

    /** In the order of the file. */
    public List<String> labels() {
        return data.groups().stream().map(Group::label).toList();
    }

    /** One group alone. A fit of it gives the estimates that the batch does. */
    public Problem problem(String label) {
        Group group = data.groups().stream()
                .filter(each -> each.label().equals(label))
                .findFirst()
                .orElseThrow(() -> new InputException(
                        "there is no group '" + label + "'." + Spelling.suggestion(label, labels())));
        return Problem.of(model, Dataset.of(data.read(group, model.network())));
    }

    BatchJob job(FitOptions options) {
        return new BatchJob(
                model,
                data,
                options.settings(Method.EM, Objective.POSTERIOR),
                options.isPredictive(),
                options.budget());
    }
}
