// A code generator: JSON quadruples on stdin, MIPS assembly on stdout.
//
// It translates programs that only print literals. Each TODO marks what is left.
// See docs/artifacts/quadruples.md and docs/c0sim.md.

#pragma once

#include <string>

#include "json.hpp"
#include "stage.hpp"

class Generator {
public:
    std::string program(const Json& node) {
        // TODO: room in `data_` for each of node["globals"].
        emit("jal user_main");  // A run starts at the first instruction.
        system_call(EXIT);
        for (const Json& each : node["functions"].items()) function(each);
        return ".data\n" + data_ + ".text\n" + text_;
    }

private:
    enum SystemCall { PRINT_INT = 1, PRINT_STRING = 4, EXIT = 10 };

    std::string data_, text_;
    int label_count_ = 0;

    void emit(const std::string& instruction) { text_ += "    " + instruction + "\n"; }

    void system_call(SystemCall number) {
        emit("li $v0, " + std::to_string(number));
        emit("syscall");
    }

    void function(const Json& node) {
        // The prefix keeps the program's names apart from our own labels.
        text_ += "user_" + node["name"].as_string() + ":\n";
        // TODO: a frame for $ra, node["parameters"] and node["locals"].
        for (const Json& each : node["quads"].items()) quad(each);
        emit("jr $ra");
    }

    void quad(const Json& node) {
        const Json& op = node["op"];
        if (op == "write") {
            write(node["a"]);
        } else if (op == "return") {  // TODO: its value.
            emit("jr $ra");
        } else if (op == "call" && node["b"] == 0) {
            // TODO: arguments, the result, and saving $ra.
            emit("jal user_" + node["a"].as_string());
        } else if (op == "exitwith") {  // TODO: the status.
            system_call(EXIT);
        } else {  // TODO: the other operations.
            not_implemented("the quadruple " + node.dump());
        }
    }

    void write(const Json& operand) {
        if (operand.has("text")) {
            emit("la $a0, " + store_text(operand["text"]));
            system_call(PRINT_STRING);
        } else {
            load("$a0", operand);
            system_call(PRINT_INT);
        }
    }

    // Puts a text in `data_`, and gives its label.
    std::string store_text(const Json& text) {
        std::string label = "text_" + std::to_string(label_count_++);
        data_ += label + ": .byte ";
        for (int byte : text.as_bytes()) data_ += std::to_string(byte) + ", ";
        data_ += "0\n";
        return label;
    }

    void load(const std::string& target, const Json& operand) {
        // TODO: variables.
        if (!operand.is_integer()) not_implemented("the operand " + operand.dump());
        emit("li " + target + ", " + std::to_string(operand.as_int()));
    }
};

inline std::string generate(const Json& program) {
    return Generator().program(program);
}
