package org.entromatch.datasets.internal.problem;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.entromatch.common.Method;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.forward.Model;
import org.entromatch.forward.internal.network.Network;

/** A model and the experiments that were done with it, as a reader left them. Only the reader knows the format. */
public interface ProblemDefinition {
    /**
     * All that makes a problem again in another process, as plain data.
     *
     * @param files texts by name, where the model's text and the data do not say everything
     */
    record Portable(
            String name, String text, Map<String, Double> overrides, Map<String, String> files, TimeCourses data) {}

    /** The model as it was written, under no experiment. */
    Model model();

    /** What the experiments' observables, inputs and events refer to. */
    Network network();

    /** The same, with SBML species reported as concentrations. */
    Network inConcentrations();

    TimeCourses data();

    /** The method unless another is chosen. */
    Method usualMethod();

    /** A line or two on what was understood. */
    List<String> description();

    /** What had to be assumed, as far as it matters to a method. */
    List<String> warnings(Method method);

    /** The changes made by {@link #with}. */
    Map<String, Double> overrides();

    /** Whether {@link #with} has a use for a name. */
    boolean has(String name);

    /** The same problem with other values for parameters, or other defaults for inputs. */
    ProblemDefinition with(Map<String, Double> values);

    /** Writes other values for the same experiments, as this problem's own data would be written. */
    void write(TimeCourses like, Appendable out);

    /** Writes a table of the model's value for each measurement. */
    void writeSimulations(Path file, Supplier<TimeCourses> simulated);

    /** The name under which a copy says how it is to be read. */
    String kind();

    /** A copy for a folder, as texts by path. */
    Map<String, String> files();

    /** Those of the files that a user names to read the copy. */
    List<String> mainFiles();

    /** The problem's own files that can hold estimates, with these in them. */
    Map<String, String> filesWith(Map<String, Double> estimates);

    Portable portable();
}
