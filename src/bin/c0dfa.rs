fn main() -> std::process::ExitCode {
    c0dfa::cli::main()
}
