import java.io.IOException;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * A lexer for @LANG@: source on stdin, tokens on stdout, in JSON.
 *
 * It knows the simplest tokens, and each TODO marks what is left.
 * See docs/artifacts/tokens.md and @PAGE@.
 */
public class MyLexer {
    private static final List<String> KEYWORDS =
            words("@KEYWORDS@");
    private static final List<String> PUNCTUATORS =
            words("@PUNCTUATORS@");
    /** A token's kind is its usual spelling. These are written otherwise: text, kind, ... */
    private static final List<String> RESPELT = words("@RESPELT@");
    private static final int END = -1;

    private final String source;
    private int position = 0;
    private int line = 1;

    private MyLexer(String source) {
        this.source = source;
    }

    public static void main(String[] args) throws IOException {
        Stage.run(source -> scan(source).toString());
    }

    static Json scan(String source) {
        return Json.object("tokens", new MyLexer(source).tokens());
    }

    private Json tokens() {
        Json tokens = Json.array();
        for (skipBlanks(); peek() != END; skipBlanks()) {
            tokens.add(token());
        }
        return tokens;
    }

    private void skipBlanks() {
        // TODO: comments, if the language has them.
        takeWhile(next -> " \t\r\n".indexOf(next) >= 0);
    }

    private Json token() {
        int start = position;
        String kind = lexeme();
        String text = source.substring(start, position);
        if (KEYWORDS.contains(text) || PUNCTUATORS.contains(text)) {
            kind = usualSpelling(text);
        } else if (kind.equals("punctuator")) {
            Stage.reject(line, "no rule of this lexer takes `" + text + "`");
        }
        return Json.object("kind", kind, "text", text, "span", Json.object("line", line));
    }

    /** Takes the characters of one token, and gives the name of the rule that they match. */
    private String lexeme() {
        if (isLetter(peek())) { // TODO: underscores, if the language has them.
            takeWhile(next -> isLetter(next) || isDigit(next));
            return "ident";
        }
        if (isDigit(peek())) { // TODO: reject the integers that are not allowed.
            takeWhile(MyLexer::isDigit);
            return "integer";
        }
        // only: strings
        if (peek() == '"') {
            take();
            takeWhile(next -> next != '"' && ' ' <= next && next <= '~');
            if (peek() != '"') Stage.reject(line, "expected the end of the string");
            take();
            return "string";
        }
        // end
        // TODO: the other literals.
        take(); // TODO: `<=` is one token.
        return "punctuator";
    }

    /** The first character that is in no token yet, or END. */
    private int peek() {
        return position < source.length() ? source.codePointAt(position) : END;
    }

    private void take() {
        if (peek() == '\n') line++;
        position += Character.charCount(peek());
    }

    private void takeWhile(IntPredicate fits) {
        while (peek() != END && fits.test(peek())) take();
    }

    // Character.isLetter and Character.isDigit would take those of every script.
    private static boolean isLetter(int code) {
        return 'a' <= code && code <= 'z' || 'A' <= code && code <= 'Z';
    }

    private static boolean isDigit(int code) {
        return '0' <= code && code <= '9';
    }

    private static String usualSpelling(String text) {
        for (int i = 0; i + 1 < RESPELT.size(); i += 2) {
            if (RESPELT.get(i).equals(text)) return RESPELT.get(i + 1);
        }
        return text;
    }

    private static List<String> words(String text) {
        return List.of(text.split(" "));
    }
}
