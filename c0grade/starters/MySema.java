import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A semantic analyser for @LANG@: an AST on stdin, an annotated AST on stdout, in JSON.
 *
 * It checks programs that only print literals. Each TODO marks what is left.
 * See docs/artifacts/annotated.md and docs/errors/semantic.md.
 */
public class MySema {
    // only: printf|print|bare-print|io-functions
    private static final Json LINE_END = Json.object("kind", "text", "text", "@LINE_END@");

    // end
    private final List<Json> symbols = new ArrayList<>();
    /** From names to positions in `symbols`; the innermost scope is first. */
    private final Deque<Map<String, Integer>> scopes = new ArrayDeque<>();

    public static void main(String[] args) throws IOException {
        Stage.run(input -> analyze(Json.parse(input)).toString());
    }

    static Json analyze(Json ast) {
        return new MySema().program(ast);
    }

    private static void reject(Json node, String message) {
        Stage.reject(node.has("span") ? node.get("span").get("line").asInt() : 1, message);
    }

    /** Enters a name in the innermost scope, and gives its position in `symbols`. */
    private int declare(Json node, String kind) {
        String name = node.get("name").asString();
        int symbol = symbols.size();
        if (scopes.peek().containsKey(name)) reject(node, "`" + name + "` is declared twice");
        scopes.peek().put(name, symbol);
        symbols.add(Json.object("kind", kind, "name", name, "type", node.get("type")));
        return symbol;
    }

    private Json program(Json node) {
        scopes.push(new HashMap<>());
        Json tree = block(node).put("symbols", symbols);
        // only: !top-level-statements
        Integer main = scopes.peek().get("@MAIN@");
        if (main == null) reject(node, "there is no `@MAIN@`");
        // only: !exit-status
        tree.put("main", main);
        // end
        // only: exit-status
        Json call = Json.object(
                "kind", "call", "symbol", main, "arguments", Json.array(), "type", "int");
        tree.put("statements", Json.array(Json.object("kind", "exit", "value", call)));
        // end
        // end
        return tree;
    }

    private Json block(Json node) {
        Json declarations = Json.array();
        for (Json each : node.get("declarations").items()) declarations.add(declaration(each));
        Json statements = Json.array();
        for (Json each : node.get("statements").items()) statements.add(statement(each));
        return Json.object("declarations", declarations, "statements", statements);
    }

    private Json declaration(Json node) {
        String kind = node.get("kind").asString();
        if (kind.equals("function") && node.get("parameters").items().isEmpty()) {
            int symbol = declare(node, "function");
            symbols.get(symbol).put("parameters", Json.array());
            scopes.push(new HashMap<>());
            Json body = block(node.get("body"));
            scopes.pop();
            return Json.object("kind", "function", "symbol", symbol, "body", body);
        }
        // TODO: parameters, constants, variables and arrays.
        throw new UnsupportedOperationException("the declaration of " + node.get("name"));
    }

    private Json statement(Json node) {
        String kind = node.get("kind").asString();
        if (kind.equals("return")) { // TODO: check it against its function.
            return Json.object("kind", "return", "value", expression(node.get("value")));
        }
        // only: printf|print|bare-print
        if (kind.equals("print")) {
            Json items = Json.array();
            for (Json each : node.get("items").items()) items.add(item(each));
            // only: print
            // TODO: a blank between items.
            // end
            return Json.object("kind", "print", "items", items.add(LINE_END));
        }
        // end
        // only: format-printf
        if (kind.equals("print")) { // TODO: split the format, and put the values in.
            Json format = node.get("items").items().get(0);
            return Json.object("kind", "format", "items", Json.array(item(format)));
        }
        // end
        // only: !printf !print !bare-print !format-printf
        Json call = node.get("value");
        if (kind.equals("expression") && call.get("name").equals(Json.of("@WRITER@"))) {
            // TODO: check the arguments, and that the program has not hidden the name.
            Json items = Json.array(item(call.get("arguments").items().get(0)));
            // only: io-functions
            items.add(LINE_END);
            // end
            return Json.object("kind", "print", "items", items);
        }
        // end
        // TODO: the other statements.
        throw new UnsupportedOperationException("the statement `" + kind + "`");
    }

    private Json item(Json node) {
        if (node.get("kind").asString().equals("string")) {
            return Json.object("kind", "text", "text", node.get("value"));
        }
        return Json.object("kind", "value", "value", expression(node));
    }

    private Json expression(Json node) {
        String kind = node.get("kind").asString();
        if (kind.equals("int")) {
            return Json.object("kind", "int", "value", node.get("value"), "type", "int");
        }
        // TODO: names, which are looked up in `scopes`; operators; conversions.
        throw new UnsupportedOperationException("the expression `" + kind + "`");
    }
}
