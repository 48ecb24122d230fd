fn main() -> std::process::ExitCode {
    c0sim::cli::main()
}
