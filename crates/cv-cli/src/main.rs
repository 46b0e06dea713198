//! The `credit-validation` binary.

fn main() -> std::process::ExitCode {
    cv_cli::main(std::env::args_os()).into()
}
