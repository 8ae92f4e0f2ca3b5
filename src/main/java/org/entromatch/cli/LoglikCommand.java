package org.entromatch.cli;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.entromatch.common.InputException;
import org.entromatch.common.Method;
import org.entromatch.datasets.Dataset;
import org.entromatch.datasets.internal.petab.PetabProblem;
import org.entromatch.forward.Model;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.inference.internal.likelihood.Likelihood;
import org.entromatch.inference.internal.likelihood.Likelihoods;
import org.entromatch.inference.internal.likelihood.PetabLikelihood;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Evaluates the likelihood once. */
@Command(
        name = "loglik",
        description = "Prints the log-likelihood of data at the model's own values, as JSON.",
        footer = {"%nExample:", "  entromatch loglik model.em data.csv --set k=0.4 --gradient"})
final class LoglikCommand implements Callable<Integer> {
    @Parameters(index = "0", paramLabel = "MODEL", description = "A model file, or a PEtab problem's YAML file.")
    private Path modelFile;

    @Parameters(
            index = "1..*",
            arity = "0..*",
            paramLabel = "DATA",
            description = "Data files. Several are read as conditions.")
    private List<Path> dataFiles = new ArrayList<>();

    @Option(names = "--gradient", description = "Add the derivative by each estimated parameter.")
    private boolean withGradient;

    @Option(names = "--simulations", paramLabel = "FILE", description = "For PEtab: write the simulation table.")
    private @Nullable Path simulations;

    @Mixin
    private ModelOptions modelOptions;

    @Mixin
    private DataOptions dataOptions;

    @Mixin
    private SolverOptions solverOptions;

    @Mixin
    private RandomOptions randomOptions;

    @Spec
    private CommandSpec spec;

    @Override
    public Integer call() throws IOException {
        PetabProblem problem = modelOptions.problem(modelFile, dataFiles);
        if (problem != null) {
            evaluate(problem);
            return 0;
        }
        if (simulations != null) {
            throw new InputException("--simulations needs a PEtab problem");
        }
        Model model = modelOptions.load(modelFile);
        Dataset data = dataOptions.load(dataFiles, model, spec.commandLine().getErr());
        print(
                Likelihoods.of(model.network(), data.courses(), solverOptions.solver(), randomOptions.runner()),
                data.design().toString());
        return 0;
    }

    private void evaluate(PetabProblem problem) throws IOException {
        PetabLikelihood likelihood = new PetabLikelihood(problem, solverOptions.solver(Method.ODE));
        if (simulations != null) {
            double[] nominal = likelihood.parameters().stream()
                    .mapToDouble(Network.Parameter::value)
                    .toArray();
            problem.writeSimulations(simulations, likelihood.simulated(nominal));
        }
        print(likelihood, "petab");
    }

    private void print(Likelihood likelihood, String kind) throws IOException {
        likelihood.warnings().forEach(warning -> spec.commandLine().getErr().println("warning: " + warning));
        List<Network.Parameter> parameters = likelihood.parameters();
        double[] gradient = withGradient ? new double[parameters.size()] : null;
        double value = likelihood.value(
                parameters.stream().mapToDouble(Network.Parameter::value).toArray(), gradient);
        PrintWriter out = spec.commandLine().getOut();
        try (JsonGenerator json = new JsonFactory()
                .createGenerator(out)
                .disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET)
                .useDefaultPrettyPrinter()) {
            json.writeStartObject();
            json.writeNumberField("loglik", value);
            json.writeStringField("likelihood", kind);
            if (gradient != null) {
                json.writeObjectFieldStart("gradient");
                for (int i = 0; i < gradient.length; i++) {
                    json.writeNumberField(parameters.get(i).name(), gradient[i]);
                }
                json.writeEndObject();
            }
            json.writeEndObject();
        }
        out.print('\n');
    }
}
