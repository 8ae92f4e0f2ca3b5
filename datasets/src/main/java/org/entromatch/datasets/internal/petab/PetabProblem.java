package org.entromatch.datasets.internal.petab;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.entromatch.common.InputException;
import org.entromatch.common.Method;
import org.entromatch.common.internal.Exhaustion;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.files.OutputFolder;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.datasets.internal.problem.ProblemDefinition;
import org.entromatch.forward.Model;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.sbml.Equations;
import org.entromatch.forward.internal.sbml.MoleculeNumbers;
import org.entromatch.forward.internal.sbml.Sbml;
import org.jspecify.annotations.Nullable;

/** A PEtab problem, version 1 or 2: one network, and the experiments that were done with it. */
public final class PetabProblem implements ProblemDefinition {
    public static final String KIND = "petab";
    public static final String ESTIMATES = "parameters.tsv";
    private static final String FOLDER = "petab/";

    private final Manifest manifest;
    private final List<TsvRow> parameterRows;
    private final List<TsvRow> measurementRows;
    private final List<Network.Parameter> listed;
    private final Map<String, Double> overrides;
    private final Sbml sbml;
    private final Entities entities;
    private final SharedModel shared;
    private final ExperimentBuilder builder;
    private final Stage firstStage;
    private final Network network;
    private @Nullable Model model;
    private final List<String> warnings = new ArrayList<>();

    private PetabProblem(Manifest manifest, Map<String, Double> overrides) {
        this.manifest = manifest;
        this.overrides = overrides;
        parameterRows = manifest.rows(Manifest.Table.PARAMETER, "parameterId", "estimate");
        measurementRows = manifest.rows(Manifest.Table.MEASUREMENT, "observableId", "measurement", "time");
        if (measurementRows.isEmpty()) {
            throw new InputException(manifest.name() + " has no measurements.");
        }
        listed = ParameterTable.read(parameterRows, manifest.version(), overrides, warnings);
        sbml = Sbml.read(manifest.model().text(), manifest.model().name());
        entities = new Entities(sbml, manifest.rows(Manifest.Table.MAPPING, "petabEntityId"));
        Map<String, Double> ofModel = new LinkedHashMap<>(overrides);
        for (int i = 0; i < listed.size(); i++) {
            entities.list(parameterRows.get(i), listed.get(i));
            ofModel.remove(listed.get(i).name());
        }
        ObservableTable observables = new ObservableTable(manifest, warnings);
        Plans plans = new Plans(manifest);
        Map<String, List<Plans.Step>> steps = new LinkedHashMap<>();
        measurementRows.forEach(
                row -> steps.computeIfAbsent(plans.nameOf(row), name -> plans.stepsOf(row, entities::isParameter)));
        steps.values().stream().flatMap(List::stream).forEach(step -> step.changes()
                .forEach((id, cell) -> {
                    if (ofModel.containsKey(entities.target(cell.row(), id, observables::mentions)
                            .name())) {
                        throw cell.row().error("'" + id + "' is set by this condition, so `set()` cannot change it.");
                    }
                }));
        shared = new SharedModel(
                entities,
                listed.stream().filter(parameter -> parameter.prior() != null).toList(),
                steps.values(),
                ofModel);
        List<ObservableTable.Measurement> measurements = IntStream.range(0, measurementRows.size())
                .mapToObj(i -> observables.measurement(i, measurementRows.get(i), shared))
                .toList();
        Map<String, List<Stage>> stages = new LinkedHashMap<>();
        steps.forEach((name, plan) -> stages.put(name, shared.stages(plan)));
        firstStage = stages.values().iterator().next().get(0);
        builder = new ExperimentBuilder(shared, observables, stages, measurements, plans::nameOf);
        network = builder.network(shared.network().outputs());
    }

    /** Whether a file is to be read as a problem, going by its name. */
    public static boolean recognises(Path file) {
        return file.toString().matches("(?is).*\\.ya?ml");
    }

    /** The overrides replace nominal values, or values in the model. */
    public static PetabProblem read(Path yaml, Map<String, Double> overrides) {
        overrides.forEach((name, value) -> {
            if (!Double.isFinite(value)) {
                throw new InputException("the value for '" + name + "' must be a finite number.");
            }
        });
        return Exhaustion.whileReading(yaml, () -> new PetabProblem(Manifest.read(yaml, false), overrides));
    }

    /** Reads what {@link #files} gave. It opens nothing outside the folder, which may be someone else's. */
    public static PetabProblem readCopy(Path folder, Map<String, Double> overrides) {
        return new PetabProblem(Manifest.read(folder.resolve(FOLDER + Manifest.COPY), true), overrides);
    }

    /** Its parameters are the estimated ones; all other values are folded in. */
    @Override
    public Network network() {
        return network;
    }

    @Override
    public Network inConcentrations() {
        return builder.network(shared.outputs(true));
    }

    @Override
    public TimeCourses data() {
        return builder.data();
    }

