fn main() -> std::process::ExitCode {
    c0sema::cli::main()
}
