import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * A parser for @LANG@: tokens on stdin, an AST on stdout, in JSON.
 *
 * It reads programs that only print literals. Each TODO marks what is left: write a method
 * for each rule of the grammar. See docs/artifacts/ast.md and @PAGE@.
 */
public class MyParser {
    private static final String END = "the end of the program";

    private final List<Json> tokens;
    private int position = 0;

    private MyParser(List<Json> given) {
        Json lastSpan =
                given.isEmpty() ? Json.object("line", 1) : given.get(given.size() - 1).get("span");
        tokens = new ArrayList<>(given);
        tokens.add(Json.object("kind", END, "text", "", "span", lastSpan));
    }

    public static void main(String[] args) throws IOException {
        Stage.run(input -> parse(Json.parse(input)).toString());
    }

    static Json parse(Json tokens) {
        return new MyParser(tokens.get("tokens").items()).program();
    }

    /** The kind of a token that has not been taken yet; the next one is 0 ahead. */
    private String peek(int ahead) {
        return tokens.get(Math.min(position + ahead, tokens.size() - 1)).get("kind").asString();
    }

    private String peek() {
        return peek(0);
    }

    private void reject(String expected) {
        int line = tokens.get(position).get("span").get("line").asInt();
        Stage.reject(line, "expected " + expected + ", found `" + peek() + "`");
    }

    /** Takes a token that must have one of these kinds, and gives its text. */
    private String take(String... kinds) {
        if (!List.of(kinds).contains(peek())) reject("`" + String.join("` or `", kinds) + "`");
        return tokens.get(position++).get("text").asString();
    }

    /** Takes the next token only if it has this kind. */
    private boolean accept(String kind) {
        boolean found = peek().equals(kind);
        if (found) take(kind);
        return found;
    }

    private Json program() {
        Json declarations = Json.array();
        // only: !top-level-statements
        // TODO: global declarations.
        while (!peek().equals(END)) {
            declarations.add(function());
        }
        return Json.object("declarations", declarations);
        // end
        // only: top-level-statements
        // TODO: declarations.
        Json statements = Json.array();
        do {
            statements.add(statement());
        } while (accept(";"));
        take(END);
        return Json.object("declarations", declarations, "statements", statements);
        // end
    }

    // only: !top-level-statements
    private Json function() {
        String type = peek();
        take("void", "int"); // TODO: the other types.
        String name = take("ident", "main");
        take("(");
        // only: void-parameters
        accept("void");
        // end
        take(")"); // TODO: parameters.
        take("{"); // TODO: local declarations.
        Json statements = Json.array();
        while (!accept("}")) {
            statements.add(statement());
        }
        Json body = Json.object("statements", statements);
        return Json.object("kind", "function", "type", type, "name", name, "body", body);
    }

    // end
    private Json statement() {
        // TODO: the other statements.
        Json node = accept("return") ? result() : output();
        // only: !separators
        take(";");
        // end
        return node;
    }

    private Json result() {
        return Json.object("kind", "return", "value", expression()); // TODO: `return;`
    }

    private Json output() {
        // only: printf|format-printf|print
        take("printf", "print");
        take("(");
        Json items = Json.array(item()); // TODO: further items.
        take(")");
        return Json.object("kind", "print", "items", items);
        // end
        // only: !printf !format-printf !print bare-print
        take("print");
        return Json.object("kind", "print", "items", Json.array(item()));
        // end
        // only: !printf !format-printf !print !bare-print
        String name = take("ident");
        take("(");
        Json call = Json.object("kind", "call", "name", name, "arguments", Json.array(item()));
        take(")");
        return Json.object("kind", "expression", "value", call);
        // end
    }

    private Json item() {
        if (peek().equals("string")) { // TODO: escapes, if the language has them.
            String quoted = take("string");
            return Json.object("kind", "string", "value", quoted.substring(1, quoted.length() - 1));
        }
        return expression();
    }

    private Json expression() {
        // TODO: names, calls and operators, with a method for each level of precedence.
        // only: hex|octal
        // TODO: integers that are not decimal.
        // end
        return Json.object("kind", "int", "value", Long.parseLong(take("integer")));
    }
}
