package org.entromatch.forward.internal.observation;

import java.util.List;

/** The families that there are. */
public final class ObservationModels {
    public static final ObservationModel EXACT = new ExactFamily();
    public static final ObservationModel NORMAL = new NormalFamily();
    public static final ObservationModel LOGNORMAL = new LognormalFamily();
    public static final ObservationModel LAPLACE = new LaplaceFamily();
    public static final ObservationModel LOGLAPLACE = new LogLaplaceFamily();
    public static final ObservationModel BINOMIAL = new BinomialFamily();

    /** Those that may follow a {@code ~} in the model language. */
    public static final List<ObservationModel> WRITTEN = List.of(
            NORMAL,
            LOGNORMAL,
            new PoissonFamily(),
            new NegativeBinomialFamily(),
            BINOMIAL,
            new StudentFamily(),
            new GammaFamily(),
            new RoundedNormalFamily());

    private ObservationModels() {}
}
