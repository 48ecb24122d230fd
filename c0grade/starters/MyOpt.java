import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.IntBinaryOperator;

/**
 * An optimiser: quadruples on stdin, better ones on stdout, in JSON.
 *
 * It has two small passes, and the TODO marks where more go. Part of the score is for the
 * cycles that it saves. See docs/artifacts/quadruples.md.
 */
public class MyOpt {
    /** Java's int wraps at 32 bits, as that of quadruples does. */
    private static final Map<String, IntBinaryOperator> FOLDABLE =
            Map.of("+", (a, b) -> a + b, "-", (a, b) -> a - b, "*", (a, b) -> a * b);

    public static void main(String[] args) throws IOException {
        Stage.run(input -> optimize(Json.parse(input)).toString());
    }

    static Json optimize(Json program) {
        for (Json function : program.get("functions").items()) {
            foldConstants(function);
            dropNeedlessJumps(function);
            // TODO: basic blocks; propagate constants and copies; share common subexpressions;
            // remove dead code; inline small functions; move invariants out of loops.
        }
        return program;
    }

    /** `(+, 1, 2, t)` becomes `(=, 3, _, t)`. */
    private static void foldConstants(Json function) {
        for (Json quad : function.get("quads").items()) {
            IntBinaryOperator operation = FOLDABLE.get(quad.get("op").asString());
            Json a = quad.get("a");
            Json b = quad.get("b");
            if (operation != null && a.isInteger() && b.isInteger()) {
                int value = operation.applyAsInt(a.asInt(), b.asInt());
                quad.put("op", "=").put("a", value).put("b", null);
            }
        }
    }

    /** A jump to the label that follows it does nothing. */
    private static void dropNeedlessJumps(Json function) {
        List<Json> quads = function.get("quads").items();
        Json kept = Json.array();
        for (int i = 0; i < quads.size(); i++) {
            boolean isNeedless = i + 1 < quads.size() && jumpsTo(quads.get(i), quads.get(i + 1));
            if (!isNeedless) kept.add(quads.get(i));
        }
        function.put("quads", kept);
    }

    private static boolean jumpsTo(Json jump, Json label) {
        return jump.get("op").asString().equals("j")
                && label.get("op").asString().equals("label")
                && jump.get("result").equals(label.get("result"));
    }
}
