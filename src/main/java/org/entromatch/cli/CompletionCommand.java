package org.entromatch.cli;

import java.util.regex.Pattern;
import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(name = "completion", description = "Prints a script that completes commands and flags in bash and zsh.")
final class CompletionCommand implements Runnable {
    private static final Pattern DECLARED = Pattern.compile("local \\w+_option_args=(\\(.*\\) # (\\S+) values)");
    private static final Pattern USED = Pattern.compile("(?m)^( +'(-[^']+)'.*\\)\\n.*\\n.*\\$\\{)\\w+_option_args");

    @Spec
    private CommandSpec spec;

    @Override
    public void run() {
        spec.commandLine()
                .getOut()
                .print(byFlag(AutoComplete.bash(spec.root().name(), spec.root().commandLine())));
    }

    /** Picocli keeps a flag's choices in a variable named after its label, so all flags that take a NAME share one. */
    private static String byFlag(String script) {
        String declared = DECLARED.matcher(script).replaceAll(match -> "local " + variable(match.group(2)) + "=$1");
        return USED.matcher(declared).replaceAll(match -> "$1" + variable(match.group(2)));
    }

    private static String variable(String flag) {
        return "choices" + flag.replace('-', '_');
    }
}
