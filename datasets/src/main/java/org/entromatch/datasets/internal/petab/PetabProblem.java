package org.entromatch.datasets.internal.petab;

import static org.entromatch.forward.internal.expression.Exprs.symbol;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.entromatch.common.InputException;
import org.entromatch.common.Method;
import org.entromatch.common.internal.Exhaustion;
import org.entromatch.common.internal.Numbers;
import org.entromatch.forward.Model;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.sbml.Equations;
import org.entromatch.forward.internal.sbml.MoleculeNumbers;
import org.entromatch.forward.internal.sbml.Sbml;

/** A PEtab problem, version 1 or 2: one network, and the experiments that were done with it. */
public final class PetabProblem {
    private final Manifest manifest;
    private final List<TsvRow> parameterRows;
    private final List<TsvRow> measurementRows;
    private final List<Network.Parameter> listed;
    private final Map<String, Double> overrides;
    private final Sbml sbml;
    private final Entities entities;
    private final SharedModel shared;
    private final List<Experiment> experiments = new ArrayList<>();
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
        ObservableTable observables = new ObservableTable(manifest);
        Plans plans = new Plans(manifest);
        Map<String, List<Plans.Step>> steps = new LinkedHashMap<>();
        measurementRows.forEach(
                row -> steps.computeIfAbsent(plans.nameOf(row), name -> plans.stepsOf(row, entities::isParameter)));
        steps.values().stream().flatMap(List::stream).forEach(step -> step.changes()
                .forEach((id, cell) -> {
                    if (ofModel.containsKey(entities.target(cell.row(), id, observables::mentions)
                            .name())) {
                        throw cell.row().error("'" + id + "' is set by this condition, so --set cannot change it.");
                    }
                }));
        shared = new SharedModel(
                entities,
                listed.stream().filter(parameter -> parameter.prior() != null).toList(),
                steps.values(),
                ofModel);
        Map<String, List<Measurement>> measured = IntStream.range(0, measurementRows.size())
                .mapToObj(i -> observables.measurement(i, measurementRows.get(i), shared))
                .sorted(Comparator.comparingDouble(Measurement::time))
                .collect(Collectors.groupingBy(measurement -> plans.nameOf(measurementRows.get(measurement.index()))));
        steps.forEach((name, plan) -> add(name, shared.periods(plan), Objects.requireNonNull(measured.get(name))));
    }

    private void add(String name, List<Period> periods, List<Measurement> measurements) {
        Experiment experiment = new Experiment(name, periods, measurements);
        double start = experiment.start();
        if (measurements.get(0).time() < start) {
            throw new InputException(measurements.get(0).place() + ": this time lies before the experiment's start at "
                    + Numbers.exact(start) + ".");
        }
        experiments.add(experiment);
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
        return new PetabProblem(Manifest.read(folder.resolve(Manifest.COPY), true), overrides);
    }

    /** Its parameters are the estimated ones; all other values are folded in. */
    public Network network() {
        return shared.network();
    }

    public List<Experiment> experiments() {
        return experiments;
    }

    /** The same problem with further overrides. */
    public PetabProblem with(Map<String, Double> values) {
        Map<String, Double> all = new LinkedHashMap<>(overrides);
        all.putAll(values);
        return values.isEmpty() ? this : new PetabProblem(manifest, all);
    }

    /** Whether an override could mean something here. */
    public boolean has(String name) {
        return name.equals(Equations.SYSTEM_SIZE)
                || listed.stream().anyMatch(parameter -> parameter.name().equals(name))
                || sbml.quantities().values().stream()
                        .anyMatch(quantity -> quantity.name().equals(name));
    }

    /** What a simulation reports, with species as amounts or as concentrations. */
    public List<Network.Definition> outputs(boolean concentrations) {
        return shared.outputs(concentrations);
    }

    /** For each experiment's name, those of the times that are not before its start. Every time must suit one. */
    public Map<String, double[]> timesByExperiment(double[] times) {
        double start = experiments.stream().mapToDouble(Experiment::start).min().orElseThrow();
        if (times[0] < start) {
            throw new InputException("the time " + Numbers.exact(times[0])
                    + " lies before every experiment. The first starts at " + Numbers.exact(start) + ".");
        }
        Map<String, double[]> byName = new LinkedHashMap<>();
        experiments.forEach(experiment -> byName.put(
                experiment.name(),
                Arrays.stream(times).filter(time -> time >= experiment.start()).toArray()));
        return byName;
    }

    /** In the order of the table. */
    public List<Measurement> measurements() {
        return experiments.stream()
                .flatMap(experiment -> experiment.measurements().stream())
                .sorted(Comparator.comparingInt(Measurement::index))
                .toList();
    }

    public int measurementCount() {
        return measurementRows.size();
    }

    public Map<String, Double> overrides() {
        return overrides;
    }

    public String description() {
        return "PEtab " + manifest.version() + ": " + measurementRows.size() + " measurements in " + experiments.size()
                + (experiments.size() == 1 ? " experiment, " : " experiments, ")
                + network().parameters().size() + " estimated parameters";
    }

    public List<String> warnings(Method method) {
        List<String> all = new ArrayList<>(warnings);
        all.addAll(shared.equations().warnings());
        if (method != Method.ODE) {
            List<Expr> inputs = experiments.get(0).periods().get(0).inputs();
            Map<Expr, Expr> first = new HashMap<>();
            network().inputs().forEach(input -> first.put(symbol(input.name()), inputs.get(first.size())));
            all.addAll(MoleculeNumbers.warnings(
                    network().map(value -> Graphs.substitute(value, first)),
                    shared.equations(),
                    overrides.containsKey(Equations.SYSTEM_SIZE)));
        }
        return all;
    }

    /** The SBML model with the table's values and priors, under no condition. What only conditions give is 0. */
    public Model model() {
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
    public void writeSimulations(Path file, double[] simulated) {
        try {
            for (Path own : manifest.paths()) {
                if (Files.exists(file) && Files.isSameFile(file, own)) {
                    throw new InputException(
                            file + " is part of the problem. Choose another name for the simulations.");
                }
            }
            Files.writeString(
                    file, Tsv.write(measurementRows, "measurement", "simulation", i -> Numbers.exact(simulated[i])));
        } catch (IOException problem) {
            throw new InputException(
                    "cannot write " + file + ". Check that its folder exists and is writable.", problem);
        }
    }

    /** The parameter table, with estimates as the nominal values. */
    public String parameterTable(Map<String, Double> estimates) {
        return Tsv.write(
                parameterRows,
                "nominalValue",
                "nominalValue",
                i -> Numbers.exact(estimates.getOrDefault(
                        listed.get(i).name(), listed.get(i).value())));
    }

    /** A copy of the problem for one folder, as texts by file name. The YAML file comes first. */
    public Map<String, String> files() {
        return manifest.standalone();
    }
}
