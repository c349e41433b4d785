fn main() -> std::process::ExitCode {
    tvcosim::cli::main()
}
