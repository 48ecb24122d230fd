// A parser for @LANG@: tokens on stdin, an AST on stdout, in JSON.
//
// It reads programs that only print literals. Each TODO marks what is left: write a method
// for each rule of the grammar. See docs/artifacts/ast.md and @PAGE@.

#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "json.hpp"
#include "stage.hpp"

class Parser {
public:
    explicit Parser(const std::vector<Json>& tokens) : tokens_(tokens) {
        Json last_span = tokens.empty() ? Json::object({{"line", 1}}) : tokens.back()["span"];
        tokens_.push_back(Json::object({{"kind", END}, {"text", ""}, {"span", last_span}}));
    }

    Json program() {
        std::vector<Json> declarations;
        // only: !top-level-statements
        // TODO: global declarations.
        while (peek() != END) declarations.push_back(function());
        return Json::object({{"declarations", declarations}});
        // end
        // only: top-level-statements
        // TODO: declarations.
        std::vector<Json> statements;
        do {
            statements.push_back(statement());
        } while (accept(";"));
        take(END);
        return Json::object({{"declarations", declarations}, {"statements", statements}});
        // end
    }

private:
    static constexpr const char* END = "the end of the program";

    std::vector<Json> tokens_;
    std::size_t position_ = 0;

    // The kind of a token that has not been taken yet.
    std::string peek(std::size_t ahead = 0) const {
        return tokens_[std::min(position_ + ahead, tokens_.size() - 1)]["kind"].as_string();
    }

    [[noreturn]] void expected(const std::string& what) const {
        int line = tokens_.at(position_)["span"]["line"].as_int();
        reject(line, "expected " + what + ", found `" + peek() + "`");
    }

    // Takes a token that must have one of these kinds, and gives its text.
    std::string take_one_of(std::initializer_list<std::string> kinds) {
        std::string choices;
        for (const std::string& kind : kinds) {
            if (peek() == kind) return tokens_.at(position_++)["text"].as_string();
            choices += (choices.empty() ? "`" : " or `") + kind + "`";
        }
        expected(choices);
    }

    std::string take(const std::string& kind) { return take_one_of({kind}); }

    // Takes the next token only if it has this kind.
    bool accept(const std::string& kind) {
        bool found = peek() == kind;
        if (found) take(kind);
        return found;
    }

    // only: !top-level-statements
    Json function() {
        std::string type = peek();
        take_one_of({"void", "int"});  // TODO: the other types.
        std::string name = take_one_of({"ident", "main"});
        take("(");
        // only: void-parameters
        accept("void");
        // end
        take(")");  // TODO: parameters.
        take("{");  // TODO: local declarations.
        std::vector<Json> statements;
        while (!accept("}")) statements.push_back(statement());
        Json body = Json::object({{"statements", statements}});
        return Json::object({{"kind", "function"}, {"type", type}, {"name", name}, {"body", body}});
    }

    // end
    Json statement() {
        // TODO: the other statements.
        Json node = accept("return") ? result() : output();
        // only: !separators
        take(";");
        // end
        return node;
    }

    Json result() {
        return Json::object({{"kind", "return"}, {"value", expression()}});  // TODO: `return;`
    }

    Json output() {
        // only: printf|format-printf|print
        take_one_of({"printf", "print"});
        take("(");
        Json items = Json::array({item()});  // TODO: further items.
        take(")");
        return Json::object({{"kind", "print"}, {"items", items}});
        // end
        // only: !printf !format-printf !print bare-print
        take("print");
        return Json::object({{"kind", "print"}, {"items", Json::array({item()})}});
        // end
        // only: !printf !format-printf !print !bare-print
        std::string name = take("ident");
        take("(");
        Json arguments = Json::array({item()});
        take(")");
        Json call = Json::object({{"kind", "call"}, {"name", name}, {"arguments", arguments}});
        return Json::object({{"kind", "expression"}, {"value", call}});
        // end
    }

    Json item() {
        if (peek() == "string") {  // TODO: escapes, if the language has them.
            std::string quoted = take("string");
            std::string value = quoted.substr(1, quoted.size() - 2);
            return Json::object({{"kind", "string"}, {"value", value}});
        }
        return expression();
    }

    Json expression() {
        // TODO: names, calls and operators, with a method for each level of precedence.
        // only: hex|octal
        // TODO: integers that are not decimal.
        // end
        return Json::object({{"kind", "int"}, {"value", std::stoll(take("integer"))}});
    }
};

inline Json parse(const Json& tokens) {
    return Parser(tokens["tokens"].items()).program();
}
