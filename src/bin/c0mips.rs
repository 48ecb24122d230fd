fn main() -> std::process::ExitCode {
    c0mips::cli::main()
}
