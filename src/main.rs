fn main() -> std::process::ExitCode {
    whilst::run()
}
