// A semantic analyser for @LANG@: an AST on stdin, an annotated AST on stdout, in JSON.
//
// It checks programs that only print literals. Each TODO marks what is left.
// See docs/artifacts/annotated.md and docs/errors/semantic.md.

#pragma once

#include <map>
#include <string>
#include <vector>

#include "json.hpp"
#include "stage.hpp"

class Analyzer {
public:
    Json program(const Json& node) {
        scopes_.emplace_back();
        Json tree = block(node);
        tree.set("symbols", symbols_);
        // only: !top-level-statements
        if (!scopes_.front().count("@MAIN@")) reject(line_of(node), "there is no `@MAIN@`");
        std::size_t entry = scopes_.front().at("@MAIN@");
        // only: !exit-status
        tree.set("main", entry);
        // end
        // only: exit-status
        Json call = Json::object(
            {{"kind", "call"}, {"symbol", entry}, {"arguments", Json::array()}, {"type", "int"}});
        tree.set("statements", Json::array({Json::object({{"kind", "exit"}, {"value", call}})}));
        // end
        // end
        return tree;
    }

private:
    std::vector<Json> symbols_;
    // From names to positions in `symbols_`; the innermost scope is last.
    std::vector<std::map<std::string, std::size_t>> scopes_;

    static int line_of(const Json& node) {
        return node.has("span") ? node["span"]["line"].as_int() : 1;
    }

    // only: printf|print|bare-print|io-functions
    static Json line_end() { return Json::object({{"kind", "text"}, {"text", "@LINE_END@"}}); }

    // end
    // Enters a name in the innermost scope, and gives its position in `symbols_`.
    std::size_t declare(const Json& node, const std::string& kind) {
        std::string name = node["name"].as_string();
        std::size_t symbol = symbols_.size();
        if (scopes_.back().count(name)) reject(line_of(node), "`" + name + "` is declared twice");
        scopes_.back()[name] = symbol;
        symbols_.push_back(Json::object({{"kind", kind}, {"name", name}, {"type", node["type"]}}));
        return symbol;
    }

    Json block(const Json& node) {
        std::vector<Json> declarations, statements;
        for (const Json& each : node["declarations"].items()) {
            declarations.push_back(declaration(each));
        }
        for (const Json& each : node["statements"].items()) statements.push_back(statement(each));
        return Json::object({{"declarations", declarations}, {"statements", statements}});
    }

    Json declaration(const Json& node) {
        if (node["kind"] == "function" && node["parameters"].items().empty()) {
            std::size_t symbol = declare(node, "function");
            symbols_[symbol].set("parameters", Json::array());
            scopes_.emplace_back();
            Json body = block(node["body"]);
            scopes_.pop_back();
            return Json::object({{"kind", "function"}, {"symbol", symbol}, {"body", body}});
        }
        // TODO: parameters, constants, variables and arrays.
        not_implemented("the declaration of " + node["name"].dump());
    }

    Json statement(const Json& node) {
        if (node["kind"] == "return") {  // TODO: check it against its function.
            return Json::object({{"kind", "return"}, {"value", expression(node["value"])}});
        }
        // only: printf|print|bare-print
        if (node["kind"] == "print") {
            std::vector<Json> items;
            for (const Json& each : node["items"].items()) items.push_back(item(each));
            // only: print
            // TODO: a blank between items.
            // end
            items.push_back(line_end());
            return Json::object({{"kind", "print"}, {"items", items}});
        }
        // end
        // only: format-printf
        if (node["kind"] == "print") {  // TODO: split the format, and put the values in.
            const Json& format = node["items"].items().at(0);
            return Json::object({{"kind", "format"}, {"items", Json::array({item(format)})}});
        }
        // end
        // only: !printf !print !bare-print !format-printf
        if (node["kind"] == "expression" && node["value"]["name"] == "@WRITER@") {
            // TODO: check the arguments, and that the program has not hidden the name.
            std::vector<Json> items = {item(node["value"]["arguments"].items().at(0))};
            // only: io-functions
            items.push_back(line_end());
            // end
            return Json::object({{"kind", "print"}, {"items", items}});
        }
        // end
        // TODO: the other statements.
        not_implemented("the statement " + node["kind"].dump());
    }

    Json item(const Json& node) {
        if (node["kind"] == "string") {
            return Json::object({{"kind", "text"}, {"text", node["value"]}});
        }
        return Json::object({{"kind", "value"}, {"value", expression(node)}});
    }

    Json expression(const Json& node) {
        if (node["kind"] == "int") {
            return Json::object({{"kind", "int"}, {"value", node["value"]}, {"type", "int"}});
        }
        // TODO: names, which are looked up in `scopes_`; operators; conversions.
        not_implemented("the expression " + node["kind"].dump());
    }
};

inline Json analyze(const Json& ast) {
    return Analyzer().program(ast);
}
