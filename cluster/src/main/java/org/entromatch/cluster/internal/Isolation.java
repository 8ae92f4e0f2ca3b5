package org.entromatch.cluster.internal;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.Enumeration;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import org.entromatch.common.internal.cluster.Cluster;

/**
 * Loads entromatch from this jar before anything of Spark's, whose older Jackson and Commons would otherwise take the
 * place of ours. Relocating those instead would change our classes, and a run could then not move between Spark and the
 * plain command line.
 */
final class Isolation extends URLClassLoader {
    private static final String SHARED = Cluster.class.getPackageName() + ".";
    private static final long STACK_BYTES = 16L << 20;
    private static final Isolation LOADER = new Isolation();

    private Isolation() {
        super(
                new URL[] {Isolation.class.getProtectionDomain().getCodeSource().getLocation()},
                Isolation.class.getClassLoader());
    }

    static Class<?> load(String name) throws ClassNotFoundException {
        return LOADER.loadClass(name);
    }

    /** On a thread with entromatch's class loader and its deep stack, neither of which Spark's threads have. */
    static <T> T call(Callable<T> action) {
        var task = new FutureTask<>(action);
        var thread = new Thread(null, task, "entromatch", STACK_BYTES);
        thread.setContextClassLoader(LOADER);
        thread.setDaemon(true);
        thread.start();
        try {
            return task.get();
        } catch (ExecutionException failure) {
            throw failure.getCause() instanceof RuntimeException own
                    ? own
                    : new IllegalStateException(failure.getCause());
        } catch (InterruptedException stopped) {
            task.cancel(true);
            Thread.currentThread().interrupt();
            throw new IllegalStateException("the task was stopped", stopped);
        }
    }

    /** Does something of Spark's from one of entromatch's threads. */
    static <T> T outside(Callable<T> action) throws Exception {
        Thread thread = Thread.currentThread();
        ClassLoader before = thread.getContextClassLoader();
        thread.setContextClassLoader(LOADER.getParent());
        try {
            return action.call();
        } finally {
            thread.setContextClassLoader(before);
        }
    }

    @Override
    protected synchronized Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        Class<?> loaded = findLoadedClass(name);
        if (loaded != null) {
            return loaded;
        }
        boolean own = !name.startsWith(SHARED) && findResource(name.replace('.', '/') + ".class") != null;
        return own ? findClass(name) : super.loadClass(name, resolve);
    }

    /** Keeps Spark's service providers, such as its XML parsers, out of sight. */
    @Override
    public Enumeration<URL> getResources(String name) throws IOException {
        return findResources(name);
    }
}
