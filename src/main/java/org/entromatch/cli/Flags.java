package org.entromatch.cli;

import java.util.Locale;
import org.entromatch.common.Wording;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** Names the library's options as flags, and its jobs as commands. */
final class Flags implements Wording {
    static final Wording WORDING = new Flags();

    private @Nullable CommandLine all;

    private Flags() {}

    @Override
    public synchronized String of(String name, String value) {
        all = all == null ? Main.withCommands() : all;
        if (all.getSubcommands().containsKey(name) && value.isEmpty()) {
            return "'entromatch " + name + "'";
        }
        String flag = "--" + name.replaceAll("([A-Z])", "-$1").toLowerCase(Locale.ROOT);
        // Anything else is the user's own text.
        boolean known = all.getSubcommands().values().stream()
                .anyMatch(command -> command.getCommandSpec().findOption(flag) != null);
        return known ? (flag + " " + value).strip() : Wording.mention(name, value);
    }
}
