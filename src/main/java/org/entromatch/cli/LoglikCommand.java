package org.entromatch.cli;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.entromatch.inference.LogLikelihood;
import org.entromatch.inference.Problem;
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

    LogLikelihood likelihood() {
        Problem problem = modelOptions.problem(modelFile, dataFiles, dataOptions.options());
        return problem.logLikelihood(
                solverOptions.solver(problem.usualMethod()), randomOptions.threads(), randomOptions.seed());
    }

    @Override
    public Integer call() throws IOException {
        Screen screen = Screen.of(spec);
        LogLikelihood likelihood = likelihood();
        double[] values = likelihood.values();
        if (simulations != null) {
            likelihood.writeSimulations(values, simulations);
        }
        screen.warn(likelihood.warnings());
        double[] gradient = new double[withGradient ? values.length : 0];
        LogLikelihood.Value value = likelihood.evaluate(values, gradient);
        PrintWriter out = screen.out();
        try (JsonGenerator json = new JsonFactory()
                .createGenerator(out)
                .disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET)
                .useDefaultPrettyPrinter()) {
            json.writeStartObject();
            json.writeNumberField("loglik", value.loglik());
            if (value.standardError().isPresent()) {
                json.writeNumberField("loglik_se", value.standardError().getAsDouble());
            }
            if (value.truncationError().isPresent()) {
                json.writeNumberField(
                        "truncation_error", value.truncationError().getAsDouble());
            }
            json.writeStringField("likelihood", likelihood.kind());
            if (withGradient) {
                json.writeObjectFieldStart("gradient");
                for (int i = 0; i < gradient.length; i++) {
                    json.writeNumberField(likelihood.parameters().get(i), gradient[i]);
                }
                json.writeEndObject();
            }
            json.writeEndObject();
        }
        out.print('\n');
        return 0;
    }
}
