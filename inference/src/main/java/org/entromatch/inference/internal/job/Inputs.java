package org.entromatch.inference.internal.job;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import org.entromatch.common.Design;
import org.entromatch.common.internal.store.Unpacker;
import org.entromatch.datasets.internal.course.TimeCourses;
import org.entromatch.datasets.internal.petab.PetabProblem;
import org.entromatch.forward.Model;
import org.entromatch.forward.internal.sbml.Equations;
import org.entromatch.inference.internal.run.OutputFolder;

/**
 * A model and its data, which travel to a cluster as text and numbers.
 *
 * @param name what messages call the model
 */
public record Inputs(Model model, String name, TimeCourses data) {
    /** For a PEtab problem, the files are all that counts besides the overrides. */
    private record Plain(
            String text, String name, Map<String, Double> overrides, Map<String, String> files, TimeCourses data) {}

    public static Inputs of(Model model, String name) {
        return new Inputs(model, name, new TimeCourses(Design.SNAPSHOT, List.of(), List.of(), List.of()));
    }

    Record plain() {
        PetabProblem problem = data.problem();
        return problem == null
                ? new Plain(model.text(), name, model.overrides(), Map.of(), data)
                : new Plain("", name, problem.overrides(), problem.files(), of(model, name).data);
    }

    static Inputs unpack(Unpacker in) {
        Plain plain = in.get(Plain.class);
        if (plain.files.isEmpty()) {
            return new Inputs(Model.parse(plain.text, plain.name, plain.overrides), plain.name, plain.data);
        }
        PetabProblem problem = problem(plain);
        return new Inputs(problem.model(), plain.name, TimeCourses.of(problem));
    }

    private static PetabProblem problem(Plain plain) {
        try {
            var folder = new OutputFolder(Files.createTempDirectory("entromatch"));
            try {
                plain.files.forEach(folder::write);
                return PetabProblem.readCopy(folder.path(), plain.overrides);
            } finally {
                plain.files.keySet().forEach(folder::delete);
                Files.delete(folder.path());
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    Identity identity() {
        Identity identity = Identity.ofThisProgram();
        PetabProblem problem = data.problem();
        if (problem == null) {
            describe(data, identity.with(Identity.MODEL, model.text()));
        } else {
            problem.files().forEach((file, text) -> identity.withChecksum("contents of the problem's " + file, text));
        }
        (problem == null ? model.overrides() : problem.overrides())
                .forEach((parameter, value) -> identity.with(
                        parameter.equals(Equations.SYSTEM_SIZE) ? "--system-size" : "--set " + parameter, value));
        return identity;
    }

    /** As they were understood, so that the file's name and layout do not count. */
    static Identity describe(TimeCourses data, Identity identity) {
        return identity.withChecksum("data", data.observables(), data.inputs(), data.series())
                .with("--likelihood", data.design());
    }
}
