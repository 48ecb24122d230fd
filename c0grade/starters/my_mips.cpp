// Runs the generator alone. Each TODO is in my_mips.hpp, which a whole compiler can include.

#include "my_mips.hpp"

int main() {
    write_output(generate(Json::parse(read_input())));
}
