package org.entromatch.forward.internal.compile;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.entromatch.forward.internal.expression.Exprs.div;
import static org.entromatch.forward.internal.expression.Exprs.exp;
import static org.entromatch.forward.internal.expression.Exprs.symbol;

import java.util.List;
import java.util.Map;
import org.entromatch.forward.internal.expression.Expr;
import org.entromatch.forward.internal.expression.Graphs;
import org.junit.jupiter.api.Test;

class KernelWriterTest {
    @Test
    void namesNeverReachTheBytecode() {
        byte[] bytes = bytecode("java/lang/Runtime", "exec");
        assertThat(bytes).isEqualTo(bytecode("a", "b"));
        assertThat(new String(bytes, ISO_8859_1)).contains("java/lang/Math").doesNotContain("Runtime", "exec");
    }

    private static byte[] bytecode(String first, String second) {
        Expr a = symbol(first);
        Expr b = symbol(second);
        var writer = new ScalarWriter(Map.of(a, new Bank.Cell(Bank.SUMS, 0), b, new Bank.Cell(Bank.SUMS, 1)), 1);
        Expr value = exp(div(a, b));
        Graphs.topological(List.of(value), node -> node.args().isEmpty()).forEach(writer::compute);
        writer.store(value, new Bank.Cell(Bank.SUMS, 2));
        return writer.bytecode();
    }
}
