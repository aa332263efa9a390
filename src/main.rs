//! The `harmoscope` program.

fn main() -> std::process::ExitCode {
    harmoscope::cli::main()
}
