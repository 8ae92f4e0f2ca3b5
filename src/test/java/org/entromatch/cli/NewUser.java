package org.entromatch.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Someone with a home folder of their own, whose path has a space, and a fresh clone of the working tree in it. */
record NewUser(Path scratch, Path home, String gitUrl) {
    static NewUser in(Path scratch) throws IOException {
        Path origin = scratch.resolve("the origin.git");
        var user = new NewUser(
                scratch,
                Files.createDirectories(scratch.resolve("new user")),
                "file://" + origin.toUri().getRawPath().replaceFirst("/$", ""));
        // The working tree is committed afresh, since changes under test are not yet in the checkout's history.
        new Terminal(Runs.ROOT, scratch)
                .run(
                        """
                unset GIT_DIR GIT_INDEX_FILE GIT_WORK_TREE; export GIT_CONFIG_GLOBAL=/dev/null
                git init -q --bare "$1" && git --git-dir="$1" --work-tree=. add -A &&
                  git --git-dir="$1" --work-tree=. -c user.name=test -c user.email=test@example.invalid commit -qm Test &&
                  git clone -q "$2" "$3"
                """,
                        origin,
                        user.gitUrl(),
                        user.checkout());
        Path realHome = Path.of(System.getProperty("user.home"));
        for (String settings : List.of(".pip", ".config/pip")) {
            if (Files.exists(realHome.resolve(settings))) {
                Files.createDirectories(user.home().resolve(settings).getParent());
                Files.createSymbolicLink(user.home().resolve(settings), realHome.resolve(settings));
            }
        }
        Path downloads = Path.of(System.getProperty("entromatch.repository"));
        linkAllBut("org", downloads, user.mavenRepository());
        linkAllBut(
                "entromatch", downloads.resolve("org"), user.mavenRepository().resolve("org"));
        PythonEnvironment.layer(user.home().resolve("venv"));
        return user;
    }

    Path checkout() {
        return home.resolve("entromatch clone");
    }

    /** It shares the real repository's downloads, but what is installed of entromatch stays here. */
    Path mavenRepository() {
        return scratch.resolve("repository");
    }

    Terminal terminal() throws IOException {
        Terminal terminal = new Terminal(checkout(), scratch)
                .export("HOME", home)
                .export("XDG_CACHE_HOME", home.resolve(".cache"))
                .export("PATH", home.resolve("venv/bin") + ":" + System.getenv("PATH"))
                // The build under test has made the jar, the Javadoc and the tests, and GitUrlIT lets pip build.
                .export("ENTROMATCH_JAR", Runs.ROOT.resolve("target/entromatch.jar"))
                .export(
                        "MAVEN_OPTS",
                        System.getenv().getOrDefault("MAVEN_OPTS", "")
                                + " -Dmaven.javadoc.skip -Dmaven.test.skip -Dmaven.repo.local=" + mavenRepository());
        for (var variable : PythonEnvironment.VARIABLES.entrySet()) {
            terminal.export(variable.getKey(), variable.getValue());
        }
        return terminal;
    }

    private static void linkAllBut(String name, Path from, Path to) throws IOException {
        Files.createDirectories(to);
        try (var entries = Files.newDirectoryStream(from, entry -> !entry.endsWith(name))) {
            for (Path entry : entries) {
                Files.createSymbolicLink(to.resolve(entry.getFileName()), entry);
            }
        }
    }
}
