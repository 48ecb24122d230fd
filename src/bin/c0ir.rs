fn main() -> std::process::ExitCode {
    c0ir::cli::main()
}
