fn main() -> std::process::ExitCode {
    optier::main()
}
