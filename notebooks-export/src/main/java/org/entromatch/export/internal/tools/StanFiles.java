package org.entromatch.export.internal.tools;

import java.nio.file.Files;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.ejml.dense.row.CommonOps_DDRM;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.files.Csv;
import org.entromatch.common.internal.files.OutputFolder;
import org.entromatch.inference.internal.run.Run;
import org.entromatch.inference.internal.run.text.Json;
import org.entromatch.inference.internal.sample.mcmc.Chain;
import org.entromatch.inference.internal.sample.mcmc.Statistics;

/**
 * The draws as CmdStan writes them. CmdStanPy 1 reads the comments in each CSV, and CmdStanPy 2 the JSON files beside
 * it.
 */
public final class StanFiles {
    private static final List<String> SAMPLER_COLUMNS =
            List.of("lp__", "accept_stat__", "stepsize__", "treedepth__", "n_leapfrog__", "divergent__", "energy__");
    private static final int DEEPEST = 10;

    private StanFiles() {}

    public static void write(Run run, OutputFolder folder) {
        int chains = run.draws().chains().size();
        for (int id = 1; id <= chains; id++) {
            folder.write(stem(id) + ".csv", csv(run, id));
            folder.write(stem(id) + "_config.json", Json.text(config(run, id)));
            folder.write(
                    stem(id) + "_metric.json",
                    Json.text(Json.object(
                            "stepsize", stepSize(run, id), "metric_type", "dense_e", "inv_metric", metric(run))));
        }
    }

    public static void clear(OutputFolder folder) {
        for (int id = 1; Files.exists(folder.path().resolve(stem(id) + ".csv")); id++) {
            for (String ending : List.of(".csv", "_config.json", "_metric.json")) {
                folder.delete(stem(id) + ending);
            }
        }
    }

    /** Stan's readers take dots for indexes that start at 1, so {@code k[0]} becomes {@code k_0}. */
    static List<String> columns(List<String> names) {
        Set<String> taken = new LinkedHashSet<>();
        for (String name : names) {
            String plain = name.replaceAll("[^\\p{L}\\p{N}]+", "_").replaceAll("^_|_$", "");
            String column = plain.isEmpty() ? "x" : plain;
            for (int copy = 2; (!column.equals(name) && names.contains(column)) || !taken.add(column); copy++) {
                column = plain + "_v" + copy;
            }
        }
        return List.copyOf(taken);
    }

    private static String csv(Run run, int id) {
        Chain chain = run.draws().chains().get(id - 1);
        StringBuilder text = new StringBuilder(header(run, id));
        Csv csv = new Csv(text).row(SAMPLER_COLUMNS, columns(run.names()));
        text.append("# Adaptation terminated\n# Step size = ")
                .append(Numbers.exact(stepSize(run, id)))
                .append("\n# Elements of inverse mass matrix:\n");
        for (double[] row : metric(run)) {
            text.append("# ")
                    .append(Arrays.stream(row).mapToObj(Numbers::exact).collect(Collectors.joining(", ")))
                    .append('\n');
        }
        for (int k = 0; k < chain.draws().size(); k++) {
            Statistics each = chain.statistics().get(k);
            csv.row(
                    each.lp(),
                    each.acceptStat(),
                    each.stepSize(),
                    each.treeDepth(),
                    each.leapfrogs(),
                    each.divergent() ? 1 : 0,
                    each.energy(),
                    chain.draws().get(k));
        }
        // Readers need the block. Real times would make equal runs differ, and are in run.json.
        return text.append(
                        "# \n#  Elapsed Time: 0 seconds (Warm-up)\n#                0 seconds (Sampling)\n#                0 seconds (Total)\n# \n")
                .toString();
    }

    private static String header(Run run, int id) {
        return String.format(
                Locale.ROOT,
                """
            # stan_version_major = 2
            # stan_version_minor = 36
            # stan_version_patch = 0
            # model = entromatch_model
            # method = sample (Default)
            #   sample
            #     num_samples = %d
            #     num_warmup = %d
            #     save_warmup = 0 (Default)
            #     thin = 1 (Default)
            #     adapt
            #       engaged = 1 (Default)
            #     algorithm = hmc (Default)
            #       hmc
            #         engine = nuts (Default)
            #           nuts
            #             max_depth = %d
            #         metric = dense_e
            # id = %d
            # random
            #   seed = %d
            # output
            #   file = %s
            # The lines above are the form that readers need. Drawn by entromatch with the sampler %s.
            """,
                run.draws().perChain(),
                // CmdStanPy 1 refuses an adaptation block without warm-up.
                Math.max(1, run.draws().warmup()),
                DEEPEST,
                id,
                run.settings().seed(),
                "chain-" + id + ".csv",
                run.outcome().sampler());
    }

    private static Map<String, Object> config(Run run, int id) {
        Map<String, Object> hmc = Json.object(
                "engine",
                Json.object("value", "nuts", "nuts", Json.object("max_depth", DEEPEST)),
                "metric",
                Json.object("value", "dense_e"));
        Map<String, Object> sample = Json.object(
                "num_samples",
                run.draws().perChain(),
                "num_warmup",
                run.draws().warmup(),
                "save_warmup",
                false,
                "thin",
                1,
                "algorithm",
                Json.object("value", "hmc", "hmc", hmc),
                "num_chains",
                1);
        return Json.object(
                "stan_major_version",
                "2",
                "stan_minor_version",
                "36",
                "stan_patch_version",
                "0",
                "model_name",
                "entromatch_model",
                "method",
                Json.object("value", "sample", "sample", sample),
                "id",
                id,
                "random",
                Json.object("seed", run.settings().seed()),
                "output",
                Json.object("file", "chain-" + id + ".csv"));
    }

    /** Readers refuse a step of zero, which samplers without one have. */
    private static double stepSize(Run run, int id) {
        double step = run.draws().chains().get(id - 1).statistics().get(0).stepSize();
        return step > 0 ? step : 1;
    }

    private static double[][] metric(Run run) {
        int n = run.names().size();
        return run.draws().metric().length == n
                ? run.draws().metric()
                : CommonOps_DDRM.identity(n).get2DData();
    }

    private static String stem(int id) {
        return "stan/chain-" + id;
    }
}
