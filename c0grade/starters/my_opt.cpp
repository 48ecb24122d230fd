// Runs the optimiser alone. Each TODO is in my_opt.hpp, which a whole compiler can include.

#include "my_opt.hpp"

int main() {
    write_output(optimize(Json::parse(read_input())).dump());
}
