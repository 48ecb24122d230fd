#[global_allocator]
static HEAP: c0core::Heap = c0core::Heap;

fn main() -> std::process::ExitCode {
    c0lex::cli::main_with(c0pipe::diagnose)
}
