// A compiler for @LANG@: source on stdin, MIPS assembly on stdout.
//
// Each stage is a header beside this file, with a TODO for all that is left. Finish them one
// at a time, since each can be graded alone:
//
//     g++ -std=c++17 -o my_parser my_parser.cpp
//     c0grade --stage parse --cmd ./my_parser @FLAGS@

#include "my_ir.hpp"
#include "my_lexer.hpp"
#include "my_mips.hpp"
#include "my_parser.hpp"
#include "my_sema.hpp"

int main() {
    Json tokens = scan(read_input());
    Json ast = parse(tokens);
    Json annotated = analyze(ast);
    Json quadruples = lower(annotated);
    write_output(generate(quadruples));
}
