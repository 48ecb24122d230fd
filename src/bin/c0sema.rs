#[global_allocator]
static HEAP: c0core::Heap = c0core::Heap;

fn main() -> std::process::ExitCode {
    c0sema::cli::main_with(c0pipe::diagnose)
}
