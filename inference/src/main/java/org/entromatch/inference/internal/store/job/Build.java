package org.entromatch.inference.internal.store.job;

import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.CodeSource;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.entromatch.common.Solver;
import org.entromatch.datasets.Dataset;
import org.entromatch.forward.Model;
import org.entromatch.network.internal.NetworkSearch;

/**
 * Tells apart the programs that may compute different numbers: by the code of everything that computes, however it is
 * packed, and by the Java and the processor, on which random normals and the last bits of functions depend.
 */
final class Build {
    private static final List<String> PACKAGES = List.of(
            "org/entromatch/common/",
            "org/entromatch/forward/",
            "org/entromatch/datasets/",
            "org/entromatch/network/",
            "org/entromatch/inference/");

    static final String NAME = Objects.toString(Build.class.getPackage().getImplementationVersion(), "unpackaged")
            + " (build " + Long.toHexString(fingerprint()) + ") on Java "
            + Runtime.version().feature() + ", "
            + System.getProperty("os.arch");

    private Build() {}

    private static long fingerprint() {
        Set<Path> places = new HashSet<>();
        long sum = 0;
        try {
            for (Class<?> type : List.of(Solver.class, Model.class, Dataset.class, NetworkSearch.class, Build.class)) {
                CodeSource source = type.getProtectionDomain().getCodeSource();
                if (source != null && source.getLocation().getProtocol().equals("file")) {
                    places.add(Path.of(source.getLocation().toURI()));
                }
            }
            for (Path place : places) {
                sum += Files.isDirectory(place) ? ofFolder(place) : ofJar(place);
            }
        } catch (IOException | URISyntaxException failure) {
            throw new IllegalStateException("the program's own classes cannot be read", failure);
        }
        return sum;
    }

    private static long ofJar(Path jar) throws IOException {
        long sum = 0;
        try (var zip = new ZipFile(jar.toFile())) {
            for (ZipEntry entry : Collections.list(zip.entries())) {
                sum += computes(entry.getName()) ? entry.getCrc() : 0;
            }
        }
        return sum;
    }

    private static long ofFolder(Path folder) throws IOException {
        long sum = 0;
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.toList()) {
                if (computes(folder.relativize(file).toString().replace('\\', '/'))) {
                    var crc = new CRC32();
                    crc.update(Files.readAllBytes(file));
                    sum += crc.getValue();
                }
            }
        }
        return sum;
    }

    private static boolean computes(String name) {
        return name.startsWith("org/entromatch/")
                && name.endsWith(".class")
                && PACKAGES.stream().anyMatch(name::startsWith);
    }
}
