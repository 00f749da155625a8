fn main() -> std::process::ExitCode {
    stillpage::run(std::env::args_os())
}
