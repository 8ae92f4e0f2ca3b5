package org.entromatch.forward.internal.language;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.entromatch.common.internal.Spelling;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.network.Network;

/**
 * The values that vary together. Each {@code correlate} stands for a parameter for each pair of its values: their correlation, given
 * the values before them. Independent priors on those make the prior of Lewandowski, Kurowicka and Joe (2009) on the whole matrix.
 */
final class CorrelatedEffects {
    private final Source source;

    /** By value, those of its statement, in the order in which the model declares them. */
    private final Map<String, List<String>> groups = new LinkedHashMap<>();

    CorrelatedEffects(Source source) {
        this.source = source;
    }

    /** The statements, with the parameters of each {@code correlate} in its place, unless the model declares them itself. */
    List<Statement> expanded(List<Statement> statements) {
        List<Statement.Declaring> plain = statements.stream()
                .filter(Statement.Declaring.class::isInstance)
                .map(Statement.Declaring.class::cast)
                .filter(each -> each.name().indexes().isEmpty())
                .toList();
        List<String> varied = plain.stream()
                .filter(Statement.Vary.class::isInstance)
                .map(each -> each.name().base())
                .toList();
        return statements.stream()
                .flatMap(statement -> statement instanceof Statement.Correlate correlate
                        ? parameters(correlate, varied).filter(param -> plain.stream()
                                .noneMatch(own ->
                                        own.name().base().equals(param.name().base())))
                        : Stream.of(statement))
                .toList();
    }

    private Stream<Statement.Param> parameters(Statement.Correlate correlate, List<String> varied) {
        Term.Call prior = correlate.prior();
        if (!prior.function().equals("lkj")
                || prior.arguments().size() != 1
                || correlate.names().size() < 2) {
            throw source.error(
                    prior.offset(),
                    "correlate takes two or more values and their prior, as in 'correlate cl, v ~ lkj(2)'.");
        }
        List<String> group = varied.stream()
                .filter(name ->
                        correlate.names().stream().anyMatch(each -> each.base().equals(name)))
                .toList();
        for (Term.Name name : correlate.names()) {
            if (!name.indexes().isEmpty() || !varied.contains(name.base())) {
                throw source.error(
                        name.offset(),
                        "correlate takes values that 'vary' declares without an index, and '" + name.base()
                                + "' is none." + Spelling.suggestion(name.base(), varied));
            }
            if (groups.put(name.base(), group) != null) {
                throw source.error(
                        name.offset(),
                        "'" + name.base()
                                + "' is correlated twice. Name all values that vary together in one statement.");
            }
        }
        int place = prior.offset();
        return IntStream.range(0, group.size()).boxed().flatMap(j -> IntStream.range(j + 1, group.size())
                .mapToObj(i -> {
                    Term shape = new Term.Chain(
                            List.of(prior.arguments().get(0), new Term.Literal((group.size() - 2 - j) / 2.0, place)),
                            List.of(new Token(Token.Kind.SIGN, "+", place)),
                            place);
                    return new Statement.Param(
                            new Term.Name(partial(group, i, j), List.of(), place),
                            null,
                            new Term.Call("lkj", List.of(shape), place),
                            List.of(),
                            "");
                }));
    }

    private static String partial(List<String> group, int i, int j) {
        return (j == 0 ? "corr_" : "partial_") + group.get(j) + "_" + group.get(i);
    }

    /** A row of the Cholesky factor of the correlations. The function gives a parameter's meaning. */
    private static List<Expr> row(List<String> group, int i, Function<String, Expr> meaning) {
        List<Expr> row = new ArrayList<>();
        Expr left = Exprs.ONE;
        for (int j = 0; j < i; j++) {
            Expr partial = meaning.apply(partial(group, i, j));
            row.add(Exprs.mul(partial, left));
            left = Exprs.mul(left, Exprs.sqrt(Exprs.sub(Exprs.ONE, Exprs.square(partial))));
        }
        row.add(left);
        return row;
    }

    /** The standard normal of a value, in terms of the independent ones. */
    Expr normal(String name, Function<String, Expr> meaning) {
        List<String> group = groups.getOrDefault(name, List.of(name));
        List<Expr> row = row(group, group.indexOf(name), meaning);
        return Exprs.sum(IntStream.range(0, row.size())
                .mapToObj(j -> Exprs.mul(row.get(j), Exprs.symbol(Scope.hiddenName(group.get(j)))))
                .toList());
    }

    /** The correlations that are no parameters themselves, so that they are reported too. */
    List<Network.Definition> definitions(Function<String, Expr> meaning) {
        return groups.values().stream()
                .distinct()
                .flatMap(group -> IntStream.range(1, group.size()).boxed().flatMap(j -> IntStream.range(
                                j + 1, group.size())
                        .mapToObj(i -> new Network.Definition(
                                "corr_" + group.get(j) + "_" + group.get(i),
                                Exprs.sum(IntStream.rangeClosed(0, j)
                                        .mapToObj(m -> Exprs.mul(
                                                row(group, i, meaning).get(m),
                                                row(group, j, meaning).get(m)))
                                        .toList())))))
                .toList();
    }
}
