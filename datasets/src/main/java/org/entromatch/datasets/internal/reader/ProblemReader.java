package org.entromatch.datasets.internal.reader;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.entromatch.common.Design;
import org.entromatch.common.InputException;
import org.entromatch.common.Wording;
import org.entromatch.common.internal.TextFiles;
import org.entromatch.datasets.internal.layout.DataReader;
import org.entromatch.datasets.internal.layout.Hints;
import org.entromatch.datasets.internal.petab.PetabProblem;
import org.entromatch.datasets.internal.problem.ProblemDefinition;
import org.entromatch.datasets.internal.problem.TableProblem;
import org.entromatch.forward.Model;

/** Chooses the reader of a problem: from users' files, from a run folder's copy, or from another process. */
public final class ProblemReader {
    private ProblemReader() {}

    /** Whether a file brings its own experiments, going by its name. */
    public static boolean standsAlone(Path file) {
        return PetabProblem.recognises(file);
    }

    /** Reads a file that stands alone, or a model and its data files. */
    public static ProblemDefinition read(Path file, List<Path> data, Map<String, Double> values, Hints hints) {
        if (!file.toString().endsWith(".em")
                && data.size() == 1
                && data.get(0).toString().endsWith(".em")) {
            throw new InputException("the model comes before the data: " + data.get(0) + " " + file);
        }
        if (standsAlone(file) != data.isEmpty()) {
            throw new InputException(
                    data.isEmpty()
                            ? "DATA is missing. Only a PEtab problem's YAML file stands for both model and data."
                            : file + " is a PEtab problem, which brings its own data. Leave out " + data.get(0) + ".");
        }
        if (data.isEmpty()) {
            hints.firstGiven().ifPresent(option -> {
                throw new InputException(Wording.mention(option, "") + " does not apply to a PEtab problem.");
            });
            return PetabProblem.read(file, values);
        }
        Model model = Model.read(file, values);
        return new TableProblem(model, DataReader.read(data, model.network(), hints));
    }

    /**
     * Reads what {@link ProblemDefinition#files} gave; empty if no problem is of this kind.
     * @param listed whether a file, named likewise, was written with the copy
     * @param unchanged refuses a file, named by its path in the folder, that has changed
     */
    public static Optional<ProblemDefinition> readCopy(
            Path folder,
            String kind,
            Map<String, Double> overrides,
            Predicate<String> listed,
            Consumer<String> unchanged) {
        if (kind.equals(PetabProblem.KIND)) {
            PetabProblem problem = PetabProblem.readCopy(folder, overrides);
            problem.files().keySet().forEach(unchanged);
            return Optional.of(problem);
        }
        boolean hasInputs = listed.test(TableProblem.INPUTS);
        return Arrays.stream(Design.values())
                .filter(design -> design.toString().equals(kind))
                .findFirst()
                .map(design -> {
                    String name = folder.resolve(TableProblem.MODEL).toString();
                    unchanged.accept(TableProblem.MODEL);
                    Model model = Model.parse(TextFiles.read(folder.resolve(TableProblem.MODEL)), name, overrides);
                    unchanged.accept(TableProblem.DATA);
                    if (hasInputs) {
                        unchanged.accept(TableProblem.INPUTS);
                    }
                    return new TableProblem(
                            model,
                            DataReader.readCopy(
                                    folder.resolve(TableProblem.DATA),
                                    hasInputs ? folder.resolve(TableProblem.INPUTS) : null,
                                    model.network(),
                                    design));
                });
    }

    public static ProblemDefinition of(ProblemDefinition.Portable portable) {
        return portable.files().isEmpty()
                ? new TableProblem(Model.parse(portable.text(), portable.name(), portable.overrides()), portable.data())
                : PetabProblem.of(portable);
    }

    /** The names that {@link ProblemDefinition#filesWith} may use. */
    public static List<String> filesOfEstimates() {
        return List.of(PetabProblem.ESTIMATES);
    }
}
