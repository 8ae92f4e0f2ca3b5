package org.entromatch.forward.internal.language;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.entromatch.common.InputException;
import org.entromatch.common.internal.Limits;
import org.entromatch.common.internal.Numbers;
import org.entromatch.common.internal.TextFiles;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.sbml.EmWriter;
import org.entromatch.forward.internal.sbml.Equations;
import org.entromatch.forward.internal.sbml.Sbml;
import org.jspecify.annotations.Nullable;

/**
 * A model's text with its {@code include} carried out: the SBML model follows it in the model language, less what the
 * including file declares itself. The text then stands alone, and its own lines keep their numbers.
 *
 * @param sbml the included model, if there is one
 */
public record Inclusion(String text, @Nullable Equations sbml) {
    private static final Expr REDECLARED = Exprs.symbol("#redeclared");

    public static Inclusion of(String written, Path file) {
        if (!written.contains("include") || Sbml.recognises(written)) {
            return new Inclusion(written, null);
        }
        Source source = Source.of(file.toString(), written);
        List<Statement> statements = StatementParser.parse(source);
        List<Statement.Include> includes = statements.stream()
                .filter(Statement.Include.class::isInstance)
                .map(Statement.Include.class::cast)
                .toList();
        if (includes.size() > 1) {
            throw source.error(includes.get(1).offset(), "a file can include only one model.");
        }
        return includes.isEmpty()
                ? new Inclusion(written, null)
                : merge(source, statements, includes.get(0), read(source, includes.get(0), file));
    }

    private static Sbml read(Source source, Statement.Include include, Path file) {
        String text;
        Path included;
        try {
            included = file.resolveSibling(include.file());
            text = TextFiles.readNamed(included, Limits.MODEL_MB);
        } catch (InputException | InvalidPathException problem) {
            throw source.error(include.offset(), String.valueOf(problem.getMessage()));
        }
        if (!Sbml.recognises(text)) {
            throw source.error(include.offset(), "only an SBML file can be included.");
        }
        return Sbml.read(text, included.toString());
    }

    private static Inclusion merge(Source source, List<Statement> statements, Statement.Include include, Sbml sbml) {
        Map<String, Statement.Declaring> declared = new HashMap<>();
        for (Statement statement : statements) {
            if (statement instanceof Statement.Declaring declaring
                    && declaring.name().indexes().isEmpty()) {
                declared.put(declaring.name().base(), declaring);
            }
        }
        // A constant that is declared anew must stay a name wherever it is used. Its value here is never read.
        Map<String, Double> placeholders = new HashMap<>();
        Map<String, Sbml.Quantity> restarted = new HashMap<>();
        for (Sbml.Quantity quantity : sbml.quantities().values()) {

            Statement.Declaring declaring = declared.get(quantity.name());
            boolean literal = quantity.start() != null
                    && quantity.amount(quantity.start()).isConstant();
            if (declaring instanceof Statement.State) {
                restarted.put(quantity.name(), quantity.startingAt(REDECLARED));
            } else if (declaring != null && quantity.assignmentRule() == null && !literal) {
                placeholders.put(quantity.name(), 1.0);
            }
        }
        restarted.keySet().retainAll(sbml.quantities().keySet());
        Equations equations = Equations.of(sbml.with(restarted), placeholders);
        Stream.concat(equations.states().entrySet().stream(), equations.definitions().entrySet().stream())
                .filter(entry -> !declared.containsKey(entry.getKey())
                        && Graphs.symbols(entry.getValue()).contains(REDECLARED))
                .forEach(entry -> {
                    throw source.error(
                            include.offset(),
                            "'" + entry.getKey()
                                    + "' is computed from an initial value that this file replaces. Declare it here too.");
                });
        StringBuilder text = new StringBuilder(source.text());
        for (int i = statements.size() - 1; i >= 0; i--) {
            if (statements.get(i).equals(include)) {
                text.insert(include.offset(), "# ");
            } else if (statements.get(i) instanceof Statement.Declaring declaring
                    && declaring.name().indexes().isEmpty()) {
                String name = declaring.name().base();
                if (equations.states().containsKey(name) && !(declaring instanceof Statement.State)) {
                    throw source.error(
                            declaring.name().offset(),
                            "'" + name
                                    + "' is a state of the included model. To change its initial value, write 'state "
                                    + name + " = ...'.");
                }
                Double value = placeholders.containsKey(name)
                        ? null
                        : equations.parameters().get(name);
                if (declaring instanceof Statement.Param param
                        && param.value() == null
                        && value != null
                        && Double.isFinite(value)) {
                    text.insert(param.name().offset() + name.length(), " = " + Numbers.exact(value));
                }
            }
        }
        return new Inclusion(text + "\n\n" + EmWriter.write(equations, declared.keySet()), equations);
    }
}
