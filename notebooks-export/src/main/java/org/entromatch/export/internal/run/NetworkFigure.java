package org.entromatch.export.internal.run;

import static org.entromatch.forward.internal.expression.Exprs.symbol;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.entromatch.export.internal.figure.Diagram;
import org.entromatch.export.internal.figure.Pen;
import org.entromatch.export.internal.page.Section;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.network.Network;
import org.entromatch.inference.internal.run.Run;
import org.entromatch.inference.internal.run.text.RunText;

/** The network as boxes: states, and between them each reaction or equation with the estimates that it holds. */
final class NetworkFigure {
    private static final int MAX_NODES = 80;
    private static final int MAX_LINES = 4;
    private static final Pen FLOW = Pen.BLACK.sized(1.3).named("makes, uses up or drives");
    private static final Pen INFLUENCE = Pen.VERMILION.sized(1.3).withDashes().named("influences");

    private final Run run;
    private final Network network;
    private final List<Diagram.Node> nodes = new ArrayList<>();
    private final List<Diagram.Link> links = new ArrayList<>();
    private final Map<Integer, Integer> nodeOfState = new LinkedHashMap<>();

    private NetworkFigure(Run run) {
        this.run = run;
        network = run.problem().network();
        for (int i = 0; i < network.states().size(); i++) {
            Network.State state = network.states().get(i);
            if (!state.hidden()) {
                nodeOfState.put(i, nodes.size());
                nodes.add(new Diagram.Node(
                        List.of(state.name()), Pen.SKY.faded(0.55).named("state")));
            }
        }
        network.reactions()
                .forEach(reaction -> process(
                        reaction.name(),
                        Stream.concat(
                                        Stream.of(reaction.propensity()),
                                        reaction.bursts().stream().map(Network.Burst::mean))
                                .toList(),
                        steps(reaction)));
        for (int i : nodeOfState.keySet()) {
            List<Expr> terms = Stream.concat(
                            Stream.of(network.states().get(i).drift()),
                            network.noises().stream()
                                    .map(noise -> noise.coefficients().getOrDefault(i, Exprs.ZERO)))
                    .filter(term -> !term.is(0))
                    .toList();
            if (!terms.isEmpty()) {
                process("d(" + network.states().get(i).name() + ")", terms, Map.of(i, 1.0));
            }
        }
    }

    static void addTo(Section section, Run run) {
        NetworkFigure drawn = new NetworkFigure(run);
        if (drawn.nodes.size() > MAX_NODES) {
            section.text("With " + drawn.nodes.size()
                    + " states and reactions the network is too large to draw readably; the limit is " + MAX_NODES
                    + ".");
        } else if (!drawn.nodes.isEmpty()) {
            section.figure(new Diagram(drawn.nodes, drawn.links)
                    .figure(
                            "network",
                            "The network",
                            "A state's effect on its own change is not drawn. Each reaction or equation shows the estimated parameters in it, at "
                                    + (run.draws().isEmpty() ? "the best point." : "their posterior medians.")));
        }
    }

    private static Map<Integer, Double> steps(Network.Reaction reaction) {
        Map<Integer, Double> steps = new TreeMap<>(reaction.change());
        reaction.bursts().forEach(burst -> steps.putIfAbsent(burst.state(), burst.unit()));
        return steps;
    }

    /** What acts through a delay counts too. Each stage follows those before it. */
    private Set<Expr> symbols(List<Expr> terms) {
        Set<Expr> used = terms.stream()
                .flatMap(term -> Graphs.symbols(term).stream())
                .collect(Collectors.toCollection(HashSet::new));
        for (int i = network.states().size() - 1; i >= 0; i--) {
            Network.State state = network.states().get(i);
            if (state.hidden() && used.contains(symbol(state.name()))) {
                used.addAll(Graphs.symbols(state.drift()));
            }
        }
        return used;
    }

    private void process(String name, List<Expr> terms, Map<Integer, Double> change) {
        Set<Expr> used = symbols(terms);
        List<String> rates = run.estimates().stream()
                .filter(estimate -> used.contains(symbol(estimate.parameter())))
                .map(estimate -> estimate.parameter() + " = "
                        + RunText.digits(Double.isNaN(estimate.q50()) ? estimate.best() : estimate.q50(), 3))
                .toList();
        List<String> lines =
                new ArrayList<>(name.startsWith("reaction ") && !rates.isEmpty() ? List.of() : List.of(name));
        lines.addAll(rates.size() > MAX_LINES + 1 ? rates.subList(0, MAX_LINES) : rates);
        if (rates.size() > MAX_LINES + 1) {
            lines.add("and " + (rates.size() - MAX_LINES) + " more");
        }
        int node = nodes.size();
        nodes.add(new Diagram.Node(lines, Pen.GREY.faded(0.18).named("reaction or equation")));
        nodeOfState.forEach((state, other) -> {
            double step = change.getOrDefault(state, 0.0);
            if (step != 0) {
                links.add(step > 0 ? new Diagram.Link(node, other, FLOW) : new Diagram.Link(other, node, FLOW));
            } else if (used.contains(symbol(network.states().get(state).name()))) {
                links.add(new Diagram.Link(other, node, INFLUENCE));
            }
        });
    }
}
