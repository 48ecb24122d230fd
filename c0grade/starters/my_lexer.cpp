// Runs the lexer alone. Each TODO is in my_lexer.hpp, which a whole compiler can include.

#include "my_lexer.hpp"

int main() {
    write_output(scan(read_input()).dump());
}
