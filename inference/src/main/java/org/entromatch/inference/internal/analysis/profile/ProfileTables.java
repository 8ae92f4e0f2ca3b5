package org.entromatch.inference.internal.analysis.profile;

import java.util.List;
import org.entromatch.common.internal.files.Csv;
import org.entromatch.inference.result.Profile;

/** Profiles as tables. */
public final class ProfileTables {
    public static final String INTERVALS = "intervals.csv";
    public static final String POINTS = "profiles.csv";

    private ProfileTables() {}

    public static void intervals(List<Profile> profiles, Csv csv) {
        csv.row("parameter", "best", "lower", "upper", "lower_end", "upper_end");
        for (Profile each : profiles) {
            csv.row(
                    each.parameter(),
                    each.best(),
                    each.lower().value(),
                    each.upper().value(),
                    each.lower().kind(),
                    each.upper().kind());
        }
    }

    /** The names are those of all estimated parameters. */
    public static void points(List<Profile> profiles, List<String> names, Csv csv) {
        csv.row(
                "parameter",
                "value",
                "objective",
                "drop",
                names.stream().map(name -> name + ".at").toList());
        for (Profile each : profiles) {
            int index = names.indexOf(each.parameter());
            each.points()
                    .forEach(point -> csv.row(
                            each.parameter(),
                            point.parameters()[index],
                            point.objective(),
                            point.drop(),
                            point.parameters()));
        }
    }
}
