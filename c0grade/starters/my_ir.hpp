// A quadruple generator for @LANG@: an annotated AST on stdin, quadruples on stdout.
//
// It translates programs that only print literals. Each TODO marks what is left. Both
// artifacts are JSON; see docs/artifacts/annotated.md and docs/artifacts/quadruples.md.

#pragma once

#include <string>
#include <vector>

#include "json.hpp"
#include "stage.hpp"

class Translator {
public:
    explicit Translator(const std::vector<Json>& symbols) : symbols_(symbols) {}

    Json program(const Json& tree) {
        std::vector<Json> functions;
        // only: !top-level-statements
        for (const Json& each : tree["declarations"].items()) {
            std::string name = name_of(each);
            // TODO: globals.
            if (each["kind"] != "function") not_implemented("the global `" + name + "`");
            // Quadruples start at the function `main`.
            functions.push_back(function(name == "@MAIN@" ? "main" : name, each["body"]));
        }
        // only: exit-status
        // TODO: tree["statements"], which call `main` and exit with its result.
        // end
        // end
        // only: top-level-statements
        // The top level runs as `main`. TODO: its declarations are globals and functions.
        functions.push_back(function("main", tree));
        // end
        return Json::object({{"globals", Json::array()}, {"functions", functions}});
    }

private:
    std::vector<Json> symbols_;
    std::vector<Json> locals_, quads_;  // Those of the function that is being translated.

    // An operand is an integer, a name, a text or a floating value, or nullptr.
    void emit(const std::string& op, const Json& a, const Json& b, const Json& result) {
        quads_.push_back(Json::object({{"op", op}, {"a", a}, {"b", b}, {"result", result}}));
    }

    Json temporary() {
        std::string name = "t" + std::to_string(locals_.size());
        locals_.push_back(Json::object({{"name", name}, {"type", "int"}, {"temporary", true}}));
        return name;
    }

    std::string name_of(const Json& node) const {
        return symbols_.at(node["symbol"].as_int())["name"].as_string();
    }

    Json function(const std::string& name, const Json& body) {
        locals_.clear();
        quads_.clear();
        for (const Json& each : body["declarations"].items()) declaration(each);
        for (const Json& each : body["statements"].items()) statement(each);
        // TODO: parameters and results.
        return Json::object({{"name", name},
                             {"type", "void"},
                             {"parameters", Json::array()},
                             {"locals", locals_},
                             {"quads", quads_}});
    }

    void declaration(const Json& node) {
        // TODO: local declarations.
        not_implemented("the declaration of `" + name_of(node) + "`");
    }

    void statement(const Json& node) {
        if (node["kind"] == "print" || node["kind"] == "format") {
            // TODO: a format evaluates all its items first.
            for (const Json& item : node["items"].items()) write(item);
        } else if (node["kind"] == "return") {  // TODO: its value.
            emit("return", nullptr, nullptr, nullptr);
        } else {  // TODO: the other statements.
            not_implemented("the statement " + node["kind"].dump());
        }
    }

    void write(const Json& item) {
        if (item["kind"] == "text") {
            emit("write", Json::object({{"text", item["text"]}}), nullptr, nullptr);
        } else {  // TODO: a `char` needs `writechar`.
            emit("write", expression(item["value"]), nullptr, nullptr);
        }
    }

    // Emits the code of an expression, and gives the operand that has its value.
    Json expression(const Json& node) {
        if (node["kind"] == "int") return node["value"];
        if (node["kind"] == "negate") {
            Json operand = expression(node["operand"]);
            Json result = temporary();
            emit("neg", operand, nullptr, result);
            return result;
        }
        // TODO: the other expressions.
        not_implemented("the expression " + node["kind"].dump());
    }
};

inline Json lower(const Json& tree) {
    return Translator(tree["symbols"].items()).program(tree);
}
