// Runs the parser alone. Each TODO is in my_parser.hpp, which a whole compiler can include.

#include "my_parser.hpp"

int main() {
    write_output(parse(Json::parse(read_input())).dump());
}
