import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * A quadruple generator for @LANG@: an annotated AST on stdin, quadruples on stdout.
 *
 * It translates programs that only print literals. Each TODO marks what is left. Both
 * artifacts are JSON; see docs/artifacts/annotated.md and docs/artifacts/quadruples.md.
 */
public class MyIr {
    private final List<Json> symbols;
    // Those of the function that is being translated.
    private final List<Json> locals = new ArrayList<>();
    private final List<Json> quads = new ArrayList<>();

    private MyIr(List<Json> symbols) {
        this.symbols = symbols;
    }

    public static void main(String[] args) throws IOException {
        Stage.run(input -> lower(Json.parse(input)).toString());
    }

    static Json lower(Json tree) {
        return new MyIr(tree.get("symbols").items()).program(tree);
    }

    /** An operand is an integer, a name, a text or a floating value, or null. */
    private void emit(String op, Object a, Object b, Object result) {
        quads.add(Json.object("op", op, "a", a, "b", b, "result", result));
    }

    private Json temporary() {
        String name = "t" + locals.size();
        locals.add(Json.object("name", name, "type", "int", "temporary", true));
        return Json.of(name);
    }

    private String nameOf(Json node) {
        return symbols.get(node.get("symbol").asInt()).get("name").asString();
    }

    private Json program(Json tree) {
        Json functions = Json.array();
        // only: !top-level-statements
        for (Json declaration : tree.get("declarations").items()) {
            String name = nameOf(declaration);
            if (!declaration.get("kind").asString().equals("function")) { // TODO: globals.
                throw new UnsupportedOperationException("the global `" + name + "`");
            }
            // Quadruples start at the function `main`.
            functions.add(function(name.equals("@MAIN@") ? "main" : name, declaration.get("body")));
        }
        // only: exit-status
        // TODO: tree.get("statements"), which call `main` and exit with its result.
        // end
        // end
        // only: top-level-statements
        // The top level runs as `main`. TODO: its declarations are globals and functions.
        functions.add(function("main", tree));
        // end
        return Json.object("globals", Json.array(), "functions", functions);
    }

    private Json function(String name, Json body) {
        locals.clear();
        quads.clear();
        for (Json each : body.get("declarations").items()) declaration(each);
        for (Json each : body.get("statements").items()) statement(each);
        // TODO: parameters and results.
        Json heading = Json.object("name", name, "type", "void", "parameters", Json.array());
        return heading.put("locals", locals).put("quads", quads);
    }

    private void declaration(Json node) {
        // TODO: local declarations.
        throw new UnsupportedOperationException("the declaration of `" + nameOf(node) + "`");
    }

    private void statement(Json node) {
        String kind = node.get("kind").asString();
        switch (kind) {
            case "print", "format" -> { // TODO: a format evaluates all its items first.
                for (Json item : node.get("items").items()) write(item);
            }
            case "return" -> emit("return", null, null, null); // TODO: its value.
            // TODO: the other statements.
            default -> throw new UnsupportedOperationException("the statement `" + kind + "`");
        }
    }

    private void write(Json item) {
        if (item.get("kind").asString().equals("text")) {
            emit("write", Json.object("text", item.get("text")), null, null);
        } else { // TODO: a `char` needs `writechar`.
            emit("write", expression(item.get("value")), null, null);
        }
    }

    /** Emits the code of an expression, and gives the operand that has its value. */
    private Json expression(Json node) {
        String kind = node.get("kind").asString();
        return switch (kind) {
            case "int" -> node.get("value");
            case "negate" -> {
                Json operand = expression(node.get("operand"));
                Json result = temporary();
                emit("neg", operand, null, result);
                yield result;
            }
            // TODO: the other expressions.
            default -> throw new UnsupportedOperationException("the expression `" + kind + "`");
        };
    }
}
