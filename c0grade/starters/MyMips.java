import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * A code generator: JSON quadruples on stdin, MIPS assembly on stdout.
 *
 * It translates programs that only print literals. Each TODO marks what is left.
 * See docs/artifacts/quadruples.md and docs/c0sim.md.
 */
public class MyMips {
    // System calls.
    private static final int PRINT_INT = 1;
    private static final int PRINT_STRING = 4;
    private static final int EXIT = 10;

    private final List<String> data = new ArrayList<>(List.of(".data"));
    private final List<String> text = new ArrayList<>(List.of(".text"));

    public static void main(String[] args) throws IOException {
        Stage.run(input -> generate(Json.parse(input)));
    }

    static String generate(Json program) {
        return new MyMips().program(program);
    }

    private void emit(String instruction) {
        text.add("    " + instruction);
    }

    private void systemCall(int number) {
        emit("li $v0, " + number);
        emit("syscall");
    }

    private String program(Json program) {
        // TODO: room in `data` for each of program.get("globals").
        emit("jal user_main"); // A run starts at the first instruction.
        systemCall(EXIT);
        for (Json each : program.get("functions").items()) function(each);
        return String.join("\n", data) + "\n" + String.join("\n", text);
    }

    private void function(Json function) {
        // The prefix keeps the program's names apart from our own labels.
        text.add("user_" + function.get("name").asString() + ":");
        // TODO: a frame for $ra, function.get("parameters") and function.get("locals").
        for (Json each : function.get("quads").items()) quad(each);
        emit("jr $ra");
    }

    private void quad(Json quad) {
        switch (quad.get("op").asString()) {
            case "write" -> write(quad.get("a"));
            case "return" -> emit("jr $ra"); // TODO: its value.
            case "call" -> call(quad.get("a").asString(), quad.get("b").asInt());
            case "exitwith" -> systemCall(EXIT); // TODO: the status.
            // TODO: the other operations.
            default -> throw new UnsupportedOperationException("the quadruple " + quad);
        }
    }

    private void call(String name, int argumentCount) {
        if (argumentCount > 0) { // TODO: arguments, the result, and saving $ra.
            throw new UnsupportedOperationException("the arguments of `" + name + "`");
        }
        emit("jal user_" + name);
    }

    private void write(Json operand) {
        if (operand.has("text")) {
            emit("la $a0, " + storeText(operand.get("text").asString()));
            systemCall(PRINT_STRING);
        } else {
            load("$a0", operand);
            systemCall(PRINT_INT);
        }
    }

    /** Puts a text, of which each character is one byte, in `data`, and gives its label. */
    private String storeText(String letters) {
        String label = "text_" + data.size();
        StringBuilder codes = new StringBuilder();
        for (int code : letters.toCharArray()) codes.append(code).append(", ");
        data.add(label + ": .byte " + codes + "0");
        return label;
    }

    private void load(String register, Json operand) {
        if (!operand.isInteger()) { // TODO: variables.
            throw new UnsupportedOperationException("the operand " + operand);
        }
        emit("li " + register + ", " + operand.asInt());
    }
}
