import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.PrintStream;
import java.util.function.UnaryOperator;

/** What all stages share: the standard streams, in UTF-8 on any system, and the exit status. */
final class Stage {
    /** The usual stack is too small for a deeply nested program. */
    private static final long STACK_BYTES = 256L << 20;

    private Stage() {}

    /** Gives all of stdin to the stage, and prints its answer. Debug prints go to System.err. */
    static void run(UnaryOperator<String> stage) throws IOException {
        System.setOut(new PrintStream(System.out, true, UTF_8));
        System.setErr(new PrintStream(System.err, true, UTF_8));
        String input = new String(System.in.readAllBytes(), UTF_8);
        Runnable work = () -> System.out.print(stage.apply(input) + "\n");
        Thread thread = new Thread(null, work, "stage", STACK_BYTES);
        thread.setUncaughtExceptionHandler((failed, fault) -> {
            fault.printStackTrace();
            System.exit(2);
        });
        thread.start();
    }

    /** An invalid program: this names the line on stderr, and exits with status 1. */
    static void reject(int line, String message) {
        System.err.println("line " + line + ": " + message);
        System.exit(1);
    }
}
