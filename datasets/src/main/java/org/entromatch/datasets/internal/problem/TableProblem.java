package org.entromatch.datasets.internal.problem;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.entromatch.common.InputException;
import org.entromatch.common.Method;
import org.entromatch.datasets.internal.course.InputTable;
import org.entromatch.datasets.internal.course.PlainForm;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.datasets.internal.layout.DataReader;
import org.entromatch.datasets.internal.layout.Hints;
import org.entromatch.datasets.internal.layout.Reading;
import org.entromatch.forward.Model;
import org.entromatch.forward.internal.network.Labelling;
import org.entromatch.forward.internal.network.Network;

/**
 * A model file with tables of data.
 *
 * @param network the model's, with a parameter for each of the data's labels, and with their {@link DerivedInputs}
 */
public record TableProblem(Model model, Reading reading, Network network) implements ProblemDefinition {
    public static final String MODEL = "model.em";
    public static final String DATA = "data.csv";
    public static final String INPUTS = "inputs.csv";

    public TableProblem(Model model, Reading reading) {
        this(model, reading, DerivedInputs.of(model.network(), reading.courses()));
    }

    private TableProblem(Model model, Reading reading, DerivedInputs derived) {
        this(
                model,
                new Reading(derived.data(), reading.description(), reading.warnings()),
                derived.data().labelled(derived.network(), model.overrides()));
    }

    /**
     * Reads data as if some parameters had been declared {@code per} a column. The rows are told apart by it even if
     * none has.
     */
    public static TableProblem per(Model model, String column, List<String> names, List<Path> files, Hints hints) {
        Network network = Labelling.per(model.network(), column, names);
        Reading reading = DataReader.read(files, network, hints);
        if (reading.courses().labels().stream()
                .anyMatch(labels ->
                        labels.column().equals(column) && labels.names().size() < 2)) {
            throw new InputException(
                    "the column " + column + " has only one label, so nothing can differ between its groups");
        }
        return new TableProblem(model, reading, DerivedInputs.of(network, reading.courses()));
    }

    public TableProblem(Model model, TimeCourses data) {
        this(model, new Reading(data, List.of(), List.of()));
    }

    @Override
    public Network inConcentrations() {
        return model.inConcentrations().network();
    }

    @Override
    public TimeCourses data() {
        return reading.courses();
    }

    @Override
    public Method usualMethod() {
        return Method.EM;
    }

    @Override
    public List<String> description() {
        return reading.description();
    }

    @Override
    public List<String> warnings(Method method) {
        return Stream.concat(model.warnings(method).stream(), reading.warnings().stream())
                .toList();
    }

    @Override
    public Map<String, Double> overrides() {
        return model.overrides();
    }

    @Override
    public boolean has(String wanted) {
        return model.has(wanted);
    }

    @Override
    public TableProblem with(Map<String, Double> values) {
        return new TableProblem(model.with(values), reading);
    }

    @Override
    public void write(TimeCourses like, Appendable out) {
        PlainForm.write(like, out);
    }

    @Override
    public void writeSimulations(Path file, Supplier<TimeCourses> simulated) {
        throw new InputException("`simulations()` needs a PEtab problem");
    }

    @Override
    public String kind() {
        return data().design().toString();
    }

    @Override
    public Map<String, String> files() {
        var table = new StringBuilder();
        write(data(), table);
        Map<String, String> files = new LinkedHashMap<>(Map.of(MODEL, model.text()));
        files.put(DATA, table.toString());
        if (!data().tables().isEmpty()) {
            files.put(INPUTS, InputTable.text(data().tables()));
        }
        return files;
    }

    @Override
    public List<String> mainFiles() {
        return List.of(MODEL, DATA);
    }

    @Override
    public Map<String, String> filesWith(Map<String, Double> estimates) {
        return Map.of();
    }

    @Override
    public Portable portable() {
        return new Portable(model.name(), model.text(), model.overrides(), Map.of(), data());
    }
}
