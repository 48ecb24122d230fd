// Runs the analyser alone. Each TODO is in my_sema.hpp, which a whole compiler can include.

#include "my_sema.hpp"

int main() {
    write_output(analyze(Json::parse(read_input())).dump());
}
