package org.entromatch.export.internal.run;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.Shell;
import org.entromatch.datasets.internal.problem.TableProblem;
import org.entromatch.inference.internal.run.Run;
import org.entromatch.inference.internal.run.SearchSettings;
import org.entromatch.inference.internal.run.Settings;
import org.entromatch.inference.internal.sample.mcmc.Schedule;

/** The command that repeats a fit from its folder's own copies of the inputs. */
final class Repetition {
    private Repetition() {}

    static String command(Run run) {
        Settings settings = run.settings();
        String files = run.problem().mainFiles().stream()
                .map(name -> " inputs/" + name)
                .collect(Collectors.joining());
        List<String> parts = new ArrayList<>(List.of("entromatch fit" + files
                + (run.data().tables().isEmpty() ? "" : " --inputs inputs/" + TableProblem.INPUTS)
                + (run.data().isItemised() ? "" : " --likelihood " + run.data().design())));
        run.problem()
                .overrides()
                .forEach((name, value) -> parts.add("--set " + Shell.quoted(name + "=" + Numbers.exact(value))));
        parts.add("--method " + settings.solver().method() + " --integrator "
                + settings.solver().integrator() + " --rtol "
                + Numbers.exact(settings.solver().rtol())
                + unlessAutomatic("--particles", settings.solver().particles(), 0)
                + unlessAutomatic("--components", settings.solver().components(), 0)
                + (settings.solver().step() > 0
                        ? " --step " + Numbers.exact(settings.solver().step())
                        : "") + " --correct "
                + settings.correction());
        parts.add("--optimizer " + settings.search().optimizer() + " --objective "
                + settings.search().objective()
                + unlessAutomatic("--starts", settings.search().starts(), SearchSettings.AUTOMATIC)
                + (settings.search().fromModel() ? "" : " --random-starts"));
        parts.add("--sampler " + settings.sampler() + " --chains "
                + settings.schedule().chains()
                + unlessAutomatic("--warmup", settings.schedule().warmup(), Schedule.AUTOMATIC)
                + unlessAutomatic("--draws", settings.schedule().draws(), Schedule.AUTOMATIC)
                + " --seed " + settings.seed() + " --out again");
        return String.join(" \\\n  ", parts);
    }

    private static String unlessAutomatic(String flag, int value, int automatic) {
        return value == automatic ? "" : " " + flag + " " + value;
    }
}