    @Override
    public Method usualMethod() {
        return Method.ODE;
    }

    @Override
    public PetabProblem with(Map<String, Double> values) {
        Map<String, Double> all = new LinkedHashMap<>(overrides);
        all.putAll(values);
        return values.isEmpty() ? this : new PetabProblem(manifest, all);
    }

    @Override
    public boolean has(String name) {
        return name.equals(Equations.SYSTEM_SIZE)
                || listed.stream().anyMatch(parameter -> parameter.name().equals(name))
                || sbml.quantities().values().stream()
                        .anyMatch(quantity -> quantity.name().equals(name));
    }

    @Override
    public Map<String, Double> overrides() {
        return overrides;
    }

    @Override
    public List<String> description() {
        int count = data().experiments().size();
        return List.of("PEtab " + manifest.version() + ": " + measurementRows.size() + " measurements in " + count
                + (count == 1 ? " experiment, " : " experiments, ")
                + network.parameters().size() + " estimated parameters");
    }

    @Override
    public List<String> warnings(Method method) {
        List<String> all = new ArrayList<>(warnings);
        all.addAll(shared.equations().warnings());
        if (method != Method.ODE) {
            Map<Expr, Expr> first = firstStage.byInput(shared.network());
            all.addAll(MoleculeNumbers.warnings(
                    shared.network().map(value -> Graphs.substitute(value, first)),
                    shared.equations(),
                    overrides.containsKey(Equations.SYSTEM_SIZE)));
        }
        return all;
    }

    /** The SBML model with the table's values and priors, under no condition. What only conditions give is 0. */
    @Override
    public synchronized Model model() {
        if (model == null) {
            model = nominalModel();
        }
        return model;
    }

    private Model nominalModel() {
        Map<String, Double> given = new HashMap<>(overrides);
        listed.forEach(parameter -> given.put(parameter.name(), parameter.value()));
        Map<String, Double> values = new LinkedHashMap<>();
        sbml.quantities().forEach((id, quantity) -> {
            Double value = given.getOrDefault(entities.aliasOf(id), given.get(quantity.name()));
            if (value != null
                    || (quantity.start() == null
                            && quantity.assignmentRule() == null
                            && quantity.kind() != Sbml.Kind.COMPARTMENT)) {
                values.put(quantity.name(), value == null ? 0 : value);
            }
        });
        if (overrides.containsKey(Equations.SYSTEM_SIZE)) {
            values.put(Equations.SYSTEM_SIZE, overrides.get(Equations.SYSTEM_SIZE));
        }
        return Model.parse(manifest.model().text(), manifest.model().name(), values)
                .estimating(network());
    }

    /** Writes the measurement table with simulated values in place of the measured ones, but never over the problem. */
    @Override
    public void writeSimulations(Path file, Supplier<TimeCourses> simulated) {
        try {
            for (Path own : manifest.paths()) {
                if (Files.exists(file) && Files.isSameFile(file, own)) {
                    throw new InputException(
                            file + " is part of the problem. Choose another name for the simulations.");
                }
            }
            Files.writeString(file, table("simulation", simulated.get()));
        } catch (IOException problem) {
            throw new InputException(
                    "cannot write " + file + ". Check that its folder exists and is writable.", problem);
        }
    }

    /** The measurement table. */
    @Override
    public void write(TimeCourses like, Appendable out) {
        try {
            out.append(table("measurement", like));
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private String table(String header, TimeCourses data) {
        double[] values = data.itemValues();
        return Tsv.write(measurementRows, "measurement", header, i -> Numbers.exact(values[i]));
    }

    /** The parameter table, with estimates as the nominal values. */
    @Override
    public Map<String, String> filesWith(Map<String, Double> estimates) {
        return Map.of(
                ESTIMATES,
                Tsv.write(
                        parameterRows,
                        "nominalValue",
                        "nominalValue",
                        i -> Numbers.exact(estimates.getOrDefault(
                                listed.get(i).name(), listed.get(i).value()))));
    }

    /** The YAML file comes first. */
    @Override
    public Map<String, String> files() {
        Map<String, String> files = new LinkedHashMap<>();
        manifest.standalone().forEach((name, text) -> files.put(FOLDER + name, text));
        return files;
    }

    @Override
    public List<String> mainFiles() {
        return List.of(FOLDER + Manifest.COPY);
    }

    @Override
    public String kind() {
        return KIND;
    }

    @Override
    public Portable portable() {
        return new Portable(manifest.name(), "", overrides, manifest.standalone(), TimeCourses.NONE);
    }

    /** Reads the files of a {@link #portable} problem. */
    public static PetabProblem of(Portable portable) {
        try {
            var folder = new OutputFolder(Files.createTempDirectory("entromatch"));
            try {
                portable.files().forEach(folder::write);
                return new PetabProblem(
                        Manifest.read(folder.path().resolve(Manifest.COPY), true), portable.overrides());
            } finally {
                portable.files().keySet().forEach(folder::delete);
                Files.delete(folder.path());
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
