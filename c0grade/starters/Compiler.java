import java.io.IOException;

/**
 * A compiler for @LANG@: source on stdin, MIPS assembly on stdout.
 *
 * Each stage is a file beside this one, with a TODO for all that is left. Finish them one
 * at a time, since each can be graded alone:
 *
 *     javac -encoding UTF-8 -cp . -d build MyParser.java
 *     c0grade --stage parse --cmd 'java -cp build MyParser' @FLAGS@
 */
public class Compiler {
    public static void main(String[] args) throws IOException {
        Stage.run(Compiler::compile);
    }

    static String compile(String source) {
        Json tokens = MyLexer.scan(source);
        Json ast = MyParser.parse(tokens);
        Json annotated = MySema.analyze(ast);
        Json quadruples = MyIr.lower(annotated);
        return MyMips.generate(quadruples);
    }
}
