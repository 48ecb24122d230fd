fn main() -> std::process::ExitCode {
    c0grade::cli::main()
}
