// An optimiser: quadruples on stdin, better ones on stdout, in JSON.
//
// It has two small passes, and the TODO marks where more go. Part of the score is for the
// cycles that it saves. See docs/artifacts/quadruples.md.

#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "json.hpp"
#include "stage.hpp"

// The value of a quadruple, if it is known before the program runs.
inline std::optional<std::int32_t> constant_value(const Json& quad) {
    if (!quad["a"].is_integer() || !quad["b"].is_integer()) return std::nullopt;
    // Quadruples wrap at 32 bits. An int must not overflow in C++, so this works in 64 and cuts.
    long long a = quad["a"].as_long(), b = quad["b"].as_long();
    if (quad["op"] == "+") return static_cast<std::int32_t>(a + b);
    if (quad["op"] == "-") return static_cast<std::int32_t>(a - b);
    if (quad["op"] == "*") return static_cast<std::int32_t>(a * b);
    return std::nullopt;
}

// `(+, 1, 2, t)` becomes `(=, 3, _, t)`.
inline void fold_constants(Json& function) {
    std::vector<Json> quads = function["quads"].items();
    for (Json& quad : quads) {
        if (std::optional<std::int32_t> value = constant_value(quad)) {
            quad.set("op", "=");
            quad.set("a", *value);
            quad.set("b", nullptr);
        }
    }
    function.set("quads", quads);
}

inline bool jumps_to(const Json& jump, const Json& label) {
    return jump["op"] == "j" && label["op"] == "label" && jump["result"] == label["result"];
}

// A jump to the label that follows it does nothing.
inline void drop_needless_jumps(Json& function) {
    const std::vector<Json>& quads = function["quads"].items();
    std::vector<Json> kept;
    for (std::size_t i = 0; i < quads.size(); i++) {
        bool is_needless = i + 1 < quads.size() && jumps_to(quads[i], quads[i + 1]);
        if (!is_needless) kept.push_back(quads[i]);
    }
    function.set("quads", kept);
}

inline Json optimize(Json program) {
    std::vector<Json> functions = program["functions"].items();
    for (Json& function : functions) {
        fold_constants(function);
        drop_needless_jumps(function);
        // TODO: basic blocks; propagate constants and copies; share common subexpressions;
        // remove dead code; inline small functions; move invariants out of loops.
    }
    program.set("functions", functions);
    return program;
}
