fn main() -> std::process::ExitCode {
    c0opt::cli::main()
}
