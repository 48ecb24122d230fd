// Runs the generator alone. Each TODO is in my_ir.hpp, which a whole compiler can include.

#include "my_ir.hpp"

int main() {
    write_output(lower(Json::parse(read_input())).dump());
}
