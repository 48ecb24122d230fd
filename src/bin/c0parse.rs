fn main() -> std::process::ExitCode {
    c0parse::cli::main()
}
