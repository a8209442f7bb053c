//! The `partcover` command.

fn main() -> std::process::ExitCode {
    partcover::cli::main(std::env::args_os()).into()
}
