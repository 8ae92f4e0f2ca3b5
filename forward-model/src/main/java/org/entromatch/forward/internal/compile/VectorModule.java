package org.entromatch.forward.internal.compile;

/** The JDK's incubating Vector API, where it can be had. Nothing is compiled against it. */
final class VectorModule {
    private static final String NAME = "jdk.incubator.vector";

    /** How many doubles a vector register holds; 1 without the module. */
    static final int LENGTH = length();

    private VectorModule() {}

    private static int length() {
        try {
            if (ModuleLayer.boot().findModule(NAME).isEmpty()) {
                // --add-modules would print a warning at every start. The launchers export this package instead.
                Class.forName("jdk.internal.module.Modules")
                        .getMethod("loadModule", String.class)
                        .invoke(null, NAME);
            }
            Object species = Class.forName(NAME + ".DoubleVector")
                    .getField("SPECIES_PREFERRED")
                    .get(null);
            return (Integer)
                    Class.forName(NAME + ".VectorSpecies").getMethod("length").invoke(species);
        } catch (ReflectiveOperationException | LinkageError absent) {
            return 1;
        }
    }
}
