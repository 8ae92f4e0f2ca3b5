package org.entromatch.forward.internal.closure;

import static org.entromatch.forward.internal.expression.Exprs.add;
import static org.entromatch.forward.internal.expression.Exprs.log;
import static org.entromatch.forward.internal.expression.Exprs.max;
import static org.entromatch.forward.internal.expression.Exprs.mul;
import static org.entromatch.forward.internal.expression.Exprs.sqrt;
import static org.entromatch.forward.internal.expression.Exprs.sub;
import static org.entromatch.forward.internal.expression.Exprs.sum;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;
import org.entromatch.forward.internal.expression.Graphs;
import org.entromatch.forward.internal.expression.Op;

/** Numerical Gaussian integrals, written out as expressions so that they compile and differentiate like any other. */
final class Cubature {
    /** Gauss-Hermite points per variable, by the number of variables. Beyond these, a rule of degree five serves. */
    private static final int[] POINTS = {0, 24, 12, 7, 5};

    private static final double LOG_FLOOR = 1e-3;

    private record Node(double weight, double[] position) {
        Map<Expr, Expr> point(List<Expr> variables, List<Expr> centre, Expr[][] root, List<Pole> poles) {
            Map<Expr, Expr> point = new HashMap<>();
            for (int i = 0; i < position.length; i++) {
                Expr value = centre.get(i);
                for (int j = 0; j <= i; j++) {
                    value = add(value, mul(position[j], root[i][j]));
                }
                point.put(variables.get(i), value);
            }
            poles.forEach(pole -> point.computeIfPresent(pole.state(), (state, value) -> pole.held(value)));
            return point;
        }
    }

    private Cubature() {}

    /** The average of g over the Gaussian, its mean moved by the covariance with a linear form. */
    static Expr average(Expr g, SymbolicGaussian gaussian, Map<Integer, Expr> shift) {
        List<Expr> variables = variables(g, gaussian);
        if (variables.isEmpty()) {
            return g;
        }
        List<Map<Integer, Expr>> forms =
                variables.stream().map(gaussian::gradient).toList();
        Expr[][] root = cholesky(forms, gaussian);
        List<Expr> centre = IntStream.range(0, variables.size())
                .mapToObj(i -> add(variables.get(i), gaussian.covariance(forms.get(i), shift)))
                .toList();
        List<Pole> poles = Pole.in(g, gaussian);
        return sum(rule(variables.size()).stream()
                .map(node -> mul(node.weight, at(g, node.point(variables, centre, root, poles))))
                .toList());
    }

    /**
     * The averaged gradient as {@code C⁻¹ Cov(x, g)}, which takes no derivative and so counts the jumps of g and a held
     * {@link Pole}.
     */
    static Map<Integer, Expr> slopes(Expr g, SymbolicGaussian gaussian) {
        List<Expr> variables = variables(g, gaussian);
        List<Map<Integer, Expr>> forms =
                variables.stream().map(gaussian::gradient).toList();
        Expr[][] root = cholesky(forms, gaussian);
        Expr[] solved = new Expr[variables.size()];
        Arrays.fill(solved, Exprs.ZERO);
        List<Pole> poles = Pole.in(g, gaussian);
        for (Node node : rule(solved.length)) {
            Expr value = at(g, node.point(variables, variables, root, poles));
            Arrays.setAll(solved, i -> add(solved[i], mul(node.weight * node.position[i], value)));
        }
        Map<Integer, Expr> slopes = new TreeMap<>();
        for (int i = solved.length - 1; i >= 0; i--) {
            for (int j = i + 1; j < solved.length; j++) {
                solved[i] = sub(solved[i], mul(root[j][i], solved[j]));
            }
            Expr slope = mul(solved[i], Exprs.of(Op.SAFE_RECIP, root[i][i]));
            solved[i] = slope;
            forms.get(i).forEach((state, share) -> slopes.merge(state, mul(share, slope), Exprs::add));
        }
        return slopes;
    }

    /**
     * A Gaussian's tail reaches below zero, so a logarithm's argument is held above a small share of its value at the
     * mean.
     */
    private static Expr at(Expr g, Map<Expr, Expr> point) {
        BinaryOperator<Expr> rule =
                (original, node) -> original.op() == Op.LOG && node.op() == Op.LOG && !node.equals(original)
                        ? log(max(node.arg(0), mul(LOG_FLOOR, original.arg(0))))
                        : point.getOrDefault(original, node);
        return Graphs.rewrite(List.of(g), rule).get(0);
    }

    /** The states in g or, where those are fewer, the linear forms through which they enter it. */
    private static List<Expr> variables(Expr g, SymbolicGaussian gaussian) {
        Set<Expr> forms = new LinkedHashSet<>();
        Graphs.topological(List.of(g), node -> {
            boolean affine = gaussian.isAffine(node);
            if (affine && !gaussian.isStateFree(node)) {
                forms.add(node);
            }
            return affine;
        });
        List<Expr> states = gaussian.statesIn(g).stream().map(gaussian::mean).toList();
        return forms.size() < states.size() ? List.copyOf(forms) : states;
    }

    /** A direction without variance gets a column of zeros. */
    private static Expr[][] cholesky(List<Map<Integer, Expr>> forms, SymbolicGaussian gaussian) {
        Expr[][] root = new Expr[forms.size()][forms.size()];
        for (int i = 0; i < forms.size(); i++) {
            for (int j = 0; j <= i; j++) {
                Expr left = gaussian.covariance(forms.get(i), forms.get(j));
                for (int k = 0; k < j; k++) {
                    left = sub(left, mul(root[i][k], root[j][k]));
                }
                root[i][j] = i == j ? sqrt(left) : mul(left, Exprs.of(Op.SAFE_RECIP, root[j][j]));
            }
        }
        return root;
    }

    private static List<Node> rule(int dimension) {
        if (dimension >= POINTS.length) {
            return degreeFive(dimension);
        }
        GaussIntegrator hermite = new GaussIntegratorFactory().hermite(POINTS[dimension]);
        List<Node> nodes = List.of(new Node(1, new double[dimension]));
        for (int axis = 0; axis < dimension; axis++) {
            List<Node> extended = new ArrayList<>();
            for (Node node : nodes) {
                for (int i = 0; i < hermite.getNumberOfPoints(); i++) {
                    double[] position = node.position.clone();
                    position[axis] = Math.sqrt(2) * hermite.getPoint(i);
                    extended.add(new Node(node.weight * hermite.getWeight(i) / Math.sqrt(Math.PI), position));
                }
            }
            nodes = extended;
        }
        return nodes;
    }

    /** The fully symmetric rule on 2d² + 1 points: the centre, and ±√3 along each axis and each pair of axes. */
    private static List<Node> degreeFive(int d) {
        List<Node> nodes = new ArrayList<>(List.of(new Node(1 + (d * d - 7.0 * d) / 18, new double[d])));
        double[] offsets = {-Math.sqrt(3), Math.sqrt(3)};
        for (int i = 0; i < d; i++) {
            for (double first : offsets) {
                double[] onAxis = new double[d];
                onAxis[i] = first;
                nodes.add(new Node((4.0 - d) / 18, onAxis));
                for (int j = 0; j < i; j++) {
                    for (double second : offsets) {
                        double[] onPair = onAxis.clone();
                        onPair[j] = second;
                        nodes.add(new Node(1.0 / 36, onPair));
                    }
                }
            }
        }
        return nodes;
    }
}
