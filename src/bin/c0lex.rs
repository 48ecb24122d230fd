fn main() -> std::process::ExitCode {
    c0lex::cli::main()
}
