package org.entromatch.cli;

import java.nio.file.Path;
import java.util.List;
import org.entromatch.common.internal.TaskRunner;
import org.entromatch.datasets.internal.course.PlainForm;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.datasets.internal.synthetic.Synthesizer;
import org.entromatch.forward.internal.dynamics.Prepared;
import org.entromatch.forward.internal.dynamics.Protocol;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.forward.internal.stochastic.PathSimulator;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Makes synthetic data. */
@Command(
        name = "synth",
        description = {
            "Prints a data CSV, made by stochastic simulation and measurement error.",
            "The method is ssa for a model of reactions alone and otherwise sde, unless --method names one of the two."
        },
        footer = {"%nExample:", "  entromatch synth model.em --times 1:10:1 --cells 200 > data.csv"})
final class SynthCommand implements Runnable {
    @Parameters(paramLabel = "MODEL", description = "A model file with observables.")
    private Path file;

    @Mixin
    private TimesOption timesOption;

    @Option(names = "--cells", paramLabel = "N", description = "Cells at each time (default: 1).")
    private int cells = 1;

    @Option(names = "--tracked", description = "Measure the same cells at every time.")
    private boolean tracked;

    @Mixin
    private ModelOptions modelOptions;

    @Mixin
    private SolverOptions solverOptions;

    @Mixin
    private RandomOptions randomOptions;

    @Spec
    private CommandSpec spec;

    @Override
    public void run() {
        Network network = modelOptions.loadObserved(file).network();
        Prepared model = Prepared.of(network, List.of());
        TaskRunner runner = randomOptions.runner();
        TimeCourses design = Synthesizer.design(
                network, Protocol.of(model, timesOption.times()).times(), cells, tracked);
        Synthesizer.Source source = new Synthesizer(
                        model,
                        solverOptions.solver(PathSimulator.truthFor(network)).method())
                .source(new double[0], design, runner);
        source.warnings().forEach(warning -> spec.commandLine().getErr().println("warning: " + warning));
        if (cells == 1 && !tracked && timesOption.times().length > 1) {
            spec.commandLine()
                    .getErr()
                    .println(
                            "warning: these are other cells at each time, but one row per time is read as one tracked cell. Add --tracked here, or --likelihood snapshot when fitting.");
        }
        PlainForm.write(
                source.draw(randomOptions.seed(), runner), spec.commandLine().getOut());
    }
}
