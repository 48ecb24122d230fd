// What all stages share: the standard streams, as plain bytes on any system, and the exit status.

#pragma once

#include <cstdio>
#include <cstdlib>
#include <iostream>
#include <iterator>
#include <stdexcept>
#include <string>

#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#endif

// All of stdin, which is UTF-8.
inline std::string read_input() {
#ifdef _WIN32
    _setmode(_fileno(stdin), _O_BINARY);  // Or Windows would change line ends, and stop at Ctrl-Z.
#endif
    return std::string(std::istreambuf_iterator<char>(std::cin), {});
}

// Prints the stage's answer. Debug prints go to std::cerr.
inline void write_output(const std::string& answer) {
#ifdef _WIN32
    _setmode(_fileno(stdout), _O_BINARY);
#endif
    std::cout << answer << '\n';
}

// An invalid program: this names the line on stderr, and exits with status 1.
[[noreturn]] inline void reject(int line, const std::string& message) {
    std::cerr << "line " << line << ": " << message << '\n';
    std::exit(1);
}

// A valid program that the stage cannot handle yet.
[[noreturn]] inline void not_implemented(const std::string& what) {
    throw std::logic_error("not implemented: " + what);
}
