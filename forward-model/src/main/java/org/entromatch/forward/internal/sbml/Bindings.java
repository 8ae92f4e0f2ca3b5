package org.entromatch.forward.internal.sbml;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.entromatch.common.InputException;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Exprs;

/** Names that stand for expressions, which may use each other in any order. */
final class Bindings {
    private final String sourceName;
    private final Map<Expr, Expr> bound;
    private final Map<Expr, Expr> resolved = new HashMap<>();

    Bindings(String sourceName, Map<Expr, Expr> bound) {
        this.sourceName = sourceName;
        this.bound = bound;
    }

    /** The expression with every bound name put in place. It does not recurse, since a chain of rules may be long. */
    Expr resolve(Expr root) {
        Deque<Expr> path = new ArrayDeque<>(List.of(root));
        Set<Expr> onPath = new HashSet<>(path);
        while (!path.isEmpty()) {
            Expr node = path.element();
            Expr definition = bound.get(node);
            List<Expr> parts = definition == null ? node.args() : List.of(definition);
            Expr pending = parts.stream()
                    .filter(part -> !resolved.containsKey(part))
                    .findFirst()
                    .orElse(null);
            if (pending == null) {
                Expr[] done = parts.stream().map(resolved::get).toArray(Expr[]::new);
                resolved.put(node, definition != null ? done[0] : done.length == 0 ? node : Exprs.of(node.op(), done));
                onPath.remove(path.pop());
            } else if (onPath.add(pending)) {
                path.push(pending);
            } else {
                String name = path.stream()
                        .filter(bound::containsKey)
                        .findFirst()
                        .orElse(pending)
                        .name();
                throw new InputException(sourceName + ": '" + name + "' is defined in terms of itself.");
            }
        }
        return resolved.getOrDefault(root, root);
    }
}
