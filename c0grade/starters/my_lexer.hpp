// A lexer for @LANG@: source on stdin, tokens on stdout, in JSON.
//
// It knows the simplest tokens, and each TODO marks what is left.
// See docs/artifacts/tokens.md and @PAGE@.

#pragma once

#include <cctype>
#include <map>
#include <sstream>
#include <string>
#include <vector>

#include "json.hpp"
#include "stage.hpp"

class Lexer {
public:
    explicit Lexer(const std::string& source) : source_(source) {
        std::istringstream fixed(
            "@KEYWORDS@ "
            "@PUNCTUATORS@");
        for (std::string text; fixed >> text;) kinds_[text] = text;
        // A token's kind is its usual spelling. These are written otherwise: text, kind, ...
        std::istringstream respelt("@RESPELT@");
        for (std::string text, kind; respelt >> text >> kind;) kinds_[text] = kind;
    }

    std::vector<Json> tokens() {
        std::vector<Json> tokens;
        for (skip_blanks(); peek() != EOF; skip_blanks()) tokens.push_back(token());
        return tokens;
    }

private:
    std::map<std::string, std::string> kinds_;  // Of keywords and punctuators, by their text.
    std::string source_;
    std::size_t position_ = 0;
    int line_ = 1;

    // The first byte that is in no token yet, or EOF. <cctype> cannot take a negative char.
    int peek() const {
        return position_ < source_.size() ? static_cast<unsigned char>(source_[position_]) : EOF;
    }

    // Takes one character. In UTF-8, each of its bytes after the first is 10xxxxxx.
    void take() {
        if (peek() == '\n') line_++;
        do {
            position_++;
        } while ((peek() & 0xC0) == 0x80);
    }

    void skip_blanks() {
        // TODO: comments, if the language has them.
        while (peek() == ' ' || peek() == '\t' || peek() == '\r' || peek() == '\n') take();
    }

    Json token() {
        std::size_t start = position_;
        std::string kind = lexeme();
        std::string text = source_.substr(start, position_ - start);
        if (kinds_.count(text)) {
            kind = kinds_.at(text);
        } else if (kind == "punctuator") {
            reject(line_, "no rule of this lexer takes `" + text + "`");
        }
        Json span = Json::object({{"line", line_}});
        return Json::object({{"kind", kind}, {"text", text}, {"span", span}});
    }

    // Takes the characters of one token, and gives the name of the rule that they match.
    std::string lexeme() {
        if (std::isalpha(peek())) {  // TODO: underscores, if the language has them.
            while (std::isalnum(peek())) take();
            return "ident";
        }
        if (std::isdigit(peek())) {  // TODO: reject the integers that are not allowed.
            while (std::isdigit(peek())) take();
            return "integer";
        }
        // only: strings
        if (peek() == '"') {
            take();
            while (peek() != '"' && std::isprint(peek())) take();
            if (peek() != '"') reject(line_, "expected the end of the string");
            take();
            return "string";
        }
        // end
        // TODO: the other literals.
        take();  // TODO: `<=` is one token.
        return "punctuator";
    }
};

inline Json scan(const std::string& source) {
    return Json::object({{"tokens", Lexer(source).tokens()}});
}
